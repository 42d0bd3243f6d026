/* A stored run that is taken up again. The steps after its last checkpoint are made again, but not written
 * for as long as they are the file's own. At the first that is not, the rest of the file is cut off. */
#ifndef FLOTSAM_COUPLE_RESUME_H
#define FLOTSAM_COUPLE_RESUME_H

#include "base/output.h"
#include "case/case.h"
#include "frame/frame.h"

typedef struct {
    double time;
    long end;   /* its last byte, plus one */
    bool whole; /* it has the fields, and not only the series' row */
} StoredFrame;

/* Start from {0}, and free `frames`. */
typedef struct {
    StoredFrame *frames; /* [count]: all that the file had */
    int count;
    int passed;     /* how many of them the run has got beyond */
    bool following; /* the file has not yet been cut there */
} Resume;

/* Refuses a run of another case. A file that is missing, or has no whole frame, passes. */
bool resume_check_case(const char *path, const Case *setup, Error *error);
/* Refuses a run that began on another mesh than the one `made` from `source`. */
bool resume_check_mesh(const char *path, const Frame *made, const char *source, Error *error);

/* Reads the file, which is open for update, and puts its last checkpoint in `frame`. That stays empty if the
 * file has no whole frame. */
bool resume_scan(Resume *resume, const Output *output, const Case *setup, Frame *frame, Error *error);
/* Sets whether the file has this step already, with its fields if `whole`. If not, it is ready to be written.
 */
bool resume_skip(Resume *resume, const Output *output, double time, bool whole, bool *skipped, Error *error);
/* Cuts the file after the frames that the run has passed, unless that has been done. */
bool resume_cut(Resume *resume, const Output *output, Error *error);

#endif
