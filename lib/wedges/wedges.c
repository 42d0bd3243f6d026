/* Builds the wedge mesh's connectivity, and matches the nodes of a given mesh to their logical positions.
 * grid.c supplies the coordinates. */
#include "wedges/wedges.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "mesh/owned_mesh.h"
#include "wedges/grid.h"

struct Wedges {
    WedgeGrid grid;
    int node_count;
    WedgeNodeIndex *node_indices; /* [node_count] */
};

/* The mesh under construction. */
typedef struct {
    WedgeGrid grid;
    Mesh mesh;
    WedgeNodeIndex *node_indices; /* [node_count] */
    int *outer;                   /* for each node of the grid: its number plus one, or 0 until it is added */
    /* As `outer`, for the node in layer 1 of the column that runs to the hull from each node on the box. The
     * deeper nodes of the column have the numbers that follow. */
    int *inner;
} WedgeBuilder;

static long grid_index(const WedgeGrid *grid, const int line[3])
{
    return line[0] + (grid->end[0] + 1L) * (line[1] + (grid->end[1] + 1L) * line[2]);
}

/* Returns the node's number, and adds the node if it is new. A wedge's nodes are added a column at a time. */
static int node_at(WedgeBuilder *builder, WedgeNodeIndex node_index)
{
    int *known =
        (node_index.layer ? builder->inner : builder->outer) + grid_index(&builder->grid, node_index.line);
    if (!*known) {
        *known = builder->mesh.node_count + 1;
        for (int layer = node_index.layer > 0; layer <= (node_index.layer ? builder->grid.depth : 0); layer++)
            builder->node_indices[builder->mesh.node_count++] =
                (WedgeNodeIndex){{node_index.line[0], node_index.line[1], node_index.line[2]}, layer};
    }
    return *known - 1 + (node_index.layer ? node_index.layer - 1 : 0);
}

/* The side on which all the nodes of a cell's face lie, or -1. The hull is numbered after the container's
 * sides. */
static int side_of(const WedgeBuilder *builder, const Face *face)
{
    const WedgeGrid *grid = &builder->grid;
    for (int side = 0; side <= 2 * grid->dim; side++) {
        bool on = true;
        for (int k = 0; on && k < element_nodes(grid->dim - 1); k++) {
            const WedgeNodeIndex *node_index =
                &builder->node_indices[mesh_face_node(&builder->mesh, face, k)];
            on = side == 2 * grid->dim ? node_index->layer == grid->depth
                                       : node_index->line[side / 2] == side % 2 * grid->end[side / 2];
        }
        if (on)
            return side;
    }
    return -1;
}

/* Adds the cell whose first node is `corner`. `wedge` is the side of the box whose wedge the cell is in, or
 * -1 outside the box. In a wedge, the reference coordinate normal to that side runs through the layers, in
 * the same direction as the grid's coordinate, so that the Jacobian is positive. */
static void add_wedge_mesh_cell(WedgeBuilder *builder, WedgeNodeIndex corner, int wedge)
{
    Mesh *mesh = &builder->mesh;
    const int cell = mesh->cell_count++, count = element_nodes(mesh->dim);
    for (int n = 0; n < count; n++) {
        WedgeNodeIndex node_index = corner;
        for (int i = 0; i < mesh->dim; i++) {
            const int step = n / element_nodes(i) % 3;
            if (wedge >= 0 && i == wedge / 2)
                node_index.layer += wedge % 2 ? 2 - step : step;
            else
                node_index.line[i] += step;
        }
        mesh->cells[(long)cell * count + n] = node_at(builder, node_index);
    }
    for (Face face = {cell, 0, 0}; face.face < 2 * mesh->dim; face.face++)
        if ((face.side = side_of(builder, &face)) >= 0)
            mesh->faces[mesh->face_count++] = face;
}

/* Adds a cell of the grid that is outside the box. A cell inside it is replaced by a column of wedge cells
 * for each of its faces that lies on a side of the box. */
static void add_grid_cell(WedgeBuilder *builder, WedgeNodeIndex corner)
{
    const WedgeGrid *grid = &builder->grid;
    bool in_box = true;
    for (int i = 0; i < grid->dim; i++)
        in_box &= corner.line[i] >= grid->first[i] && corner.line[i] < grid->last[i];
    if (!in_box)
        add_wedge_mesh_cell(builder, corner, -1);
    for (int wedge = 0; in_box && wedge < 2 * grid->dim; wedge++) {
        const int i = wedge / 2;
        WedgeNodeIndex node_index = corner;
        node_index.line[i] += wedge % 2 * 2;
        if (wedge == 2 * grid->halved_coordinate ||
            node_index.line[i] != (wedge % 2 ? grid->last[i] : grid->first[i]))
            continue;
        for (; node_index.layer < grid->depth; node_index.layer += 2)
            add_wedge_mesh_cell(builder, node_index, wedge);
    }
}

static void builder_clear(WedgeBuilder *builder)
{
    mesh_release(&builder->mesh);
    free(builder->node_indices);
    free(builder->outer);
    free(builder->inner);
}

/* Allocates more than enough: as if the box were not cut out, and each wedge were twice as wide. */
static void allocate_builder(WedgeBuilder *builder)
{
    const WedgeGrid *grid = &builder->grid;
    const long lines = grid_index(grid, grid->end) + 1;
    long wedge = 2L * grid->dim * grid->depth;
    for (int i = 1; i < grid->dim; i++)
        wedge *= 2L * (grid->last[i] - grid->first[i]) + 1;
    const long nodes = lines + wedge, cells = nodes >> grid->dim;
    builder->outer = NEW(int, lines);
    builder->inner = NEW(int, lines);
    builder->node_indices = NEW(WedgeNodeIndex, nodes);
    builder->mesh = (Mesh){.dim = grid->dim,
                           .axis = NO_AXIS,
                           .side_count = 2 * grid->dim + 1,
                           .nodes = NEW(double, nodes * grid->dim),
                           .cells = NEW(int, cells *element_nodes(grid->dim)),
                           .faces = NEW(Face, cells * grid->dim)};
}

/* The builder must be zeroed on entry. The caller clears it, also on failure. */
static bool build_wedge_mesh(WedgeBuilder *builder, const Case *setup, Error *error)
{
    const WedgeGrid *grid = &builder->grid;
    if (!wedge_grid_plan(&builder->grid, setup, error))
        return false;
    allocate_builder(builder);
    for (int k = 0; k < grid->end[2] || k == 0; k += 2)
        for (int j = 0; j < grid->end[1]; j += 2)
            for (int i = 0; i < grid->end[0]; i += 2)
                add_grid_cell(builder, (WedgeNodeIndex){{i, j, k}, 0});
    Text sides = {0};
    for (int side = 0; side < builder->mesh.side_count; side++)
        text_append(&sides, "%s\t%d\n",
                    side < 2 * grid->dim ? box_side_name(grid->dim, side) : setup->bodies->name, side + 1);
    mesh_take_sides(&builder->mesh, sides.data);
    if (!wedge_grid_positions(grid, setup, grid->initial_pose, builder->mesh.node_count,
                              builder->node_indices, builder->mesh.nodes, error))
        return false;
    if (mesh_check_cells(&builder->mesh, error))
        return true;
    const Error cause = *error;
    return fail_input(error,
                      "%s: %.200s: the wedges cannot fit this shape. Give it more `cells`, or set `mesh = "
                      "rebuild` under [method]",
                      setup->bodies->origin, cause.message);
}

bool wedges_make(const Case *setup, Frame *frame, Error *error)
{
    WedgeBuilder builder = {0};
    const bool ok = build_wedge_mesh(&builder, setup, error);
    if (ok)
        mesh_store(&builder.mesh, frame);
    builder_clear(&builder);
    return ok;
}

/* Finds the logical position of each of the mesh's nodes from its coordinates. Returns whether all match. */
static bool match_nodes(const WedgeBuilder *builder, const Mesh *mesh, WedgeNodeIndex *node_indices)
{
    Locator *locator = locator_new(&builder->mesh);
    bool ok = mesh->dim == builder->mesh.dim && mesh->node_count == builder->mesh.node_count;
    for (int n = 0; ok && n < mesh->node_count; n++) {
        const Location at = locator_find(locator, mesh_node(mesh, n));
        int index = 0;
        for (int i = 0; i < mesh->dim; i++)
            index += element_nodes(i) * (int)lround(at.place[i] + 1);
        const int match = mesh_cell(&builder->mesh, at.cell)[index];
        node_indices[n] = builder->node_indices[match];
        ok = vector_distance(mesh->dim, mesh_node(mesh, n), mesh_node(&builder->mesh, match)) <
             1e-6 * builder->grid.half_width;
    }
    locator_free(locator);
    return ok;
}

Wedges *wedges_new(const Case *setup, const Mesh *mesh, Error *error)
{
    WedgeBuilder builder = {0};
    Wedges *wedges = NEW(Wedges, 1);
    wedges->node_count = mesh->node_count;
    wedges->node_indices = NEW(WedgeNodeIndex, mesh->node_count);
    const bool ok =
        build_wedge_mesh(&builder, setup, error) &&
        (match_nodes(&builder, mesh, wedges->node_indices) ||
         fail_input(error, "the mesh is not the one that `mesh = wedges` makes for this case. Leave "
                           "out --mesh, or set `mesh = rebuild` under [method]"));
    wedges->grid = builder.grid;
    builder_clear(&builder);
    if (!ok)
        wedges_free(wedges);
    return ok ? wedges : NULL;
}

void wedges_free(Wedges *wedges)
{
    if (wedges)
        free(wedges->node_indices);
    free(wedges);
}

bool wedges_place(const Wedges *wedges, const Case *setup, const double *pose, double *nodes, Error *error)
{
    return wedge_grid_positions(&wedges->grid, setup, pose, wedges->node_count, wedges->node_indices, nodes,
                                error);
}
