/* A run as post reads it: a frame at a time. Damage ends the reading as the end of the file would, so that
 * the frames before it are used, and is reported when the run is closed. */
#ifndef FLOTSAM_POST_RUN_H
#define FLOTSAM_POST_RUN_H

#include "base/options.h"
#include "frame/stream.h"

/* Any other text is taken for a table, which only run_next_row reads. */
typedef enum { INPUT_FRAMES, INPUT_MESH, INPUT_TABLE } InputKind;

/* Start from {0}. */
typedef struct {
    Reader reader;
    const char *path; /* borrowed; "-" for standard input */
    InputKind kind;   /* by its first bytes */
    bool takes_mesh;  /* set by the caller: a Gmsh file is then read as one frame with only a mesh */
    Frame frame;      /* the latest */
    long chosen;      /* frames that run_next_chosen has given */
    bool ended;
    Error damage; /* its status is STATUS_OK if there is none */
} Run;

/* A path of NULL or "-" is standard input. An empty input is an error. */
bool run_open(Run *run, const char *path, Error *error);
/* False at the end. */
bool run_next(Run *run);
/* False if !ok or if the run was damaged, which the error then tells. */
bool run_close(Run *run, bool ok, Error *error);

/* Which of the stored frames, those with a mesh, a command uses. */
typedef struct {
    bool all;
    double time; /* else the one nearest to this; INFINITY for the last */
} Selection;

/* From --all and --time. */
bool selection_parse(const Arguments *arguments, Selection *selection, Error *error);
bool frame_is_stored(const Frame *frame);
/* Moves `frame` into `best` if it is a better choice, or if `best` is empty. */
void selection_offer(Selection selection, Frame *frame, Frame *best);

/* Puts the next selected frame in run->frame. False at the end. */
bool run_next_chosen(Run *run, Selection selection);
/* Fails, saying that the run has no stored frame, unless it was `found`. */
bool run_require_stored(const Run *run, bool found, Error *error);

#endif
