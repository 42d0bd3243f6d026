/* Looks for a cell just outside the middle of each boundary face, where a sound mesh has none. */
#include "rawmesh/gluing.h"

#include "base/union_find.h"
#include "base/vector.h"
#include "mesh/face_projection.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "mesh/pieces.h"
#include "rawmesh/connectivity.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"

/* These are fractions of a cell's width. Points within COINCIDENT of each other are the same. Faces within
 * TOUCHING are two meshes of one curved surface, each with its own error of approximation. */
static const double COINCIDENT = 1e-5, TOUCHING = 0.05;

/* What lies beyond a boundary face. */
typedef struct {
    bool covered;     /* by another cell */
    const Face *face; /* that cell's boundary face which touches this one, or NULL if the cells overlap */
} FaceContact;

/* `first_faces` [cell_count + 1] gives where each cell's faces start in mesh->faces. */
static FaceContact face_contact(const Mesh *mesh, const Locator *locator, const int *first_faces,
                                const Face *face)
{
    /* Two meshes of the very same region have nothing outside their faces, but hold each other's centres. */
    Location location;
    if (locator_holds(locator, mesh_cell_centre(mesh, face->cell), &location) && location.cell != face->cell)
        return (FaceContact){true, NULL};
    Point point;
    face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &point);
    vector_add(3, COINCIDENT * cell_width(mesh, face->cell), point.normal, point.x);
    if (!locator_holds(locator, point.x, &location) || location.cell == face->cell)
        return (FaceContact){false, NULL};
    FaceContact contact = {true, NULL};
    double least = TOUCHING * fmax(cell_width(mesh, face->cell), cell_width(mesh, location.cell));
    for (int f = first_faces[location.cell]; f < first_faces[location.cell + 1]; f++) {
        const double distance = project_on_mesh_face(mesh, &mesh->faces[f], mesh->dim, point.x).distance;
        contact.face = distance < least ? &mesh->faces[f] : contact.face;
        least = fmin(least, distance);
    }
    return contact;
}

/* Returns each boundary face's contact, in an array that the caller frees. The faces are in order of their
 * cells. */
static FaceContact *find_contacts(const Mesh *mesh)
{
    int *first_faces = NEW(int, mesh->cell_count + 1);
    for (int f = 0; f < mesh->face_count; f++)
        first_faces[mesh->faces[f].cell + 1]++;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        first_faces[cell + 1] += first_faces[cell];
    Locator *locator = locator_new(mesh);
    FaceContact *contacts = NEW(FaceContact, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        contacts[f] = face_contact(mesh, locator, first_faces, &mesh->faces[f]);
    locator_free(locator);
    free(first_faces);
    return contacts;
}

static bool is_unlabelled_contact(const Mesh *mesh, const Face *face, const FaceContact *contact)
{
    return contact->face && !sides_is_labelled(mesh, face->side) &&
           !sides_is_labelled(mesh, contact->face->side);
}

/* If every node of one face coincides with a node of the other, joins them in `parents` and returns true. */
static bool join_coincident_nodes(const Mesh *mesh, const Face *face, const Face *other, int *parents)
{
    const int count = element_nodes(mesh->dim - 1);
    const double tolerance = COINCIDENT * cell_width(mesh, face->cell);
    int partners[MOST_FACE_NODES] = {0};
    for (int i = 0; i < count; i++) {
        const double *x = mesh_node(mesh, mesh_face_node(mesh, face, i));
        int j = 0;
        while (j < count &&
               vector_distance(mesh->dim, x, mesh_node(mesh, mesh_face_node(mesh, other, j))) > tolerance)
            j++;
        if (j == count)
            return false;
        partners[i] = mesh_face_node(mesh, other, j);
    }
    for (int i = 0; i < count; i++)
        union_find_join(parents, mesh_face_node(mesh, face, i), partners[i]);
    return true;
}

/* A slit within one piece may be meant as a wall, so only faces of different pieces are joined. The others
 * are refused. */
static bool resolve_contacts(const Mesh *mesh, const FaceContact *contacts, int *parents, bool *joined,
                             Error *error)
{
    for (int f = 0; f < mesh->face_count; f++)
        if (contacts[f].covered && !contacts[f].face)
            return fail_surfaces_overlap(mesh->dim, mesh_face_middle(mesh, &mesh->faces[f]), error);
    int *pieces = mesh_pieces(mesh, NULL);
    bool ok = true;
    for (int f = 0; ok && f < mesh->face_count; f++) {
        const Face *face = &mesh->faces[f], *other = contacts[f].face;
        if (!is_unlabelled_contact(mesh, face, &contacts[f]))
            continue;
        *joined = true;
        ok = (pieces[face->cell] != pieces[other->cell] &&
              join_coincident_nodes(mesh, face, other, parents)) ||
             fail_input(
                 error,
                 "parts of it touch near %s but share no nodes there; join them with BooleanFragments or "
                 "Coherence, or if a thin wall lies between them, put it in a Physical %s",
                 place_name(mesh->dim, mesh_face_middle(mesh, face)).text,
                 mesh->dim == 2 ? "Curve" : "Surface");
    }
    free(pieces);
    return ok;
}

bool glue_pieces(Mesh *mesh, Error *error)
{
    FaceContact *contacts = find_contacts(mesh);
    int *parents = union_find_new(mesh->node_count);
    bool joined = false, ok = resolve_contacts(mesh, contacts, parents, &joined, error);
    if (ok && joined) {
        RawMesh raw = {0};
        raw_mesh_add_nodes(&raw, mesh);
        raw_mesh_add_cells(&raw, mesh);
        for (long i = 0; i < raw.connectivity_size; i++)
            raw.connectivity[i] = union_find_root(parents, raw.connectivity[i]);
        mesh_release(mesh);
        ok = convert_to_q2(&raw, NULL, mesh, error);
        raw_mesh_free(&raw);
    }
    free(parents);
    free(contacts);
    return ok;
}

void find_thin_walls(const Mesh *mesh, bool *thin)
{
    FaceContact *contacts = find_contacts(mesh);
    for (int f = 0; f < mesh->face_count; f++)
        thin[mesh->faces[f].side] |= contacts[f].face != NULL;
    free(contacts);
}
