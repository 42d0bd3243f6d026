/* Reads the surface's nodes straight from the frame, since building a domain for every stored frame of a long
 * run would be slow. */
#include "plot/surface_heights.h"

#include "base/vector.h"
#include "frame/arrays.h"

#include <math.h>

enum { COLUMN_TIME, COLUMN_LEFT, COLUMN_RIGHT, COLUMN_HIGHEST, COLUMN_LOWEST, HEIGHT_COLUMNS };
static const char NAMES[] = "t\n" SURFACE_LEFT "\n" SURFACE_RIGHT "\nsurface: highest\nsurface: lowest\n";

bool surface_heights_add(SeriesEnvelope *heights, const Frame *frame, Error *error)
{
    const double *x = frame_reals(frame, FRAME_MESH_NODES, EXTENT(ANY_SIZE, ANY_SIZE), NULL);
    const int *nodes = frame_integers(frame, FRAME_SURFACE_NODES, EXTENT(ANY_SIZE), NULL);
    const long count = nodes ? frame_size(frame, FRAME_SURFACE_NODES, 0) : 0;
    const double *h = frame_reals(frame, FRAME_SURFACE_HEIGHT, EXTENT(count), NULL);
    const double *directions = frame_reals(frame, FRAME_SURFACE_DIRECTION, EXTENT(count, 2), NULL);
    if (!x || !h || !count)
        return true;
    const long node_count = frame_size(frame, FRAME_MESH_NODES, 0),
               dim = frame_size(frame, FRAME_MESH_NODES, 1);
    double values[HEIGHT_COLUMNS] = {frame_real(frame, FRAME_TIME, 0), NAN, NAN, NAN, NAN};
    double left = INFINITY, right = -INFINITY;
    for (long i = 0; i < count; i++) {
        if (nodes[i] < 0 || nodes[i] >= node_count)
            return fail_input(error, "%s has a node that the mesh lacks; check the stage that made it",
                              FRAME_SURFACE_NODES);
        double across = 0, height = h[i];
        for (long axis = 0; axis < dim - 1; axis++)
            across += x[nodes[i] * dim + axis];
        if (directions && dim == 2) {
            const double *node = x + 2L * nodes[i], *d = directions + 2 * i,
                         shift = h[i] - vector_dot(2, d, node);
            across += shift * d[0];
            height = node[1] + shift * d[1];
        }
        if (across < left || (directions && across == left && height > values[COLUMN_LEFT])) {
            left = across;
            values[COLUMN_LEFT] = height;
        }
        if (across > right || (directions && across == right && height > values[COLUMN_RIGHT])) {
            right = across;
            values[COLUMN_RIGHT] = height;
        }
        values[COLUMN_HIGHEST] = fmax(values[COLUMN_HIGHEST], height);
        values[COLUMN_LOWEST] = fmin(values[COLUMN_LOWEST], height);
    }
    Frame row = {0};
    frame_put_real(&row, FRAME_TIME, values[COLUMN_TIME]);
    frame_put_text(&row, FRAME_SERIES_NAMES, NAMES);
    frame_put_reals(&row, FRAME_SERIES_VALUES, EXTENT(HEIGHT_COLUMNS), values);
    const bool ok = series_envelope_add(heights, &row, error);
    frame_clear(&row);
    return ok;
}
