/* Writes each face's slope and second differences as linear functions of its heights, so that the energy is a
 * quadratic form whose derivative is exact. Throughout, `across` is the number of horizontal coordinates. */
#include "fluid/curvature_correction.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fluid/bulk_viscosity.h"
#include "fluid/variable_viscosity.h"
#include "mesh/face_patch.h"

/* A face's difference stencils: each is the weights by which the face's heights are summed. Edge 2a + s is
 * where the reference coordinate a is -1 (s = 0) or 1 (s = 1). */
typedef struct {
    const Face *face;
    double area; /* A */
    double height[MOST_FACE_NODES];
    double gradient[2][MOST_FACE_NODES]; /* dh/dx and dh/dy, from the chords between opposite edges */
    double second[2][MOST_FACE_NODES];   /* b, along each reference coordinate */
    double mixed[MOST_FACE_NODES];       /* the coefficient of the product of the two reference coordinates */
    double half_chord[4][2];             /* the horizontal vector from the face's middle to each edge */
    int edge[4]; /* the index in the surface of each edge's middle node, or its master */
} FaceStencils;

/* Node k's weight in the difference `along` [3] in reference coordinate a. In 3D the difference is averaged
 * over the other coordinate by Simpson's rule. */
static double stencil(int across, int a, int k, const double along[3])
{
    const int own = (a ? k / 3 : k) % 3, other = a ? k % 3 : k / 3;
    return along[own] * (across == 1 ? 1 : other == 1 ? 4.0 / 6 : 1.0 / 6);
}

/* On a distorted face the same differences of the horizontal position, x_second and x_mixed, are not zero.
 * Their products with the gradient are subtracted, so that a plane surface has b = 0 on any mesh. */
static FaceStencils stencils_of(const Domain *domain, const Face *face)
{
    static const double first[] = {-1, 0, 1}, second[] = {1, -2, 1};
    const Mesh *mesh = &domain->mesh;
    const int across = mesh->dim - 1, count = element_nodes(across);
    const FacePatch patch = patch_of(mesh, face, mesh->nodes);
    FaceStencils stencils = {.face = face};
    double chord[2][2] = {{0}, {0, across == 1}}, x_second[2][2] = {{0}}, x_mixed[2] = {0};
    for (int k = 0; k < count; k++) {
        stencils.height[k] = patch.x[k][across];
        stencils.mixed[k] = first[k % 3] * first[k / 3] / 4;
        vector_add(across, stencils.mixed[k], patch.x[k], x_mixed);
        for (int a = 0; a < across; a++) {
            vector_add(across, stencil(across, a, k, first), patch.x[k], chord[a]);
            vector_add(across, stencil(across, a, k, second), patch.x[k], x_second[a]);
        }
    }
    const double determinant = chord[0][0] * chord[1][1] - chord[0][1] * chord[1][0];
    stencils.area = fabs(determinant) * patch_point(&patch, count / 2).ring;
    for (int k = 0; k < count; k++) {
        const double difference[] = {stencil(across, 0, k, first),
                                     across == 2 ? stencil(across, 1, k, first) : 0};
        const double gradient[] = {(chord[1][1] * difference[0] - chord[0][1] * difference[1]) / determinant,
                                   (chord[0][0] * difference[1] - chord[1][0] * difference[0]) / determinant};
        stencils.mixed[k] -= vector_dot(across, x_mixed, gradient);
        for (int a = 0; a < across; a++) {
            stencils.gradient[a][k] = gradient[a];
            stencils.second[a][k] = stencil(across, a, k, second) - vector_dot(across, x_second[a], gradient);
        }
    }
    for (int e = 0; e < 2 * across; e++) {
        const int k = count / 2 + (e % 2 ? 1 : -1) * element_nodes(e / 2);
        vector_add(across, e % 2 ? 0.5 : -0.5, chord[e / 2], stencils.half_chord[e]);
        stencils.edge[e] = domain->surface_index[domain->master[mesh_face_node(mesh, face, k)]];
    }
    return stencils;
}

/* Adds the force of an energy whose derivative by the face's heights is `factor` times `weights`. */
static void add_force(Assembly *assembly, const double *rise, const FaceStencils *stencils, double factor,
                      const double *weights)
{
    const Mesh *mesh = &assembly->domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int node = mesh_face_node(mesh, stencils->face, k);
        vector_add(mesh->dim, -factor * weights[k], rise + 3L * assembly->domain->surface_index[node],
                   assembly->matrices.force + (long)node * mesh->dim);
    }
}

/* One term of E. Its difference b approximates d' H s, where H is the Hessian of the height, and d and s are
 * two of the face's half-chords: the same one for a second difference, and one of each coordinate for the
 * mixed one. */
typedef struct {
    const double *weights; /* the stencil of b */
    double coefficient;    /* 2 / 90 or 2 / 18 */
    int neighbours[4]; /* across each edge, as 4 face + its own edge; -1 if there is none or it is not used */
    const double *direction[4]; /* s, when d is the half-chord to that edge */
    int estimates;              /* the divisor in the mean of the neighbours' estimates */
} CurvatureTerm;

/* b* is the mean, over the neighbours, of the estimate
 *
 *     s.(the neighbour's gradient - the face's gradient) |d|^2 / (|d|^2 + |d.e|),
 *
 * where d and e are the two faces' half-chords to their common edge. `excess` is b - b*, and its stencil is
 * `own` on this face and `others` on the neighbours. */
static void add_term(Assembly *assembly, const double *rise, const FaceStencils *all,
                     const FaceStencils *stencils, const CurvatureTerm *term)
{
    const int across = assembly->domain->mesh.dim - 1, count = element_nodes(across);
    double own[MOST_FACE_NODES], others[4][MOST_FACE_NODES] = {{0}}, excess = 0;
    vector_copy(count, term->weights, own);
    for (int e = 0; e < 4; e++) {
        if (term->neighbours[e] < 0)
            continue;
        const FaceStencils *neighbour = &all[term->neighbours[e] / 4];
        const double *half_chord = stencils->half_chord[e],
                     square = vector_dot(across, half_chord, half_chord);
        const double fraction =
            square /
            (square + fabs(vector_dot(across, half_chord, neighbour->half_chord[term->neighbours[e] % 4]))) /
            term->estimates;
        for (int i = 0; i < across; i++) {
            vector_add(count, fraction * term->direction[e][i], stencils->gradient[i], own);
            vector_add(count, -fraction * term->direction[e][i], neighbour->gradient[i], others[e]);
        }
        excess += vector_dot(count, others[e], neighbour->height);
    }
    excess += vector_dot(count, own, stencils->height);
    const double weight =
        fmax(0, -assembly->hydrostatic.gradient[across]) * stencils->area * term->coefficient;
    add_force(assembly, rise, stencils, weight * excess, own);
    add_force(assembly, rise, stencils, -weight * vector_dot(count, term->weights, stencils->height),
              term->weights);
    for (int e = 0; e < 4; e++)
        if (term->neighbours[e] >= 0)
            add_force(assembly, rise, &all[term->neighbours[e] / 4], weight * excess, others[e]);
}

/* The fraction of the mixed difference's weight that needs the correction. The bulk viscosity acts as a
 * pressure of that shape, and carries the rest: the two share it as 2 mu does with beta. */
static double viscous_fraction(const MomentumTerms *terms, double viscosity, double area)
{
    return 1 / (1 + bulk_viscosity(terms, viscosity, sqrt(area)) / (2 * viscosity));
}

/* A second difference uses the neighbours that exist. For the mixed difference a missing neighbour counts as
 * an estimate of zero: the surface's slope normal to a wall does not vary along the wall, so d2h/dxdy = 0
 * there. */
static void add_face_terms(Assembly *assembly, const double *rise, const FaceStencils *all,
                           const FaceStencils *stencils, const int neighbours[4])
{
    const int across = assembly->domain->mesh.dim - 1;
    CurvatureTerm mixed = {.weights = stencils->mixed, .coefficient = 1.0 / 9, .estimates = 4};
    for (int a = 0; a < across; a++) {
        CurvatureTerm second = {
            .weights = stencils->second[a], .coefficient = 1.0 / 45, .neighbours = {-1, -1, -1, -1}};
        for (int e = 2 * a; e < 2 * a + 2; e++) {
            second.neighbours[e] = mixed.neighbours[e] = neighbours[e];
            second.estimates += neighbours[e] >= 0;
            second.direction[e] = stencils->half_chord[e];
            mixed.direction[e] = stencils->half_chord[e ^ 2];
        }
        add_term(assembly, rise, all, stencils, &second);
    }
    if (across == 1)
        return;
    mixed.coefficient *=
        viscous_fraction(&assembly->terms, assembly_viscosity_on(assembly, stencils->face), stencils->area);
    add_term(assembly, rise, all, stencils, &mixed);
}

void assembly_add_curvature_correction(Assembly *assembly, const double *rise)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const int across = mesh->dim - 1;
    FaceStencils *all = RESIZE(FaceStencils, NULL, domain->surface_count);
    /* At an edge's middle node, the sum of 1 + 4 face + edge over the one or two faces that share the edge. A
     * face finds its neighbour by subtracting its own term. */
    int *sharing = NEW(int, domain->surface_count), count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE) {
            all[count] = stencils_of(domain, face);
            for (int e = 0; e < 2 * across; e++)
                sharing[all[count].edge[e]] += 1 + 4 * count + e;
            count++;
        }
    for (int f = 0; f < count; f++) {
        int neighbours[4] = {0};
        for (int e = 0; e < 2 * across; e++)
            neighbours[e] = sharing[all[f].edge[e]] - (1 + 4 * f + e) - 1;
        add_face_terms(assembly, rise, all, &all[f], neighbours);
    }
    free(sharing);
    free(all);
}
