#include "fluid/curvature_correction.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/face_patch.h"

/* Each measure is a sum of the face's heights, with these weights. */
typedef struct {
    const Face *face;
    double area;
    double height[MOST_FACE_NODES];
    double gradient[2][MOST_FACE_NODES]; /* along x and y, from the chords between opposite edges */
    double bow[2][MOST_FACE_NODES];      /* along each of its own coordinates */
    double twist[MOST_FACE_NODES];
    double reach[4][2]; /* from its middle to that of each edge, horizontally */
    int edge[4];        /* the surface's node there */
} Facet;

/* Node k's weight in a difference along coordinate a, averaged across it. */
static double stencil(int across, int a, int k, const double along[3])
{
    const int own = (a ? k / 3 : k) % 3, other = a ? k % 3 : k / 3;
    return along[own] * (across == 1 ? 1 : other == 1 ? 4.0 / 6 : 1.0 / 6);
}

static Facet facet_of(const Domain *domain, const Face *face)
{
    static const double first[] = {-1, 0, 1}, second[] = {1, -2, 1};
    const Mesh *mesh = &domain->mesh;
    const int across = mesh->dim - 1, count = element_nodes(across);
    const FacePatch patch = patch_of(mesh, face, mesh->nodes);
    Facet facet = {.face = face};
    double chord[2][2] = {{0}, {0, across == 1}}, bend[2][2] = {{0}}, skew[2] = {0};
    for (int k = 0; k < count; k++) {
        facet.height[k] = patch.x[k][across];
        facet.twist[k] = first[k % 3] * first[k / 3] / 4;
        vector_add(across, facet.twist[k], patch.x[k], skew);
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
        facet.twist[k] -= vector_dot(across, skew, gradient);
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

/* A measure of a face's curvature, r' (the height's Hessian) s, for two of its half-chords. */
typedef struct {
    const double *weights;
    double part;            /* of density g area, in the slope of its energy */
    int beside[4];          /* the neighbour across each edge, as 4 facet + edge; -1 if it has no say */
    const double *other[4]; /* with the reach to that edge for r, this is s */
    int votes;
} Bend;

static void add_bend(Assembly *assembly, const double *rise, const Facet *facets, const Facet *facet,
                     const Bend *bend)
{
    const int across = assembly->domain->mesh.dim - 1, count = element_nodes(across);
    double own[MOST_FACE_NODES], others[4][MOST_FACE_NODES] = {{0}}, excess = 0;
    vector_copy(count, bend->weights, own);
    for (int e = 0; e < 4; e++) {
        if (bend->beside[e] < 0)
            continue;
        const Facet *other = &facets[bend->beside[e] / 4];
        const double *reach = facet->reach[e], square = vector_dot(across, reach, reach);
        const double share = square /
                             (square + fabs(vector_dot(across, reach, other->reach[bend->beside[e] % 4]))) /
                             bend->votes;
        for (int i = 0; i < across; i++) {
            vector_add(count, share * bend->other[e][i], facet->gradient[i], own);
            vector_add(count, -share * bend->other[e][i], other->gradient[i], others[e]);
        }
        excess += vector_dot(count, others[e], other->height);
    }
    excess += vector_dot(count, own, facet->height);
    const double weight = fmax(0, -assembly->still.gradient[across]) * facet->area * bend->part;
    push(assembly, rise, facet, weight * excess, own);
    push(assembly, rise, facet, -weight * vector_dot(count, bend->weights, facet->height), bend->weights);
    for (int e = 0; e < 4; e++)
        if (bend->beside[e] >= 0)
            push(assembly, rise, &facets[bend->beside[e] / 4], weight * excess, others[e]);
}

/* A surface meets a wall at a slope that does not vary along it, so a wall votes for no twist. */
static void add_bends(Assembly *assembly, const double *rise, const Facet *facets, const Facet *facet,
                      const int beside[4])
{
    const int across = assembly->domain->mesh.dim - 1;
    Bend twist = {.weights = facet->twist, .part = 1.0 / 9, .votes = 4};
    for (int a = 0; a < across; a++) {
        Bend bow = {.weights = facet->bow[a], .part = 1.0 / 45, .beside = {-1, -1, -1, -1}};
        for (int e = 2 * a; e < 2 * a + 2; e++) {
            bow.beside[e] = twist.beside[e] = beside[e];
            bow.votes += beside[e] >= 0;
            bow.other[e] = facet->reach[e];
            twist.other[e] = facet->reach[e ^ 2];
        }
        add_bend(assembly, rise, facets, facet, &bow);
    }
    if (across == 2)
        add_bend(assembly, rise, facets, facet, &twist);
}

void assembly_add_curvature_correction(Assembly *assembly, const double *rise)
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
    for (int f = 0; f < count; f++) {
        int beside[4] = {0};
        for (int e = 0; e < 2 * across; e++)
            beside[e] = sharing[facets[f].edge[e]] - (1 + 4 * f + e) - 1;
        add_bends(assembly, rise, facets, &facets[f], beside);
    }
    free(sharing);
    free(facets);
}
