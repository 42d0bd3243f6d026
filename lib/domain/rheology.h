/* The viscosity of a generalised Newtonian fluid, whose viscous stress is 2 eta D for the rate of strain D.
 * With the case's `viscosity` mu and `yield_stress` Y, and the shear rate g = sqrt(2 D:D),
 *
 *     eta = mu(g_e, x, t) + Y(x, t) / g_e,    g_e = sqrt(g^2 + e^2).
 *
 * The small rate e is the regularisation. It keeps eta
 * finite where the fluid does not deform, for a yield stress and for a power law alike.
 * fluid/viscosity_iteration.h chooses it.
 *
 * A rate of strain is stored as the vector
 *
 *     (sqrt(2) D_xx, sqrt(2) D_yy, sqrt(2) D_zz, 2 D_xy), followed in 3D by (2 D_xz, 2 D_yz),
 *
 * whose length is g. With an axis of symmetry, D_zz is the hoop strain. A stress is stored as eta times that
 * vector. Its length is then the shear stress, and its product with a rate of strain is a power per volume.
 */
#ifndef FLOTSAM_DOMAIN_RHEOLOGY_H
#define FLOTSAM_DOMAIN_RHEOLOGY_H

#include "domain/domain.h"
#include "mesh/geometry.h"

enum { MOST_STRAINS = 6 };

static inline int strain_count(int dim)
{
    return dim == 2 ? 4 : MOST_STRAINS;
}

static inline bool viscosity_varies(const FluidSection *fluid)
{
    return fluid->viscosity_law || fluid->yield_stress;
}

/* Whether the stress is a nonlinear function of the velocity. */
bool viscosity_depends_on_rate(const FluidSection *fluid);

/* One viscosity for the whole fluid, for estimates that need only its order of magnitude. */
static inline double viscosity_typical(const Domain *domain)
{
    return domain->viscosity.typical > 0 ? domain->viscosity.typical : domain->setup->fluid.viscosity;
}

/* The least viscosity in the fluid, for criteria that rely on its damping. It is 0 until it is known. */
static inline double viscosity_least(const Domain *domain)
{
    return viscosity_varies(&domain->setup->fluid) ? domain->viscosity.least : domain->setup->fluid.viscosity;
}

/* e. For a fluid that has not yet moved, it is a first guess of the flow's shear rate. */
double rheology_regularisation(const Domain *domain);

/* The rate of strain of a velocity [node_count][dim] at a point, and that of the shape function N_a e_i. */
void point_strain(const Mesh *mesh, const Point *point, const double *velocity, double strain[MOST_STRAINS]);
void shape_function_strain(const Mesh *mesh, const Point *point, int a, int i, double strain[MOST_STRAINS]);

/* The law at one place and one shear rate. */
typedef struct {
    double rate;         /* g_e */
    double viscosity;    /* eta */
    double yield_stress; /* Y */
    double thinning;     /* m = -d ln eta / d ln g_e: 1 - n for a power law, and 1 for a yield stress alone */
} LocalViscosity;

/* Evaluates the law at the point x [dim] and the shear rate g. A viscosity or a yield stress that is negative
 * or not finite is bad input, and the error gives the place and the rate. */
bool rheology_evaluate(const Domain *domain, double time, const double *x, double rate, LocalViscosity *local,
                       Error *error);

/* The law at any point of a cell, for a velocity [node_count][dim]. Only the Gauss points must have a valid
 * viscosity, so a point that has none takes that of the cell's centre, and failing that NAN. */
LocalViscosity rheology_at(const Domain *domain, double time, const Point *point, const double *velocity);

#endif
