/* Builds the columns' names and their values side by side. */
#include "couple/series.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "body/dynamics.h"
#include "couple/budget.h"
#include "couple/contact_report.h"
#include "couple/gauges.h"
#include "couple/hull_sweep.h"
#include "couple/link_columns.h"
#include "domain/arrays.h"
#include "surface/volume.h"

enum { BODY_COLUMNS = POSE_SIZE + 2 * DIRECTIONS };

/* The column names of a body's pose, velocity and load, in 2D and in 3D. NULL marks a component that has no
 * column. */
static const char *const COLUMNS[2][BODY_COLUMNS] = {
    {"x", "y", NULL, "angle", NULL, NULL, NULL, "u", "v", NULL, NULL, NULL, "spin", "fx", "fy", NULL, NULL,
     NULL, "torque"},
    {"x", "y", "z", "qw", "qx", "qy", "qz", "u", "v", "w", "spin_x", "spin_y", "spin_z", "fx", "fy", "fz",
     "torque_x", "torque_y", "torque_z"}};

const char *series_body_column(int dim, int component)
{
    return COLUMNS[dim - 2][component];
}

/* Returns how many columns it added. */
static int add_body(const Bodies *bodies, const double *loads, long body, Text *names, double *values)
{
    const char *const *columns = COLUMNS[bodies->domain->mesh.dim - 2];
    double state[BODY_COLUMNS];
    vector_copy(POSE_SIZE, bodies->poses + body * POSE_SIZE, state);
    bodies_add_travel(bodies, body, state);
    vector_copy(DIRECTIONS, bodies->velocities + body * DIRECTIONS, state + POSE_SIZE);
    vector_copy(DIRECTIONS, loads + body * DIRECTIONS, state + POSE_SIZE + DIRECTIONS);
    int count = 0;
    for (int k = 0; k < BODY_COLUMNS; k++)
        if (columns[k]) {
            text_append(names, "%s.%s\n", bodies->domain->setup->bodies[body].name, columns[k]);
            values[count++] = state[k];
        }
    return count;
}

bool series_measure(const Domain *domain, const Frame *frame, int passes, Frame *row, Error *error)
{
    Bodies bodies;

    const double *heights, *loads;
    if (!bodies_view(&bodies, domain, frame, error) ||
        !(heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error)) ||
        !(loads = domain_reals(domain, frame, FRAME_BODY_LOAD, error)))
        return false;
    const double first[] = {bodies.clock.time,
                            surface_volume(domain, heights) + hull_sweep(domain, frame).volume,
                            budget_of(frame)->energy, passes};
    const int branch_count = (int)frame_size(frame, FRAME_BRANCH_VALUES, 0);
    int count = COUNT_OF(first);
    double *values =
        NEW(double, count + bodies.count * (BODY_COLUMNS + DIRECTIONS) + link_columns_most(domain->setup) +
                        domain->setup->gauge_count * MOST_GAUGE_COLUMNS + branch_count);
    Text names = {0};
    text_append(&names, "t\nvolume\nenergy\npasses\n");
    vector_copy(count, first, values);
    for (int body = 0; body < bodies.count; body++)
        count += add_body(&bodies, loads, body, &names, values + count);
    count += link_columns_add(&bodies, &names, values + count);
    count += contact_report_columns(domain, frame, &names, values + count);
    const bool gauged = gauges_read(domain, frame, &names, values, &count, error);
    if (branch_count) {
        text_append(&names, "%s", frame_text(frame, FRAME_BRANCH_NAMES, NULL));
        vector_copy(branch_count, frame_find(frame, FRAME_BRANCH_VALUES)->data, values + count);
        count += branch_count;
    }
    frame_put_real(row, FRAME_TIME, bodies.clock.time);
    frame_put_integer(row, FRAME_STEP, bodies.clock.step);
    frame_put_text(row, FRAME_SERIES_NAMES, names.data);
    frame_put_reals(row, FRAME_SERIES_VALUES, EXTENT(count), values);
    budget_row(frame, frame_put_reals(row, FRAME_SERIES_BUDGET, EXTENT(BUDGET_COLUMNS), NULL));
    const bool finite = vector_finite(count, values);
    free(names.data);
    free(values);
    return gauged &&
           (finite || fail_as(error, FAILURE_NOT_FINITE, "the energy or a load is NaN or infinite"));
}
