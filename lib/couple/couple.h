/* The couple program: runs a case from its file to a stored run, by time stepping (couple/time_stepping.h) or
 * by a steady solve (couple/steady.h). */
#ifndef FLOTSAM_COUPLE_COUPLE_H
#define FLOTSAM_COUPLE_COUPLE_H

#include "couple/study_options.h"

/* The command line. The strings are borrowed, and all but case_path may be NULL. */
typedef struct {
    const char *case_path, *mesh_path, *output_path;
    const char *loop;            /* a shell pipeline, in place of the five stages in this process */
    const char *const *settings; /* [setting_count]: the arguments of --set */
    int setting_count;
    bool predict;  /* write only the first pass's frame, as it goes to the stages */
    bool residual; /* report the largest residual that any step left */
    bool resume, profile, quiet;
    const char *from_path; /* the run whose last state is the initial one */
    StudyOptions study;
} CoupleOptions;

bool couple_run(const CoupleOptions *options, Error *error);

#endif
