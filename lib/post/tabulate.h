/* The common driver of post probe, surface, force and quality, which each make a table from a run's stored
 * frames. */
#ifndef FLOTSAM_POST_TABULATE_H
#define FLOTSAM_POST_TABULATE_H

#include "post/snapshot.h"
#include "post/table.h"

typedef struct {
    /* Writes one frame's rows to the table. */
    bool (*rows)(void *context, Snapshot *snapshot, Table *table, Error *error);
    /* A final check, called after the last frame; may be NULL. */
    bool (*finish)(void *context, Error *error);
    void *context;
    bool takes_mesh; /* a Gmsh file is accepted in place of a run */
} Tabulation;

/* Opens the input and the output that the arguments name, tabulates each frame that --all or --time selects,
 * and closes both. */
bool snapshots_tabulate(const Arguments *arguments, Tabulation tabulation, Error *error);

#endif
