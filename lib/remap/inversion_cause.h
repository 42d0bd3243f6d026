/* Diagnoses an inverted cell: finds the physical event or the setting that the mesh could not follow, for
 * the error message. */
#ifndef FLOTSAM_REMAP_INVERSION_CAUSE_H
#define FLOTSAM_REMAP_INVERSION_CAUSE_H

#include "domain/domain.h"

/* On entry `error` names an inverted cell of the domain's mesh. Adds the cause and the cure to it, and
 * returns false. `starting` is true before the first step. `rebuild_failure` says why no new mesh could be
 * made, or is NULL if none was tried. */
bool fail_explain_inversion(const Domain *domain, bool starting, const char *rebuild_failure, Error *error);

#endif
