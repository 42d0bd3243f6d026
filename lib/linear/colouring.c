/* Finds each reach by a breadth-first search over the cells. */
#include "linear/colouring.h"

#include "base/list.h"

/* `cells` couples the masters that share a cell. `seen` [node_count] holds the last node whose reach had
 * each. */
static void add_reach(Colouring *colouring, const Domain *domain, const Pattern *cells, int node, int faces,
                      int *seen, long *size)
{
    long next = *size;
    APPEND(colouring->reach, *size, node);
    seen[node] = node;
    for (int hop = 0; hop <= faces; hop++)
        for (const long end = *size; next < end; next++) {
            const int from = colouring->reach[next];
            if (hop && domain->surface_index[from] < 0)
                continue;
            for (Index k = cells->starts[from]; k < cells->starts[from + 1]; k++) {
                const int to = (int)cells->rows[k];
                if (seen[to] != node && (!hop || domain->surface_index[to] >= 0)) {
                    seen[to] = node;
                    APPEND(colouring->reach, *size, to);
                }
            }
        }
}

Pattern colouring_node_pattern(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const int width = element_nodes(mesh->dim);
    int *masters = NEW(int, (long)mesh->cell_count *width);
    for (long k = 0; k < (long)mesh->cell_count * width; k++)
        masters[k] = domain->master[mesh->cells[k]];
    const Pattern pattern = pattern_make(mesh->node_count, mesh->cell_count, width, masters);
    free(masters);
    return pattern;
}

Colouring colouring_start(const Domain *domain, bool only_surface, int faces)
{
    const int count = domain->mesh.node_count;
    Colouring colouring = {.node_count = count,
                           .nodes = NEW(int, count),
                           .starts = NEW(long, count + 1),
                           .owners = NEW(int, count)};
    Pattern cells = colouring_node_pattern(domain);
    int *seen = NEW(int, count);
    for (int node = 0; node < count; node++)
        seen[node] = -1;
    long size = 0;
    for (int node = 0; node < count; node++) {
        if (domain->master[node] == node && (!only_surface || domain->surface_index[node] >= 0)) {
            colouring.nodes[colouring.count++] = node;
            add_reach(&colouring, domain, &cells, node, faces, seen, &size);
        }
        colouring.starts[node + 1] = size;
    }
    free(seen);
    pattern_clear(&cells);
    return colouring;
}

bool colouring_next(Colouring *colouring)
{
    const int waiting = colouring->count;
    for (int node = 0; node < colouring->node_count; node++)
        colouring->owners[node] = -1;
    colouring->count = 0;
    for (int k = 0; k < waiting; k++) {
        const int node = colouring->nodes[k];
        const int *first = colouring->reach + colouring->starts[node],
                  *end = colouring->reach + colouring->starts[node + 1], *reached = first;
        while (reached < end && colouring->owners[*reached] < 0)
            reached++;
        if (reached < end)
            colouring->nodes[colouring->count++] = node;
        else
            for (reached = first; reached < end; reached++)
                colouring->owners[*reached] = node;
    }
    return waiting > 0;
}

void colouring_clear(Colouring *colouring)
{
    free(colouring->nodes);
    free(colouring->starts);
    free(colouring->reach);
    free(colouring->owners);
    *colouring = (Colouring){0};
}
