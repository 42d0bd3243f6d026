/* Runs --eigen, --response and --follow. The stored run has the steady state first. Each eigenvalue, and then
 * each frequency, adds a frame of couple/mode_frame.h as soon as it is found. */
#ifndef FLOTSAM_COUPLE_STUDY_H
#define FLOTSAM_COUPLE_STUDY_H

#include "couple/coupler.h"
#include "couple/study_options.h"

/* The coupler holds the initial state. The paths are those of the command line, and `mesh_path` may be NULL.
 */
bool study_run(Coupler *coupler, const StudyOptions *study, const char *case_path, const char *mesh_path,
               Error *error);

#endif
