/* A whole run: predict, run the stages, accelerate, judge convergence, step time. */
#ifndef FLOTSAM_COUPLE_COUPLE_H
#define FLOTSAM_COUPLE_COUPLE_H

#include "base/error.h"

/* The command line. Each text is borrowed, and all but the first may be NULL. */
typedef struct {
    const char *case_path, *mesh_path, *output_path;
    const char *loop; /* a shell pipeline, in place of the five stages in this process */
    const char *const *settings;
    int setting_count;
    bool predict;  /* write only the first pass's frame, as it goes to the stages */
    bool residual; /* report the largest residual that any step left */
    bool resume, profile, quiet;
} CoupleOptions;

bool couple_run(const CoupleOptions *request, Error *error);

#endif
