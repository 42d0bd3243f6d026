/* Finds the families by union-find over the old and the new pieces, each of which is named by its least cell. */
#include "tracking/volume_return.h"

#include "base/union_find.h"
#include "base/vector.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"
#include "mesh/pieces.h"
#include "tracking/triangle_mesh.h"

enum { MOST_HALVINGS = 3 };

/* The furthest that a node is moved, as a fraction of the edges beside it. */
static const double LARGEST_SHIFT = 0.05;

/* Adds the flux of x / 2, or with an axis of x / 3, through each face to volumes[the piece of its cell]. */
static void add_piece_volumes(const Mesh *mesh, const int *pieces, double *volumes)
{
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < 3; q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            volumes[pieces[face->cell]] += vector_dot(2, point.x, point.area) * point.ring / (mesh->axis == NO_AXIS ? 2 : 3);
        }
    }
}

/* The volume that each new piece is to gain: [cell_count]. The caller frees it. */
static double *find_gains(const Mesh *old, const Location *locations, const Mesh *mesh, const int *pieces)
{
    const int count = mesh->cell_count, all = count + old->cell_count;
    int *old_pieces = mesh_pieces(old, NULL), *families = union_find_new(all), *heirs = NEW(int, count), largest = 0;
    double *volumes = NEW(double, all), *gains = NEW(double, count);
    add_piece_volumes(mesh, pieces, volumes);
    add_piece_volumes(old, old_pieces, volumes + count);
    for (int cell = 0; cell < count; cell++) {
        union_find_join(families, pieces[cell], count + old_pieces[locations[mesh_cell(mesh, cell)[4]].cell]);
        heirs[cell] = cell;
    }
    for (int piece = 0; piece < count; piece++) {
        int *heir = &heirs[union_find_root(families, piece)];
        *heir = volumes[piece] > volumes[*heir] ? piece : *heir;
        largest = volumes[piece] > volumes[largest] ? piece : largest;
    }
    for (int piece = 0; piece < all; piece++) {
        const int family = union_find_root(families, piece);
        gains[family < count ? heirs[family] : largest] += piece < count ? -volumes[piece] : volumes[piece];
    }
    free(old_pieces);
    free(families);
    free(heirs);
    free(volumes);
    return gains;
}

static bool is_free_edge(const Domain *domain, const int *fixed, int e)
{
    return domain_role(domain, edge_face(&domain->mesh, e))->type == BOUNDARY_SURFACE &&
           !(fixed && fixed[domain->surface_index[edge_node(&domain->mesh, e, 2)]]);
}

static Vec2 edge_chord(const Mesh *mesh, int e)
{
    return vec2_minus(edge_position(mesh, e, LAST_EDGE_NODE), edge_position(mesh, e, 0));
}

/* The displacement of each node [node_count][2] for a shift of one edge's length. A vertex takes the shorter of
 * its two edges. A contact point stays where it is. */
static double *unit_shift(const Domain *domain, const int *fixed)
{
    const Mesh *mesh = &domain->mesh;
    double *shift = NEW(double, 2L * mesh->node_count);
    for (int e = 0; e < edge_count(mesh); e++) {
        const int next = edge_node(mesh, e, LAST_EDGE_NODE);
        const Vec2 in = edge_chord(mesh, e), out = edge_chord(mesh, next);
        if (is_free_edge(domain, fixed, e) && is_free_edge(domain, fixed, next))
            vec2_put(vec2_times(fmin(vec2_norm(in), vec2_norm(out)) / 2,
                                vec2_right(vec2_add(vec2_unit(in), 1, vec2_unit(out)))),
                     shift + 2L * next);
    }
    for (int e = 0; e < edge_count(mesh); e++)
        for (int k = 1; k < LAST_EDGE_NODE; k++)
            vec2_put(vec2_between(vec2_at(shift + 2L * e), vec2_at(shift + 2L * edge_node(mesh, e, LAST_EDGE_NODE)), k / 4.0),
                     shift + 2L * edge_node(mesh, e, k));
    return shift;
}

/* Scales each piece's unit shift to give its gain. */
static void scale_shift(const Mesh *mesh, const int *pieces, const double *gains, double *shift)
{
    double *swept = NEW(double, mesh->cell_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const FacePatch patch = patch_of(mesh, face, mesh->nodes), moved = patch_of(mesh, face, shift);
        for (int q = 0; q < 3; q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            double value[3];
            patch_value(&moved, point.basis->value, value);
            swept[pieces[face->cell]] += vector_dot(2, value, point.area) * point.ring;
        }
    }
    for (int e = 0; e < edge_count(mesh); e++) {
        const int piece = pieces[edge_face(mesh, e)->cell];
        const double factor = swept[piece] > 0 ? fmin(fmax(gains[piece] / swept[piece], -LARGEST_SHIFT), LARGEST_SHIFT) : 0;
        for (int k = 0; k < LAST_EDGE_NODE; k++)
            vector_scale(2, factor, shift + 2L * edge_node(mesh, e, k));
    }
    free(swept);
}

/* Whether no triangle has lost half of its quality. */
static bool keeps_quality(const Mesh *mesh, const Mesh *moved)
{
    bool kept = true;
    for (int e = 0; kept && e < edge_count(mesh); e++)
        kept = triangle_quality(moved, edge_face(mesh, e)->cell / 3) > triangle_quality(mesh, edge_face(mesh, e)->cell / 3) / 2;
    Error unused;
    return kept && mesh_check_cells(moved, &unused);
}

void volume_return(const Mesh *old, const Location *locations, const Domain *domain, const int *fixed, int levels,
                   double *past_nodes)
{
    const Mesh *mesh = &domain->mesh;
    const long size = 2L * mesh->node_count;
    int *pieces = mesh_pieces(mesh, NULL);
    double *gains = find_gains(old, locations, mesh, pieces), *shift = unit_shift(domain, fixed);
    scale_shift(mesh, pieces, gains, shift);
    Mesh moved = *mesh;
    moved.nodes = NEW(double, size);
    bool ok = false;
    for (int halvings = 0; !ok && halvings <= MOST_HALVINGS; halvings++) {
        vector_copy(size, mesh->nodes, moved.nodes);
        vector_add(size, ldexp(1, -halvings), shift, moved.nodes);
        triangle_mesh_fill(&moved);
        ok = keeps_quality(mesh, &moved);
    }
    for (long k = 0; ok && k < levels; k++)
        for (long i = 0; i < size; i++)
            past_nodes[k * size + i] = moved.nodes[i] + (past_nodes[k * size + i] - mesh->nodes[i]);
    if (ok)
        vector_copy(size, moved.nodes, mesh->nodes);
    free(moved.nodes);
    free(pieces);
    free(gains);
    free(shift);
}
