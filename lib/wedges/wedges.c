#include "wedges/wedges.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "mesh/owned_mesh.h"
#include "wedges/grid.h"

struct Wedges {
    Grid grid;
    int node_count;
    Site *sites; /* [node_count] */
};

/* The mesh as it is put together. */
typedef struct {
    Grid grid;
    Mesh mesh;
    Site *sites; /* [node_count] */
    int *outer;  /* for each node of the grid: its number, counting from 1 */
    int *inner;  /* and, on the frame, that of the node in the first layer behind it; deeper ones follow */
} Draft;

static long grid_index(const Grid *grid, const int line[3])
{
    return line[0] + (grid->end[0] + 1L) * (line[1] + (grid->end[1] + 1L) * line[2]);
}

static int node_at(Draft *draft, Site site)
{
    int *known = (site.layer ? draft->inner : draft->outer) + grid_index(&draft->grid, site.line);
    if (!*known) {
        *known = draft->mesh.node_count + 1;
        for (int layer = site.layer > 0; layer <= (site.layer ? draft->grid.depth : 0); layer++)
            draft->sites[draft->mesh.node_count++] =
                (Site){{site.line[0], site.line[1], site.line[2]}, layer};
    }
    return *known - 1 + (site.layer ? site.layer - 1 : 0);
}

/* The side that all the nodes of a cell's face are on, or -1. The hull follows the box's sides. */
static int side_of(const Draft *draft, const Face *face)
{
    const Grid *grid = &draft->grid;
    for (int side = 0; side <= 2 * grid->dim; side++) {
        bool on = true;
        for (int k = 0; on && k < element_nodes(grid->dim - 1); k++) {
            const Site *site = &draft->sites[mesh_face_node(&draft->mesh, face, k)];
            on = side == 2 * grid->dim ? site->layer == grid->depth
                                       : site->line[side / 2] == side % 2 * grid->end[side / 2];
        }
        if (on)
            return side;
    }
    return -1;
}

/* The cell whose first node is at `corner`. In the wedge on the frame's side `wedge` (else -1), the cell's
 * coordinate across that side runs through the layers, the same way as the grid's does. */
static void add_cell(Draft *draft, Site corner, int wedge)
{
    Mesh *mesh = &draft->mesh;
    const int cell = mesh->cell_count++, count = element_nodes(mesh->dim);
    for (int n = 0; n < count; n++) {
        Site site = corner;
        for (int i = 0; i < mesh->dim; i++) {
            const int step = n / element_nodes(i) % 3;
            if (wedge >= 0 && i == wedge / 2)
                site.layer += wedge % 2 ? 2 - step : step;
            else
                site.line[i] += step;
        }
        mesh->cells[(long)cell * count + n] = node_at(draft, site);
    }
    for (Face face = {cell, 0, 0}; face.face < 2 * mesh->dim; face.face++)
        if ((face.side = side_of(draft, &face)) >= 0)
            mesh->faces[mesh->face_count++] = face;
}

/* A grid cell in the frame gives way to the columns of wedge cells behind its faces on the frame's sides. */
static void add_grid_cell(Draft *draft, Site corner)
{
    const Grid *grid = &draft->grid;
    bool framed = true;
    for (int i = 0; i < grid->dim; i++)
        framed &= corner.line[i] >= grid->first[i] && corner.line[i] < grid->last[i];
    if (!framed)
        add_cell(draft, corner, -1);
    for (int wedge = 0; framed && wedge < 2 * grid->dim; wedge++) {
        const int i = wedge / 2;
        Site site = corner;
        site.line[i] += wedge % 2 * 2;
        if (wedge == 2 * grid->halved || site.line[i] != (wedge % 2 ? grid->last[i] : grid->first[i]))
            continue;
        for (; site.layer < grid->depth; site.layer += 2)
            add_cell(draft, site, wedge);
    }
}

static void draft_clear(Draft *draft)
{
    mesh_release(&draft->mesh);
    free(draft->sites);
    free(draft->outer);
    free(draft->inner);
}

/* For more than enough: as if the frame were not cut out, and each wedge were twice as wide. */
static void make_room(Draft *draft)
{
    const Grid *grid = &draft->grid;
    const long lines = grid_index(grid, grid->end) + 1;
    long wedge = 2L * grid->dim * grid->depth;
    for (int i = 1; i < grid->dim; i++)
        wedge *= 2L * (grid->last[i] - grid->first[i]) + 1;
    const long nodes = lines + wedge, cells = nodes >> grid->dim;
    draft->outer = NEW(int, lines);
    draft->inner = NEW(int, lines);
    draft->sites = NEW(Site, nodes);
    draft->mesh = (Mesh){.dim = grid->dim,
                         .axis = NO_AXIS,
                         .side_count = 2 * grid->dim + 1,
                         .nodes = NEW(double, nodes * grid->dim),
                         .cells = NEW(int, cells *element_nodes(grid->dim)),
                         .faces = NEW(Face, cells * grid->dim)};
}

/* `draft` comes zeroed; clear it whatever the result. */
static bool draft_make(Draft *draft, const Case *setup, Error *error)
{
    const Grid *grid = &draft->grid;
    if (!grid_plan(&draft->grid, setup, error))
        return false;
    make_room(draft);
    for (int k = 0; k < grid->end[2] || k == 0; k += 2)
        for (int j = 0; j < grid->end[1]; j += 2)
            for (int i = 0; i < grid->end[0]; i += 2)
                add_grid_cell(draft, (Site){{i, j, k}, 0});
    Text sides = {0};
    for (int side = 0; side < draft->mesh.side_count; side++)
        text_append(&sides, "%s\t%d\n",
                    side < 2 * grid->dim ? box_side_name(grid->dim, side) : setup->bodies->name, side + 1);
    mesh_take_sides(&draft->mesh, sides.data);
    if (!grid_place(grid, setup, grid->start, draft->mesh.node_count, draft->sites, draft->mesh.nodes, error))
        return false;
    if (mesh_check_cells(&draft->mesh, error))
        return true;
    const Error place = *error;
    return fail_input(error,
                      "%s: %.200s: the wedges cannot fit this shape. Give it more `cells`, or set `mesh = "
                      "rebuild` under [method]",
                      setup->bodies->origin, place.message);
}

bool wedges_make(const Case *setup, Frame *frame, Error *error)
{
    Draft draft = {0};
    const bool ok = draft_make(&draft, setup, error);
    if (ok)
        mesh_store(&draft.mesh, frame);
    draft_clear(&draft);
    return ok;
}

/* Finds the site of each of the mesh's nodes, by its position. */
static bool match_nodes(const Draft *draft, const Mesh *mesh, Site *sites)
{
    Locator *locator = locator_new(&draft->mesh);
    bool ok = mesh->dim == draft->mesh.dim && mesh->node_count == draft->mesh.node_count;
    for (int n = 0; ok && n < mesh->node_count; n++) {
        const Location at = locator_find(locator, mesh_node(mesh, n));
        int index = 0;
        for (int i = 0; i < mesh->dim; i++)
            index += element_nodes(i) * (int)lround(at.place[i] + 1);
        const int twin = mesh_cell(&draft->mesh, at.cell)[index];
        sites[n] = draft->sites[twin];
        ok = vector_distance(mesh->dim, mesh_node(mesh, n), mesh_node(&draft->mesh, twin)) <
             1e-6 * draft->grid.half;
    }
    locator_free(locator);
    return ok;
}

Wedges *wedges_new(const Case *setup, const Mesh *mesh, Error *error)
{
    Draft draft = {0};
    Wedges *wedges = NEW(Wedges, 1);
    wedges->node_count = mesh->node_count;
    wedges->sites = NEW(Site, mesh->node_count);
    const bool ok =
        draft_make(&draft, setup, error) &&
        (match_nodes(&draft, mesh, wedges->sites) ||
         fail_input(error, "the mesh is not the one that `mesh = wedges` makes for this case. Leave "
                           "out --mesh, or set `mesh = rebuild` under [method]"));
    wedges->grid = draft.grid;
    draft_clear(&draft);
    if (!ok)
        wedges_free(wedges);
    return ok ? wedges : NULL;
}

void wedges_free(Wedges *wedges)
{
    if (wedges)
        free(wedges->sites);
    free(wedges);
}

bool wedges_place(const Wedges *wedges, const Case *setup, const double *pose, double *nodes, Error *error)
{
    return grid_place(&wedges->grid, setup, pose, wedges->node_count, wedges->sites, nodes, error);
}
