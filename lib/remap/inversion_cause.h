/* Says why the mesh could not follow, in the user's terms. */
#ifndef FLOTSAM_REMAP_INVERSION_CAUSE_H
#define FLOTSAM_REMAP_INVERSION_CAUSE_H

#include "domain/domain.h"

/* Adds the cause and the cure to an error that has the place of an inverted cell in the domain's mesh.
 * `unbuilt` says why no new mesh could be made, or is NULL if none was tried. Returns false. */
bool fail_explain_inversion(const Domain *domain, bool starting, const char *unbuilt, Error *error);

#endif
