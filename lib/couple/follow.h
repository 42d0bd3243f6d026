/* --follow: stores a frame for each point of a branch of steady states, with the point's number as its time.
 *
 * The branch is followed by linear/arclength.h until it leaves the range at either end. If the parameter
 * changes the mesh's cells there is no derivative to follow, so each value is solved from the last, and a
 * fold ends the branch. A fold, and with --eigen a change in the number of unstable eigenvalues, is located
 * by the secant method and gets a point of its own. branch.names and branch.values hold the columns that the
 * series gains. */
#ifndef FLOTSAM_COUPLE_FOLLOW_H
#define FLOTSAM_COUPLE_FOLLOW_H

#include "couple/coupler.h"
#include "couple/study_options.h"

/* The coupler holds the steady state at the first value, which took this many passes. */
bool follow_run(Coupler *coupler, const StudyOptions *study, const char *case_path, const char *mesh_path,
                int passes, Error *error);

#endif
