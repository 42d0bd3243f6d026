/* post diff: the largest difference between two runs in each quantity. Frames are paired in order. Fields are
 * compared entry by entry if the meshes have the same cells, and otherwise by interpolating each run at the
 * other's points. */
#include "base/memory.h"
#include "base/path.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "post/post.h"
#include "post/row.h"
#include "post/snapshot.h"
#include "post/table.h"

#include <string.h>

typedef struct {
    double difference; /* the largest so far; INFINITY once a value is not finite */
    double scale;      /* the largest magnitude in either run */
    double time, x[3]; /* when and where the largest difference is; x is NaN if it has no position */
} Difference;

typedef struct {
    Run runs[2];
    Snapshot snapshots[2];
    Words only;              /* the quantities that --only names */
    Words names;             /* of every quantity compared so far */
    Difference *differences; /* [names.count] */
    double time;
    int dim;
    bool relative;
} Comparison;

/* Returns the quantity's record, adding one if it is new. The pointer is valid until the next call. */
static Difference *difference_of(Comparison *comparison, const char *name)
{
    const int index = words_find(&comparison->names, name);
    if (index >= 0)
        return &comparison->differences[index];
    const int count = comparison->names.count;
    words_add(&comparison->names, name, strlen(name));
    comparison->differences = RESIZE(Difference, comparison->differences, count + 1);
    comparison->differences[count] = (Difference){.difference = -1};
    return &comparison->differences[count];
}

/* Takes one pair of values into account. x is their position, or NULL. */
static void record_difference(const Comparison *comparison, Difference *largest, double a, double b,
                              const double *x)
{
    const double difference = isfinite(a - b) ? fabs(a - b) : INFINITY;
    if (isfinite(difference))
        largest->scale = fmax(largest->scale, fmax(fabs(a), fabs(b)));
    if (difference <= largest->difference)
        return;
    largest->difference = difference;
    largest->time = comparison->time;
    for (int i = 0; i < 3; i++)
        largest->x[i] = x && i < comparison->dim ? x[i] : NAN;
}

/* The column `passes` measures a step's work, not its result, so it is compared only if --only names it. */
static bool compare_series(Comparison *comparison, Error *error)
{
    Row a = {0}, b = {0};
    bool ok = row_from_frame(&a, &comparison->runs[0].frame, error) &&
              row_from_frame(&b, &comparison->runs[1].frame, error);
    if (ok && !comparison->only.count && !words_equal(&a.names, &b.names))
        ok = fail_as(error, FAILURE_MISMATCH,
                     "the runs differ: their series have different columns, so their bodies or "
                     "dimensions differ; choose what to compare with --only");
    for (int i = 0; ok && i < a.names.count; i++) {
        const char *name = a.names.items[i];
        const int column = words_find(&b.names, name);
        if (column >= 0 && (strcmp(name, "passes") != 0 || words_find(&comparison->only, name) >= 0))
            record_difference(comparison, difference_of(comparison, name), a.values[i], b.values[column],
                              NULL);
    }
    row_clear(&a);
    row_clear(&b);
    return ok;
}

/* Compares an array entry by entry, if both frames have it with the same shape. `nodal` says that its shape
 * is [node_count][dim]. */
static void compare_array(Comparison *comparison, const char *name, bool nodal)
{
    const Array *array = frame_find(&comparison->runs[0].frame, name);
    if (!array || !extent_count(array->extent))
        return;
    const double *a = frame_reals(&comparison->runs[0].frame, name, array->extent, NULL),
                 *b = frame_reals(&comparison->runs[1].frame, name, array->extent, NULL);
    const Mesh *mesh = &comparison->snapshots[0].mesh;
    Difference *largest = a && b ? difference_of(comparison, name) : NULL;
    for (long i = 0; largest && i < extent_count(array->extent); i++)
        record_difference(comparison, largest, a[i], b[i],
                          nodal ? mesh_node(mesh, (int)(i / mesh->dim)) : NULL);
}

/* Compares the pressures at each cell's Gauss points, which avoids the jumps between cells. With
 * `same_cells`, b is evaluated at the same reference coordinates of the same cell; otherwise at the same
 * physical point. */
static void compare_pressure(Comparison *comparison, const Snapshot *a, Snapshot *b, bool same_cells)
{
    const int dim = a->mesh.dim;
    Difference *largest = difference_of(comparison, FRAME_PRESSURE);
    for (int cell = 0; cell < a->mesh.cell_count; cell++)
        for (int q = 0; q < element_nodes(dim); q++) {
            Point here, there;
            Basis basis = element_rule(dim)[q];
            cell_point(&a->mesh, cell, &basis, &here);
            Location location = {.cell = cell};
            if (!same_cells) {
                location = locator_find(snapshot_locator(b), here.x);
                element_basis(dim, location.place, &basis);
            }
            cell_point(&b->mesh, location.cell, &basis, &there);
            record_difference(comparison, largest, point_pressure(&a->mesh, &here, a->pressure),
                              point_pressure(&b->mesh, &there, b->pressure), here.x);
        }
}

/* Compares the velocities at a's nodes, and the pressures at its Gauss points. The quantity "boundary" is the
 * distance by which a node of a lies outside b's mesh. */
static void compare_by_interpolation(Comparison *comparison, const Snapshot *a, Snapshot *b)
{
    const int dim = a->mesh.dim;
    double low[3], high[3];
    difference_of(comparison, "boundary")->scale = mesh_bounds(&a->mesh, low, high);
    for (int node = 0; node < a->mesh.node_count; node++) {
        const double *x = mesh_node(&a->mesh, node);
        const Location location = locator_find(snapshot_locator(b), x);
        Basis basis;
        double values[FIELD_COUNT];
        element_basis(dim, location.place, &basis);
        snapshot_sample(b, location.cell, &basis, values);
        record_difference(comparison, difference_of(comparison, "boundary"), location.outside, 0, x);
        Difference *largest = difference_of(comparison, FRAME_VELOCITY);
        for (int i = 0; i < dim; i++)
            record_difference(comparison, largest, a->velocity[(long)node * dim + i], values[FIELD_U + i], x);
    }
    compare_pressure(comparison, a, b, false);
}

static bool compare_fields(Comparison *comparison, Error *error)
{
    for (int k = 0; k < 2; k++)
        if (!snapshot_load(&comparison->snapshots[k], &comparison->runs[k].frame, error) ||
            !snapshot_require_fields(&comparison->snapshots[k], error))
            return fail_within(error, "%s", comparison->runs[k].reader.name);
    Snapshot *a = &comparison->snapshots[0], *b = &comparison->snapshots[1];
    if (a->mesh.dim != b->mesh.dim)
        return fail_as(error, FAILURE_MISMATCH, "the runs differ: one is in 2D and the other in 3D");
    comparison->dim = a->mesh.dim;
    if (a->mesh.node_count == b->mesh.node_count && a->mesh.cell_count == b->mesh.cell_count &&
        memcmp(a->mesh.cells, b->mesh.cells, array_bytes(frame_find(a->frame, FRAME_MESH_CELLS))) == 0) {
        compare_array(comparison, FRAME_MESH_NODES, true);
        compare_array(comparison, FRAME_VELOCITY, true);
        compare_array(comparison, FRAME_SURFACE_HEIGHT, false);
        compare_pressure(comparison, a, b, true);
    } else {
        compare_by_interpolation(comparison, a, b);
        compare_by_interpolation(comparison, b, a);
    }
    return true;
}

static bool compare_frames(Comparison *comparison, Error *error)
{
    const Frame *a = &comparison->runs[0].frame, *b = &comparison->runs[1].frame;
    const bool series = frame_has_series(a) && frame_has_series(b);
    const bool fields = frame_is_stored(a) && frame_is_stored(b);
    comparison->time = frame_real(a, FRAME_TIME, 0);
    record_difference(comparison, difference_of(comparison, "t"), comparison->time,
                      frame_real(b, FRAME_TIME, 0), NULL);
    if (!series && !fields)
        return fail_as(error, FAILURE_MISMATCH,
                       "the runs differ: at t = %g they have neither a series nor fields in common",
                       comparison->time);
    /* Without a series, the bodies are compared by the arrays from which their columns would be made. */
    for (const ArraySpec *spec = ARRAY_SPECS; !series && spec->name; spec++)
        if (spec->shape[0] == N_BODIES && (spec->flags & (HAS_HISTORY | OPTIONAL)) == HAS_HISTORY)
            compare_array(comparison, spec->name, false);
    return (!series || compare_series(comparison, error)) && (!fields || compare_fields(comparison, error));
}

static bool compare_runs(Comparison *comparison, const Arguments *arguments, Error *error)
{
    while (run_next(&comparison->runs[0]) && run_next(&comparison->runs[1]))
        if (!compare_frames(comparison, error))
            return false;
    /* The list is read again, now that the quantities' names, which may contain commas, are known. */
    words_read_option(&comparison->only, arguments, "only", &comparison->names);
    bool ok = comparison->names.count > 0;
    for (int i = 0; ok && i < comparison->only.count; i++)
        ok = words_require(&comparison->names, comparison->only.items[i], "quantity", error) >= 0;
    return ok;
}

/* The difference as it is compared with the tolerance: absolute, or with --relative divided by the quantity's
 * scale. */
static double judged_difference(const Comparison *comparison, const Difference *largest)
{
    return comparison->relative && largest->scale > 0 ? largest->difference / largest->scale
                                                      : largest->difference;
}

/* Writes a row for each quantity, and sets *worst to the index of the one that differs most. */
static bool write_differences(const Comparison *comparison, Table *table, int *worst, Error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < comparison->names.count; i++) {
        const Difference *largest = &comparison->differences[i];
        if (comparison->only.count && words_find(&comparison->only, comparison->names.items[i]) < 0)
            continue;
        if (*worst < 0 || judged_difference(comparison, largest) >
                              judged_difference(comparison, &comparison->differences[*worst]))
            *worst = i;
        table_text(table, "quantity", comparison->names.items[i]);
        table_number(table, "difference", largest->difference);
        table_number(table, "scale", largest->scale);
        table_number(table, "t", largest->time);
        table_vector(table, "xyz", comparison->dim, largest->x);
        ok = table_end_row(table, error);
    }
    return ok;
}

/* Fails if the runs differ in length, or by more than the tolerance. Damage to either run is left for
 * run_close to report. */
static bool check_tolerance(Comparison *comparison, int worst, double tolerance, Error *error)
{
    const Run *runs = comparison->runs;
    if (runs[0].damage.status || runs[1].damage.status)
        return true;
    while (run_next(&comparison->runs[0]) || run_next(&comparison->runs[1]))
        continue;
    if (runs[0].reader.frames != runs[1].reader.frames)
        return fail_as(error, FAILURE_MISMATCH, "the runs differ in length: %s has %ld frames and %s has %ld",
                       runs[0].reader.name, runs[0].reader.frames, runs[1].reader.name,
                       runs[1].reader.frames);
    const Difference *largest = &comparison->differences[worst];
    const char *name = comparison->names.items[worst];
    if (isinf(largest->difference))
        return fail_as(error, FAILURE_NOT_FINITE, "%s is NaN or infinite at t = %g", name, largest->time);
    const bool has_position = !isnan(largest->x[0]);
    return judged_difference(comparison, largest) <= tolerance ||
           fail_as(error, FAILURE_MISMATCH,
                   "the runs differ most in %s: by %.3g%s at t = %g%s%s; the tolerance is %g", name,
                   judged_difference(comparison, largest), comparison->relative ? " of its scale" : "",
                   largest->time, has_position ? ", at " : "",
                   has_position ? place_name(comparison->dim, largest->x).text : "", tolerance);
}

bool post_diff(const Arguments *arguments, Error *error)
{
    const char *first = arguments_operand(arguments, 0), *second = arguments_operand(arguments, 1);
    double tolerance = 0;
    if (!arguments_number(arguments, "tolerance", &tolerance, error))
        return false;
    if (tolerance < 0)
        return fail_input(error, "--tolerance cannot be negative");
    if (path_is_standard(first) && path_is_standard(second))
        return fail_input(error, "only one of the runs can come from standard input");
    Comparison comparison = {.dim = 2, .relative = arguments_count(arguments, "relative") > 0};
    words_read_option(&comparison.only, arguments, "only", &comparison.names);
    Table table = {0};
    int worst = -1;
    bool ok = run_open(&comparison.runs[0], first, error) && run_open(&comparison.runs[1], second, error) &&
              table_open(&table, arguments, error) && compare_runs(&comparison, arguments, error) &&
              write_differences(&comparison, &table, &worst, error);
    ok = table_close(&table, ok, error) && check_tolerance(&comparison, worst, tolerance, error);
    for (int k = 0; k < 2; k++) {
        snapshot_clear(&comparison.snapshots[k]);
        ok = run_close(&comparison.runs[k], ok, error);
    }
    words_clear(&comparison.only);
    words_clear(&comparison.names);
    free(comparison.differences);
    return ok;
}
