/* Pairs the faces of a set of periodic sides among themselves. The sets that are tried are each side alone,
 * then each two sides, and last all that remain. Faces are sorted along a line, an order which a translation
 * keeps. So the first face with some normal and the first with the opposite normal give the translation.
 * Nodes are merged by union-find, so that a corner may have several partners. */
#include "domain/periodic.h"

#include "base/union_find.h"
#include "base/vector.h"
#include "mesh/geometry.h"

/* Faces are sorted by their component along this direction, to which no side is likely to be perpendicular.
 */
static const double SORT_DIRECTION[3] = {0.7548776662466927, 0.5698402909980532, 0.3247179572447460};
/* Two faces are opposite if the sum of their unit normals is shorter than this. */
static const double OPPOSITE_NORMALS = 1e-2;

typedef struct {
    const Face *face;
    const BoundarySection *section;
    double key, middle[3], normal[3];
    int partner;                        /* the index of the face that it repeats, or -1 */
    int partner_nodes[MOST_FACE_NODES]; /* the node of that face which each of its own repeats */
    bool chosen; /* it is in the set that is being tried, and is not the second of a pair */
} PeriodicFace;

typedef struct {
    const Mesh *mesh;
    double tolerance;    /* on the distance between matching nodes */
    PeriodicFace *faces; /* [count], sorted by key */
    int count;
} PeriodicFaces;

static int by_key(const void *a, const void *b)
{
    const double first = ((const PeriodicFace *)a)->key, second = ((const PeriodicFace *)b)->key;
    return (first > second) - (first < second);
}

/* The caller frees the list. */
static PeriodicFaces sorted_faces(const Mesh *mesh, const BoundarySection *const *sections)
{
    double low[3], high[3];
    PeriodicFaces all = {mesh, 1e-7 * mesh_bounds(mesh, low, high), NEW(PeriodicFace, mesh->face_count), 0};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!sections[face->side] || sections[face->side]->type != BOUNDARY_PERIODIC)
            continue;
        PeriodicFace *own = &all.faces[all.count++];
        *own = (PeriodicFace){.face = face, .section = sections[face->side], .partner = -1};
        Point point;
        face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &point);
        vector_copy(3, point.normal, own->normal);
        vector_pad(mesh->dim, mesh_face_middle(mesh, face), own->middle);
        own->key = vector_dot(3, SORT_DIRECTION, own->middle);
    }
    qsort(all.faces, (size_t)all.count, sizeof *all.faces, by_key);
    return all;
}

static bool is_available(const PeriodicFace *face)
{
    return face->chosen && face->partner < 0;
}

static bool are_opposite(const PeriodicFace *a, const PeriodicFace *b)
{
    return 2 + 2 * vector_dot(3, a->normal, b->normal) < OPPOSITE_NORMALS * OPPOSITE_NORMALS;
}

/* Whether the translation takes each node of `from` to a node of `to`. Sets from->partner_nodes. */
static bool match_nodes(const PeriodicFaces *all, PeriodicFace *from, const PeriodicFace *to,
                        const double translation[3])
{
    const Mesh *mesh = all->mesh;
    const int count = element_nodes(mesh->dim - 1);
    for (int i = 0; i < count; i++) {
        double x[3], least = INFINITY;
        vector_pad(mesh->dim, mesh_node(mesh, mesh_face_node(mesh, from->face, i)), x);
        vector_add(3, 1, translation, x);
        for (int j = 0; j < count; j++) {
            const int node = mesh_face_node(mesh, to->face, j);
            double other[3];
            vector_pad(mesh->dim, mesh_node(mesh, node), other);
            const double distance = vector_distance(3, x, other);
            from->partner_nodes[i] = distance < least ? node : from->partner_nodes[i];
            least = fmin(least, distance);
        }
        if (least > all->tolerance)
            return false;
    }
    return true;
}

/* Pairs every available face that the translation takes to another. Returns how many pairs it made, and sets
 * `period` to their mean translation. */
static int pair_by_translation(PeriodicFaces *all, const double translation[3], double period[3])
{
    const double shift = vector_dot(3, SORT_DIRECTION, translation);
    int pairs = 0;
    vector_zero(3, period);
    for (int i = 0, first = 0; i < all->count; i++) {
        PeriodicFace *from = &all->faces[i];
        while (first < all->count && all->faces[first].key < from->key + shift - all->tolerance)
            first++;
        for (int j = first;
             j < all->count && is_available(from) && all->faces[j].key <= from->key + shift + all->tolerance;
             j++) {
            PeriodicFace *to = &all->faces[j];
            if (!is_available(to) || vector_dot(3, from->normal, to->normal) > 0 ||
                !match_nodes(all, from, to, translation))
                continue;
            from->partner = j;
            to->partner = i;
            to->chosen = false;
            for (int a = 0; a < 3; a++)
                period[a] += to->middle[a] - from->middle[a];
            pairs++;
        }
    }
    for (int a = 0; a < 3 && pairs; a++)
        period[a] /= pairs;
    return pairs;
}

/* Sides that are named in several parts give the same period again, which is listed only once. */
static void add_period(PeriodicPairing *pairing, const double period[3], double tolerance)
{
    for (int p = 0; p < pairing->period_count; p++)
        if (vector_distance(3, pairing->periods[p], period) <= tolerance)
            return;
    if (pairing->period_count < 3)
        vector_copy(3, period, pairing->periods[pairing->period_count++]);
}

/* Pairs all the chosen faces, and adds their periods. Returns NULL, or else a face that has no partner. */
static const PeriodicFace *pair_chosen(PeriodicFaces *all, PeriodicPairing *pairing)
{
    PeriodicFace *const end = all->faces + all->count;
    for (const PeriodicFace *from = all->faces; from < end; from++) {
        if (!is_available(from))
            continue;
        const PeriodicFace *to = from + 1;
        while (to < end && !(is_available(to) && are_opposite(from, to)))
            to++;
        if (to == end)
            return from;
        double translation[3], period[3];
        for (int a = 0; a < 3; a++)
            translation[a] = to->middle[a] - from->middle[a];
        if (vector_norm(3, translation) <= all->tolerance || !pair_by_translation(all, translation, period) ||
            is_available(from))
            return from;
        add_period(pairing, period, all->tolerance);
    }
    return NULL;
}

/* Tries the unpaired faces of two sections, which may be the same, or of every section if they are NULL. If
 * all of these faces have partners, merges their nodes and returns NULL. Otherwise changes nothing, and
 * returns a face that has none. */
static const PeriodicFace *pair_sections(PeriodicFaces *all, const BoundarySection *first,
                                         const BoundarySection *second, PeriodicPairing *pairing)
{
    const Mesh *mesh = all->mesh;
    PeriodicFace *const end = all->faces + all->count;
    for (PeriodicFace *face = all->faces; face < end; face++)
        face->chosen = face->partner < 0 && (!first || face->section == first || face->section == second);
    const int period_count = pairing->period_count;
    const PeriodicFace *alone = pair_chosen(all, pairing);
    for (PeriodicFace *face = all->faces; face < end; face++) {
        if (!face->chosen || face->partner < 0)
            continue;
        for (int i = 0; i < element_nodes(mesh->dim - 1) && !alone; i++)
            union_find_join(pairing->master, mesh_face_node(mesh, face->face, i), face->partner_nodes[i]);
        if (alone) {
            all->faces[face->partner].partner = -1;
            face->partner = -1;
        }
    }
    pairing->period_count = alone ? period_count : pairing->period_count;
    return alone;
}

bool periodic_pair(const Case *setup, const Mesh *mesh, const BoundarySection *const *sections,
                   PeriodicPairing *pairing, Error *error)
{
    for (int node = 0; node < mesh->node_count; node++)
        pairing->master[node] = node;
    pairing->period_count = 0;
    PeriodicFaces all = sorted_faces(mesh, sections);
    const BoundarySection *const boundaries = setup->boundaries;
    for (int i = 0; i < setup->boundary_count; i++)
        pair_sections(&all, &boundaries[i], &boundaries[i], pairing);
    for (int i = 0; i < setup->boundary_count; i++)
        for (int j = i + 1; j < setup->boundary_count && boundaries[i].type == BOUNDARY_PERIODIC; j++)
            pair_sections(&all, &boundaries[i], &boundaries[j], pairing);
    const PeriodicFace *alone = pair_sections(&all, NULL, NULL, pairing);
    if (alone)
        note_input(error,
                   "%s: the periodic side '%s' has no partner: no other periodic face has the same nodes as "
                   "that at %s "
                   "after a translation. Make both sides periodic; in Gmsh, mesh them with Periodic",
                   alone->section->origin, alone->section->name, place_name(mesh->dim, alone->middle).text);
    for (int node = 0; node < mesh->node_count; node++)
        pairing->master[node] = union_find_root(pairing->master, node);
    const bool ok = !alone;
    free(all.faces);
    return ok;
}
