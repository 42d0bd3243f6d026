/* Says why the mesh could not follow, in the user's terms. Each returns false. */
#ifndef FLOTSAM_REMAP_FAILURE_H
#define FLOTSAM_REMAP_FAILURE_H

#include "domain/domain.h"

/* A waterline at `place` has run off its hull: over the top, or else off the bottom. */
bool fail_afloat(const Domain *domain, int body, bool flooded, const double *place, Error *error);

/* Adds the cause and the cure to an error that has the place of an inverted cell in the domain's mesh.
 * `unbuilt` says why no new mesh could be made, or is NULL if none was tried. */
bool fail_inverted(const Domain *domain, bool starting, const char *unbuilt, Error *error);

#endif
