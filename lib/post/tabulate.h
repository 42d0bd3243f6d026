/* What probe, surface, force and quality share: a table made from stored frames. */
#ifndef FLOTSAM_POST_TABULATE_H
#define FLOTSAM_POST_TABULATE_H

#include "post/snapshot.h"
#include "post/table.h"

typedef struct {
    /* Puts a frame's rows in the table. */
    bool (*rows)(void *context, Snapshot *snapshot, Table *table, Error *error);
    /* Judges the whole, after the last frame; or NULL. */
    bool (*finish)(void *context, Error *error);
    void *context;
    bool takes_mesh; /* a Gmsh file may stand for the run */
} Tabulation;

/* The whole of a command that makes a table from the frames that --all or --time select. */
bool snapshots_tabulate(const Arguments *arguments, Tabulation tabulation, Error *error);

#endif
