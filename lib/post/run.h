/* Reads post's input one frame at a time, and selects the frames that a command is to use.
 *
 * A truncated or corrupt frame ends the reading just as the end of the file would, so the frames before it
 * are still used. The damage is reported when the run is closed. */
#ifndef FLOTSAM_POST_RUN_H
#define FLOTSAM_POST_RUN_H

#include "base/csv.h"
#include "base/options.h"
#include "frame/stream.h"

/* Text that is neither a run nor a Gmsh mesh is taken to be a CSV table, which only run_next_row reads. */
typedef enum { INPUT_FRAMES, INPUT_MESH, INPUT_TABLE } InputKind;

/* Initialise to {0}, and close with run_close even if run_open failed. */
typedef struct {
    Reader reader;
    const char *path;    /* borrowed; "-" for standard input */
    InputKind kind;      /* recognised from the first bytes */
    bool takes_mesh;     /* set by the caller, to accept a Gmsh file as one frame with only a mesh */
    Frame frame;         /* the frame that was last read */
    CsvTable table;      /* the input, if it is a table and run_next_row has read it */
    long selected_count; /* how many frames run_next_selected has returned */
    bool ended;
    Error damage; /* why the reading stopped early; its status is STATUS_OK if it did not */
    Frame stop;   /* the stop record, if a run that failed has been read to its end; otherwise empty */
} Run;

/* A path of NULL or "-" means standard input. An empty input is an error. */
bool run_open(Run *run, const char *path, Error *error);
/* Reads the next frame into run->frame. Returns false at the end of the input, or at damage. A stop record is
 * no step, so it goes to run->stop instead. */
bool run_next(Run *run);
/* Closes the input. Returns false if !ok or if the run was damaged, and in that case adds the damage to the
 * error. */
bool run_close(Run *run, bool ok, Error *error);

/* Which of the stored frames a command uses. */
typedef struct {
    bool all;
    double time; /* unless `all`, the frame nearest to this time; INFINITY for the last */
} Selection;

/* Reads the options --all and --time. */
bool selection_parse(const Arguments *arguments, Selection *selection, Error *error);
/* A stored frame has the mesh and the fields. The key `every` under [output] sets how often a frame is
 * stored; the frames in between hold little more than their row of the series. */
bool frame_is_stored(const Frame *frame);
/* Moves `frame` into `best` if `best` is empty, or is no nearer to the selection's time. */
void selection_offer(Selection selection, Frame *frame, Frame *best);

/* Puts the next selected frame in run->frame. Returns false when there are no more. */
bool run_next_selected(Run *run, Selection selection);
/* Unless `found`, fails with a message that the run has no stored frame. */
bool run_require_stored(const Run *run, bool found, Error *error);

#endif
