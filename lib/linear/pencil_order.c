/* Keeps the groups of cells in a union-find forest, whose roots are the cells that are kept back. */
#include "linear/pencil_order.h"

#include "base/memory.h"
#include "linear/colouring.h"

typedef struct {
    const Coupled *system;
    Index *order;
    long count;
    bool *placed; /* [size] */
} OrderList;

static void place(OrderList *list, long first, long count)
{
    for (long k = first; k < first + count; k++)
        if (!list->placed[k]) {
            list->placed[k] = true;
            list->order[list->count++] = k;
        }
}

static int root_of(int *parents, int cell)
{
    while (parents[cell] != cell)
        cell = parents[cell] = parents[parents[cell]];
    return cell;
}

/* For the master at the middle of each face, one more than each of its two cells, or 0: [node_count][2]. */
static int *cells_at_faces(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    int *cells = NEW(int, 2L * mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const long node = domain->master[mesh_cell(
                mesh, cell)[element_face_node(face, element_nodes(mesh->dim - 1) / 2)]];
            cells[2 * node + (cells[2 * node] > 0)] = cell + 1;
        }
    return cells;
}

/* Counts a node off for each height that reaches it, and places those that wait for no more. Reach is
 * symmetric among the surface's nodes, and the others need not be waited for. */
static void place_heights(OrderList *list, const Colouring *heights, int *waiting, long node)
{
    const int *index = list->system->domain.surface_index;
    for (long k = heights->starts[node]; k < heights->starts[node + 1]; k++)
        if (index[heights->reach[k]] >= 0 && --waiting[heights->reach[k]] == 0)
            place(list, list->system->starts[BLOCK_HEIGHT] + index[heights->reach[k]], 1);
}

static void place_mesh(OrderList *list, const Index *nodes)
{
    const Domain *domain = &list->system->domain;
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim, pressures = list->system->starts[BLOCK_PRESSURE];
    int *parents = NEW(int, mesh->cell_count), *cells = cells_at_faces(domain),
        *waiting = NEW(int, mesh->node_count);
    Colouring heights = colouring_start(domain, true, colouring_height_reach(domain));
    for (long k = 0; k < heights.starts[mesh->node_count]; k++)
        waiting[heights.reach[k]]++;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        parents[cell] = cell;
        place(list, mesh_cell(mesh, cell)[element_nodes(mesh->dim) / 2] * dim, dim);
        place(list, pressures + cell * (1 + dim) + 1, dim);
    }
    for (const Index *node = nodes; node < nodes + mesh->node_count; node++) {
        place(list, *node * dim, dim);
        place_heights(list, &heights, waiting, *node);
        if (!cells[2 * *node + 1])
            continue;
        const int kept = root_of(parents, cells[2 * *node] - 1),
                  freed = root_of(parents, cells[2 * *node + 1] - 1);
        parents[freed] = kept;
        if (freed != kept)
            place(list, pressures + freed * (1 + dim), 1);
    }
    free(parents);
    free(cells);
    free(waiting);
    colouring_clear(&heights);
}

bool pencil_order(const Coupled *system, Index *order, Fill *fill)
{
    Pattern pattern = colouring_node_pattern(&system->domain);
    Index *nodes = NEW(Index, pattern.size);
    OrderList list = {.system = system, .placed = NEW(bool, system->size)};
    list.order = order;
    const bool ok = ordering_find(&pattern, nodes, fill);
    if (ok) {
        place_mesh(&list, nodes);
        place(&list, 0, system->size);
    }
    const double per_node = (double)system->size / pattern.size;
    *fill = (Fill){fill->longest_column * per_node, fill->entries * per_node * per_node,
                   fill->flops * per_node * per_node * per_node};
    pattern_clear(&pattern);
    free(nodes);
    free(list.placed);
    return ok;
}
