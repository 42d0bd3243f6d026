/* The pressure p_e of the liquid beyond an open side, which the side must hold. That liquid is at rest, so
 *
 *     p_e = G.(x - x_e) + sigma / R,
 *
 * where G is the hydrostatic gradient of fluid/hydrostatic.h, and x_e is a point on its still level. Above
 * that level there is air, and the first term is zero. The second is the Laplace pressure of a round jet of
 * radius R that goes on beyond the side.
 *
 * x_e has the side's `level` as its height. By default it is where the free surface meets the side at the
 * start or, if it does not, the datum. Beyond a side that starts dry there is only air. A `traction` side has
 * the whole traction that the case gives, so its p_e is zero unless it has a `level`. */
#ifndef FLOTSAM_FLUID_EXTERIOR_H
#define FLOTSAM_FLUID_EXTERIOR_H

#include "fluid/assembly.h"

/* Adds pressure.levels, the x_e of each [boundary] section, to the first frame of a case that has an open
 * side. */
void exterior_start(const Domain *domain, const Hydrostatic *hydrostatic, Frame *frame);

/* p_e for one side of the mesh. */
typedef struct {
    double gradient[3], level[3]; /* G, or zero; and x_e */
    double downward;              /* G's downward component, or zero if the liquid has no top */
    double laplace;
} Exterior;

/* Fails if the surface's tension is negative or not finite. */
bool exterior_of_side(const Assembly *assembly, int side, Exterior *exterior, Error *error);
double exterior_pressure(const Exterior *exterior, const double x[3]);

#endif
