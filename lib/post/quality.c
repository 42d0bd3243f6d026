/* post quality: a table of the mesh's size and its worst measures of cell quality, or with --cells a row for
 * each cell. */
#include "mesh/quality.h"
#include "frame/arrays.h"
#include "post/post.h"
#include "post/tabulate.h"

#include <math.h>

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
    table_number(table, "generation", frame_integer(snapshot->frame, FRAME_MESH_GENERATION, 0));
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
        table_vector(table, "xyz", mesh->dim, mesh_cell_centre(mesh, cell));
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
