/* A cell's pressure is linear, so it cannot carry the quadratic part of the weight of the surface above it.
 * Left alone, each face would sag straight, and its corners would overshoot by its length squared times the
 * curvature over 12. So gravity's energy counts each face's bow not from straight, but from the bow that its
 * neighbours' slopes imply:
 *
 *     energy += density g area (excess^2 - bow^2) / 90,   excess = bow - implied bow,
 *
 * where a bow is a second difference of the heights. That is of fourth order, and keeps the energy positive.
 */
#include "fluid/assembly.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/patch.h"

/* Each measure is a sum of the face's heights, with these weights. */
typedef struct {
    const Face *face;
    double area;
    double height[MOST_FACE_NODES];
    double gradient[2][MOST_FACE_NODES]; /* along x and y, from the chords between opposite edges */
    double bow[2][MOST_FACE_NODES];      /* along each of its own coordinates */
    double reach[4][2];                  /* from its middle to that of each edge, horizontally */
    int edge[4];                         /* the surface's node there */
} Facet;

/* Node k's weight in a difference along coordinate a, averaged across it. */
static double stencil(int across, int a, int k, const double along[3])
{
    const int index[] = {k % 3, k / 3};
    return along[index[a]] * (across == 1 ? 1 : index[1 - a] == 1 ? 4.0 / 6 : 1.0 / 6);
}

static Facet facet_of(const Domain *domain, const Face *face)
{
    static const double first[] = {-1, 0, 1}, second[] = {1, -2, 1};
    const Mesh *mesh = &domain->mesh;
    const int across = mesh->dim - 1, count = element_nodes(across);
    const Patch patch = patch_of(mesh, face, mesh->nodes);
    Facet facet = {.face = face};
    double chord[2][2] = {{0}, {0, across == 1}}, bend[2][2] = {{0}};
    for (int k = 0; k < count; k++) {
        facet.height[k] = patch.x[k][across];
        for (int a = 0; a < across; a++) {
            vector_add(across, stencil(across, a, k, first), patch.x[k], chord[a]);
            vector_add(across, stencil(across, a, k, second), patch.x[k], bend[a]);
        }
    }
    const double determinant = chord[0][0] * chord[1][1] - chord[0][1] * chord[1][0];
    facet.area = fabs(determinant) * patch_point(&patch, count / 2).ring;
    for (int k = 0; k < count; k++) {
        const double rise[] = {stencil(across, 0, k, first), across == 2 ? stencil(across, 1, k, first) : 0};
        const double gradient[] = {(chord[1][1] * rise[0] - chord[0][1] * rise[1]) / determinant,
                                   (chord[0][0] * rise[1] - chord[1][0] * rise[0]) / determinant};
        for (int a = 0; a < across; a++) {
            facet.gradient[a][k] = gradient[a];
            facet.bow[a][k] = stencil(across, a, k, second) - vector_dot(across, bend[a], gradient);
        }
    }
    for (int e = 0; e < 2 * across; e++) {
        const int k = count / 2 + (e % 2 ? 1 : -1) * element_nodes(e / 2);
        vector_add(across, e % 2 ? 0.5 : -0.5, chord[e / 2], facet.reach[e]);
        facet.edge[e] = domain->surface_index[domain->master[mesh_face_node(mesh, face, k)]];
    }
    return facet;
}

/* The force of an energy whose slope, in a face's heights, is `factor` times these weights. */
static void push(Assembly *assembly, const double *rise, const Facet *facet, double factor,
                 const double *weights)
{
    const Mesh *mesh = &assembly->domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int node = mesh_face_node(mesh, facet->face, k);
        vector_add(mesh->dim, -factor * weights[k], rise + 3L * assembly->domain->surface_index[node],
                   assembly->blocks.force + (long)node * mesh->dim);
    }
}

/* `beside` holds the neighbour across each end of coordinate a, as 4 facet + edge, or -1. */
static void add_bow(Assembly *assembly, const double *rise, const Facet *facets, const Facet *facet, int a,
                    const int beside[2])
{
    const int across = assembly->domain->mesh.dim - 1, count = element_nodes(across);
    const int neighbours = (beside[0] >= 0) + (beside[1] >= 0);
    double own[MOST_FACE_NODES], others[2][MOST_FACE_NODES] = {{0}}, excess = 0;
    vector_copy(count, facet->bow[a], own);
    for (int end = 0; end < 2; end++) {
        if (beside[end] < 0)
            continue;
        const Facet *other = &facets[beside[end] / 4];
        const double *reach = facet->reach[2 * a + end], square = vector_dot(across, reach, reach);
        const double share =
            square / (square + fabs(vector_dot(across, reach, other->reach[beside[end] % 4]))) / neighbours;
        for (int i = 0; i < across; i++) {
            vector_add(count, share * reach[i], facet->gradient[i], own);
            vector_add(count, -share * reach[i], other->gradient[i], others[end]);
        }
        excess += vector_dot(count, others[end], other->height);
    }
    excess += vector_dot(count, own, facet->height);
    const double weight = fmax(0, -assembly->still.gradient[across]) * facet->area / 45;
    push(assembly, rise, facet, weight * excess, own);
    push(assembly, rise, facet, -weight * vector_dot(count, facet->bow[a], facet->height), facet->bow[a]);
    for (int end = 0; end < 2; end++)
        if (beside[end] >= 0)
            push(assembly, rise, &facets[beside[end] / 4], weight * excess, others[end]);
}

void assembly_prop_surface(Assembly *assembly, const double *rise)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const int across = mesh->dim - 1;
    Facet *facets = RESIZE(Facet, NULL, domain->surface_count);
    /* At an edge's node, the sum of 1 + 4 facet + edge over the one or two that share it. */
    int *sharing = NEW(int, domain->surface_count), count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE) {
            facets[count] = facet_of(domain, face);
            for (int e = 0; e < 2 * across; e++)
                sharing[facets[count].edge[e]] += 1 + 4 * count + e;
            count++;
        }
    for (int f = 0; f < count; f++)
        for (int a = 0; a < across; a++) {
            int beside[2];
            for (int end = 0; end < 2; end++)
                beside[end] = sharing[facets[f].edge[2 * a + end]] - (1 + 4 * f + 2 * a + end) - 1;
            add_bow(assembly, rise, facets, &facets[f], a, beside);
        }
    free(sharing);
    free(facets);
}
