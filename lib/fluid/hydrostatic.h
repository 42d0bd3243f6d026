/* The pressure of fluid at rest, density gravity . (x - datum). The solver sees only what is left of the
 * pressure, so still water stays still on any mesh, however deep; the sides and hulls take this part exactly.
 */
#ifndef FLOTSAM_FLUID_HYDROSTATIC_H
#define FLOTSAM_FLUID_HYDROSTATIC_H

#include "domain/domain.h"

typedef struct {
    double gravity[3];
    double gradient[3]; /* density times gravity */
    double datum[3];
} Hydrostatic;

/* At the frame's time, about its pressure.datum. */
bool hydrostatic_read(Hydrostatic *still, const Domain *domain, const Frame *frame, Error *error);
double hydrostatic_at(const Hydrostatic *still, const double x[3]);
/* Adds `sign` times it to a pressure [cell_count][1 + dim]. */
void hydrostatic_add(const Hydrostatic *still, const Mesh *mesh, double sign, double *pressure);

/* Whether no side sets the pressure's level. */
bool hydrostatic_closed(const Domain *domain);
/* The centroid of the surface; with none, of the open sides; with none of those, of the fluid. */
void hydrostatic_datum(const Domain *domain, double datum[3]);

/* Adds each body's buoyancy to loads [body_count][6]. Unless `stiffness` [body_count][6][6] is NULL, adds
 * to its entry (i, j) how component i of that grows as the wetted hull moves in direction j. */
void hydrostatic_loads(const Hydrostatic *still, const Domain *domain, const double *poses, double *loads,
                       double *stiffness);

/* The fluid's potential energy, about the datum. */
double hydrostatic_energy(const Hydrostatic *still, const Mesh *mesh);

#endif
