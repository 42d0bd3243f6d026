/* Computes the bound exactly on a small mesh and estimates it on a large one. The history starts again at
 * pass 1. */
#include "couple/bound_history.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fluid/picard_bound.h"
#include "frame/arrays.h"

#include <stdio.h>

enum { COLUMNS = 3 };

static void append_row(Frame *frame, const double row[COLUMNS])
{
    const double *before = frame_reals(frame, FRAME_ITERATION_HISTORY, EXTENT(ANY_SIZE, COLUMNS), NULL);
    const long kept =
        before && frame_integer(frame, FRAME_PASS, 1) > 1 ? frame_size(frame, FRAME_ITERATION_HISTORY, 0) : 0;
    double *rows = NEW(double, (kept + 1) * COLUMNS);
    vector_copy(kept * COLUMNS, before, rows);
    vector_copy(COLUMNS, row, rows + kept * COLUMNS);
    frame_put_reals(frame, FRAME_ITERATION_HISTORY, EXTENT(kept + 1, COLUMNS), rows);
    free(rows);
}

bool bound_history_add(Coupler *coupler, double change, Error *error)
{
    Frame *frame = &coupler->frame;
    const Mesh *mesh = &coupler->domain.mesh;
    const bool exact = (long)mesh->node_count * mesh->dim <= PICARD_BOUND_MOST_EXACT;
    double row[COLUMNS] = {frame_real(frame, FRAME_CONTINUATION, 1), change};
    if (!picard_bound(&coupler->domain, frame, exact, &row[2], error))
        return false;
    append_row(frame, row);
    if (coupler->quiet)
        return true;
    if (coupler->domain.setup->time.steady)
        fprintf(stderr, "at %.4g of the Reynolds number", row[0]);
    else
        fprintf(stderr, "at t = %.6g", frame_real(frame, FRAME_TIME, 0));
    fprintf(stderr, ", pass %d: change %.3e, bound %.4g (%s)\n", frame_integer(frame, FRAME_PASS, 1), change,
            row[2], exact ? "exact" : "estimated");
    return true;
}

void bound_history_copy(const Frame *from, Frame *to)
{
    const Array *history = frame_find(from, FRAME_ITERATION_HISTORY);
    if (history)
        frame_put(to, FRAME_ITERATION_HISTORY, history->type, history->extent, history->data);
}
