/* post series, force and quality: a row for each frame. */
#include "base/memory.h"
#include "fluid/side.h"
#include "mesh/quality.h"
#include "post/post.h"
#include "post/row.h"
#include "post/snapshot.h"

#include <math.h>

static bool series_row(const Row *row, const Words *wanted, Table *table, Error *error)
{
    const Words *names = wanted->count ? wanted : &row->names;
    for (int i = 0; i < names->count; i++) {
        const int column = wanted->count ? words_require(&row->names, names->items[i], "column", error) : i;
        if (column < 0)
            return false;
        table_number(table, names->items[i], row->values[column]);
    }
    return table_end_row(table, error);
}

bool post_series(const Arguments *arguments, Error *error)
{
    Run run = {0};
    Table table = {0};
    Row row = {0};
    Words wanted = words_of_option(arguments, "column");
    bool ok = run_open(&run, arguments_operand(arguments, 0), error) && table_open(&table, arguments, error);
    while (ok && run_next(&run))
        ok = (row_from_frame(&row, &run.frame, error) && series_row(&row, &wanted, &table, error)) ||
             fail_within(error, "%s", run.reader.name);
    words_clear(&wanted);
    row_clear(&row);
    return run_close(&run, table_close(&table, ok && run.reader.frames, error), error);
}

/* With one side the columns are plain; with several, each is SIDE.column. */
static void put_total(Table *table, const char *side, const char *column, double value)
{
    char *name = text_format("%s%s%s", side ? side : "", side ? "." : "", column);
    table_number(table, name, value);
    free(name);
}

static bool force_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    static const char *const COLUMNS[2][DIRECTIONS] = {
        {"fx", "fy", NULL, NULL, NULL, "torque"}, {"fx", "fy", "fz", "torque_x", "torque_y", "torque_z"}};
    const Words *sides = context;
    if (!snapshot_require_case(snapshot, error) || !snapshot_require_fields(snapshot, error))
        return false;
    table_number(table, "t", snapshot->time);
    for (int s = 0; s < sides->count; s++) {
        const char *prefix = sides->count > 1 ? sides->items[s] : NULL;
        SideTotals totals;
        if (!mesh_require_label(&snapshot->mesh, sides->items[s], error) ||
            !side_totals(&snapshot->domain, snapshot->frame, sides->items[s], &totals, error))
            return false;
        for (int i = 0; i < DIRECTIONS; i++)
            if (COLUMNS[snapshot->mesh.dim - 2][i])
                put_total(table, prefix, COLUMNS[snapshot->mesh.dim - 2][i], totals.load[i]);
        put_total(table, prefix, "flux", totals.flux);
        put_total(table, prefix, "area", totals.area);
    }
    return table_end_row(table, error);
}

bool post_force(const Arguments *arguments, Error *error)
{
    Words sides = words_of_option(arguments, "on");
    const bool ok = sides.count
                        ? snapshots_tabulate(arguments, (Tabulation){force_rows, NULL, &sides, false}, error)
                        : fail_input(error, "name a side or a body with --on, such as --on bottom");
    words_clear(&sides);
    return ok;
}

static void put_quality(Table *table, Quality quality)
{
    table_number(table, "jacobian", quality.jacobian);
    table_number(table, "skew", quality.skew * 180 / M_PI);
    table_number(table, "aspect", quality.aspect);
}

static bool quality_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    (void)context;
    const Mesh *mesh = &snapshot->mesh;
    const Quality worst = mesh_quality(mesh);
    table_number(table, "t", snapshot->time);
    table_number(table, "cells", mesh->cell_count);
    table_number(table, "nodes", mesh->node_count);
    table_number(table, "volume", mesh_volume(mesh));
    table_number(table, "generation", frame_integer(snapshot->frame, "mesh.generation", 0));
    put_quality(table, worst);
    table_number(table, "smallest", worst.volume);
    return table_end_row(table, error);
}

static bool cell_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    (void)context;
    const Mesh *mesh = &snapshot->mesh;
    bool ok = true;
    for (int cell = 0; ok && cell < mesh->cell_count; cell++) {
        const Quality quality = cell_quality(mesh, cell);
        table_number(table, "t", snapshot->time);
        table_number(table, "cell", cell);
        table_vector(table, "xyz", mesh->dim,
                     mesh_node(mesh, mesh_cell(mesh, cell)[element_nodes(mesh->dim) / 2]));
        table_number(table, "volume", quality.volume);
        put_quality(table, quality);
        ok = table_end_row(table, error);
    }
    return ok;
}

bool post_quality(const Arguments *arguments, Error *error)
{
    const bool each = arguments_count(arguments, "cells") > 0;
    return snapshots_tabulate(arguments, (Tabulation){each ? cell_rows : quality_rows, NULL, NULL, true},
                              error);
}
