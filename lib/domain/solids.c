/* Splits the rows of solid.outline into loops. */
#include "domain/solids.h"

#include "base/list.h"
#include "base/vector.h"
#include "fem/rigid.h"
#include "frame/arrays.h"

static bool is_index(double value, int count)
{
    return value >= -1 && value < count && value == floor(value);
}

static SolidLoop loop_of_rows(const double *rows, int count)
{
    SolidLoop loop = {.body = (int)rows[SOLID_BODY], .sides = NEW(int, count)};
    double *points = NEW(double, 4L * count + 2);
    for (long k = 0; k < count; k++) {
        loop.sides[k] = (int)rows[k * SOLID_ROW_SIZE + SOLID_SIDE];
        vector_copy(4, rows + k * SOLID_ROW_SIZE + SOLID_POINTS, points + 4 * k);
    }
    vector_copy(2, points, points + 4L * count);
    outline_through(&loop.curve, count, points);
    loop.curve.closed = true;
    free(points);
    return loop;
}

bool solids_read(Solids *solids, const Domain *domain, const Frame *frame, Error *error)
{
    *solids = (Solids){0};
    if (!frame_find(frame, FRAME_SOLID_OUTLINE))
        return true;
    const long count = frame_size(frame, FRAME_SOLID_OUTLINE, 0);
    const double *rows = frame_reals(frame, FRAME_SOLID_OUTLINE, EXTENT(count, SOLID_ROW_SIZE), error);
    if (!rows)
        return false;
    for (const double *row = rows; row < rows + count * SOLID_ROW_SIZE; row += SOLID_ROW_SIZE)
        if (!vector_finite(SOLID_ROW_SIZE, row) || !is_index(row[SOLID_BODY], domain->setup->body_count) ||
            !is_index(row[SOLID_SIDE], domain->mesh.side_count))
            return fail_input(error, "`%s` has a row that is not finite, or that names no body or side",
                              FRAME_SOLID_OUTLINE);
    for (long first = 0, end = 0; first < count; first = end) {
        while (end < count &&
               rows[end * SOLID_ROW_SIZE + SOLID_LOOP] == rows[first * SOLID_ROW_SIZE + SOLID_LOOP])
            end++;
        APPEND(solids->loops, solids->count, loop_of_rows(rows + first * SOLID_ROW_SIZE, (int)(end - first)));
    }
    return true;
}

void solids_clear(Solids *solids)
{
    for (int k = 0; k < solids->count; k++) {
        outline_clear(&solids->loops[k].curve);
        free(solids->loops[k].sides);
    }
    free(solids->loops);
    *solids = (Solids){0};
}

void solid_point(const SolidLoop *loop, const double *poses, double s, double point[2])
{
    double local[2];
    outline_point(&loop->curve, s, local);
    if (loop->body == NO_BODY)
        vector_copy(2, local, point);
    else
        pose_to_world(2, poses + (long)loop->body * POSE_SIZE, local, point);
}

double solid_nearest(const SolidLoop *loop, const double *poses, const double x[2])
{
    double local[3] = {x[0], x[1]};
    if (loop->body != NO_BODY)
        pose_to_body(2, poses + (long)loop->body * POSE_SIZE, x, local);
    return outline_nearest(&loop->curve, local, outline_length(&loop->curve) / 2);
}

int solid_segment(const SolidLoop *loop, double s)
{
    const double length = outline_length(&loop->curve), within = s - length * floor(s / length);
    int low = 0, high = loop->curve.count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(loop->curve.arc_length[middle] <= within ? &low : &high) = middle;
    }
    return low;
}
