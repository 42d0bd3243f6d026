/* The images of a point in a domain with periodic sides. The mesh covers one period of the flow, but which
 * one changes as it travels with the bodies, or as its seam moves (remap/seam.h). */
#ifndef FLOTSAM_DOMAIN_PERIODIC_IMAGES_H
#define FLOTSAM_DOMAIN_PERIODIC_IMAGES_H

#include "domain/domain.h"
#include "mesh/locate.h"

/* The whole number of first periods that takes the point `from` [dim] nearest to `to`. */
double periodic_laps(const Domain *domain, const double *from, const double *to);

/* Moves x [dim] by whole first periods to its image in `mesh`, or else to the image that is nearest to the
 * mesh. `locator` is that mesh's. A point in the mesh stays, as does any point if there is no period. */
void periodic_image_in_mesh(const Domain *domain, const Mesh *mesh, const Locator *locator, double *x);

#endif
