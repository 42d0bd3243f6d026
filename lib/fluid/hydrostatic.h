/* The hydrostatic pressure p_h = G.(x - datum). Its gradient G is the part of rho g that a pressure can
 * balance: all of it, less its components along any periodic directions. The linear system's unknown is p -
 * p_h, so G does not appear in the cells, and a fluid at rest stays at rest on any mesh, however deep. p_h is
 * instead integrated directly over the open sides and the free surface (fluid/traction.h), and over the
 * hulls, where it gives the buoyancy. The rest of rho g is a body force. */
#ifndef FLOTSAM_FLUID_HYDROSTATIC_H
#define FLOTSAM_FLUID_HYDROSTATIC_H

#include "domain/tank_motion.h"

typedef struct {
    double gravity[3];  /* g */
    double gradient[3]; /* G */
    double driving[3];  /* rho g - G */
    double datum[3];    /* a point at which p_h = 0 */
    TankMotion tank;    /* at the same time; g is its apparent gravity */
} Hydrostatic;

/* Takes gravity at the frame's time, and the datum from its pressure.datum. */
bool hydrostatic_read(Hydrostatic *hydrostatic, const Domain *domain, const Frame *frame, Error *error);
/* p_h at a point. */
double hydrostatic_at(const Hydrostatic *hydrostatic, const double x[3]);
/* Adds sign p_h to a pressure [cell_count][1 + dim]. */
void hydrostatic_add(const Hydrostatic *hydrostatic, const Mesh *mesh, double sign, double *pressure);

/* Whether there is no free surface and no open side, so that nothing fixes the constant in the pressure. */
bool fluid_is_enclosed(const Domain *domain);
/* Chooses the datum: the centroid of the free surface, or else of the `outflow` and `outlet` sides, or else
 * of the `traction` sides, or else of the fluid. */
void hydrostatic_datum(const Domain *domain, double datum[3]);

/* Adds each body's buoyancy, the integral of p_h n over its hull, to `loads` [body_count][6]. Unless
 * `stiffness` [body_count][6][6] is NULL, adds to its entry (i, j) the derivative of the load's component i
 * by a displacement of the wetted hull in direction j. */
void hydrostatic_loads(const Hydrostatic *hydrostatic, const Domain *domain, const double *poses,
                       double *loads, double *stiffness);

/* The fluid's potential energy, the integral of -G.(x - datum). */
double hydrostatic_energy(const Hydrostatic *hydrostatic, const Mesh *mesh);

#endif
