#include "domain/periodic.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"

/* Nodes are sorted by their distance along this line, which no mesh is likely to be square to. */
static const double SKEW[3] = {0.7548776662466927, 0.5698402909980532, 0.3247179572447460};

typedef struct {
    double key;
    int node;
} Entry;

typedef struct {
    Entry *entries;
    int count;
    bool paired;
} Seam;

static int by_key(const void *a, const void *b)
{
    const double first = ((const Entry *)a)->key, second = ((const Entry *)b)->key;
    return (first > second) - (first < second);
}

/* The nodes of all the sides that a section names. */
static Seam gather(const Domain *domain, const BoundarySection *section)
{
    const Mesh *mesh = &domain->mesh;
    bool *on = NEW(bool, mesh->node_count);
    Seam seam = {NEW(Entry, mesh->face_count * MOST_FACE_NODES), 0, false};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int a = 0; a < element_nodes(mesh->dim - 1) && domain_role(domain, face)->section == section;
             a++) {
            const int node = mesh_face_node(mesh, face, a);
            double x[3];
            vector_pad(mesh->dim, mesh_node(mesh, node), x);
            if (!on[node])
                seam.entries[seam.count++] = (Entry){vector_dot(3, SKEW, x), node};
            on[node] = true;
        }
    qsort(seam.entries, (size_t)seam.count, sizeof(Entry), by_key);
    free(on);
    return seam;
}

/* Whether one shift takes each node of `from` to one of `to`; if so, partner[i] is that of entry i. */
static bool match(const Mesh *mesh, const Seam *from, const Seam *to, double shift[3], int *partner)
{
    double low[3], high[3];
    const double tolerance = 1e-7 * mesh_bounds(mesh, low, high);
    if (from->count != to->count || !from->count)
        return false;
    vector_zero(3, shift);
    for (int i = 0; i < from->count; i++) {
        double start[3], end[3];
        vector_pad(mesh->dim, mesh_node(mesh, from->entries[i].node), start);
        vector_pad(mesh->dim, mesh_node(mesh, to->entries[i].node), end);
        vector_add(3, 1.0 / from->count, end, shift);
        vector_add(3, -1.0 / from->count, start, shift);
    }
    for (int i = 0, first = 0; i < from->count; i++) {
        double x[3];
        vector_pad(mesh->dim, mesh_node(mesh, from->entries[i].node), x);
        vector_add(3, 1, shift, x);
        while (first < to->count && to->entries[first].key < vector_dot(3, SKEW, x) - tolerance)
            first++;
        int j = first;
        for (; j < to->count; j++) {
            double other[3];
            vector_pad(mesh->dim, mesh_node(mesh, to->entries[j].node), other);
            if (vector_distance(3, x, other) <= tolerance)
                break;
        }
        if (j == to->count)
            return false;
        partner[i] = to->entries[j].node;
    }
    return vector_norm(3, shift) > tolerance;
}

static int root(const int *master, int node)
{
    while (master[node] != node)
        node = master[node];
    return node;
}

static bool join(Domain *domain, Seam *from, Seam *to)
{
    int *partner = NEW(int, from->count);
    double shift[3];
    const bool matched = !to->paired && match(&domain->mesh, from, to, shift, partner);
    for (int i = 0; matched && i < from->count; i++) {
        const int a = root(domain->master, from->entries[i].node), b = root(domain->master, partner[i]);
        domain->master[a > b ? a : b] = a > b ? b : a;
    }
    if (matched && domain->period_count < 3)
        vector_copy(3, shift, domain->periods[domain->period_count++]);
    from->paired |= matched;
    to->paired |= matched;
    free(partner);
    return matched;
}

bool periodic_pair(Domain *domain, Error *error)
{
    const Case *setup = domain->setup;
    for (int node = 0; node < domain->mesh.node_count; node++)
        domain->master[node] = node;
    domain->period_count = 0;
    Seam *seams = NEW(Seam, setup->boundary_count);
    for (int i = 0; i < setup->boundary_count; i++)
        if (setup->boundaries[i].type == BOUNDARY_PERIODIC)
            seams[i] = gather(domain, &setup->boundaries[i]);
    bool ok = true;
    for (int i = 0; ok && i < setup->boundary_count; i++) {
        for (int j = i + 1; j < setup->boundary_count && !seams[i].paired; j++)
            join(domain, &seams[i], &seams[j]);
        if (seams[i].count && !seams[i].paired)
            ok =
                fail_input(error,
                           "%s: the periodic side '%s' has no partner whose nodes are its own, shifted. Make "
                           "both sides periodic, each with a name; in Gmsh, mesh them with Periodic",
                           setup->boundaries[i].origin, setup->boundaries[i].name);
    }
    for (int node = 0; node < domain->mesh.node_count; node++)
        domain->master[node] = root(domain->master, node);
    for (int i = 0; i < setup->boundary_count; i++)
        free(seams[i].entries);
    free(seams);
    return ok;
}
