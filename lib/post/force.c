/* post force: the force and torque that the fluid exerts on sides of the boundary, and the volume flux
 * through them. */
#include "fluid/side_loads.h"
#include "post/post.h"
#include "post/tabulate.h"

#include <stdlib.h>

#define NO_SIDE_NAMED "name a side or a body with --on, such as --on bottom"

/* With one side, `side` is NULL and a column has its plain name. With several, the name is SIDE.column. */
static void put_total(Table *table, const char *side, const char *column, double value)
{
    char *name = text_format("%s%s%s", side ? side : "", side ? "." : "", column);
    table_number(table, name, value);
    free(name);
}

typedef struct {
    const Arguments *arguments;
    Words sides; /* those that --on names; empty until a mesh has been read */
} ForceRequest;

static bool choose_sides(ForceRequest *request, const Mesh *mesh, Error *error)
{
    Words labels = {0};
    words_split(&labels, mesh->sides, "\t\n");
    words_read_option(&request->sides, request->arguments, "on", &labels);
    words_clear(&labels);
    return request->sides.count || fail_input(error, NO_SIDE_NAMED);
}

static bool force_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    static const char *const COLUMNS[2][DIRECTIONS] = {
        {"fx", "fy", NULL, NULL, NULL, "torque"}, {"fx", "fy", "fz", "torque_x", "torque_y", "torque_z"}};
    ForceRequest *request = context;
    const Words *sides = &request->sides;
    if (!snapshot_require_case(snapshot, error) || !snapshot_require_fields(snapshot, error) ||
        !choose_sides(request, &snapshot->mesh, error))
        return false;
    table_number(table, "t", snapshot->time);
    for (int s = 0; s < sides->count; s++) {
        const char *prefix = sides->count > 1 ? sides->items[s] : NULL;
        SideLoads totals;
        if (!side_loads(&snapshot->domain, snapshot->frame, sides->items[s], &totals, error))
            return false;
        for (int i = 0; i < DIRECTIONS; i++)
            if (COLUMNS[snapshot->mesh.dim - 2][i])
                put_total(table, prefix, COLUMNS[snapshot->mesh.dim - 2][i], totals.load[i]);
        put_total(table, prefix, "flux", totals.flux);
        put_total(table, prefix, "area", totals.area);
        for (int i = 0; snapshot->domain.setup->coulomb && i < DIRECTIONS; i++) {
            if (!COLUMNS[snapshot->mesh.dim - 2][i])
                continue;
            char *column = text_format("contact_%s", COLUMNS[snapshot->mesh.dim - 2][i]);
            put_total(table, prefix, column, totals.contact[i]);
            free(column);
        }
    }
    return table_end_row(table, error);
}

bool post_force(const Arguments *arguments, Error *error)
{
    ForceRequest request = {.arguments = arguments};
    const bool ok =
        arguments_count(arguments, "on")
            ? snapshots_tabulate(arguments, (Tabulation){force_rows, NULL, &request, false}, error)
            : fail_input(error, NO_SIDE_NAMED);
    words_clear(&request.sides);
    return ok;
}
