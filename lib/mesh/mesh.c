/* Finds and checks a mesh's nodes, cells, boundary faces and side labels in a frame, stores them there, and
 * looks up the labels. */
#include "mesh/mesh.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "frame/arrays.h"

#include <limits.h>
#include <string.h>

_Static_assert(sizeof(Face) == 3 * sizeof(int), "a Face is a row of mesh.faces");

static bool indices_in_range(const Mesh *mesh)
{
    const long count = (long)mesh->cell_count * element_nodes(mesh->dim);
    unsigned out_of_range = 0;
    for (long i = 0; i < count; i++)
        out_of_range |= (unsigned)mesh->cells[i] >= (unsigned)mesh->node_count;
    bool valid = !out_of_range;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        valid &= face->cell >= 0 && face->cell < mesh->cell_count && face->face >= 0 &&
                 face->face < 2 * mesh->dim && face->side >= 0 && face->side < mesh->side_count;
    return valid;
}

bool mesh_view(Mesh *mesh, const Frame *frame, Error *error)
{
    *mesh = (Mesh){.axis = NO_AXIS};
    if (!(mesh->nodes = frame_reals(frame, FRAME_MESH_NODES, EXTENT(ANY_SIZE, ANY_SIZE), error)))
        return false;
    const long dim = frame_size(frame, FRAME_MESH_NODES, 1), nodes = frame_size(frame, FRAME_MESH_NODES, 0);
    const long cells = frame_size(frame, FRAME_MESH_CELLS, 0), faces = frame_size(frame, FRAME_MESH_FACES, 0);
    if (dim < 2 || dim > 3 || nodes > INT_MAX / 8 || cells < 1 || cells > nodes || faces > 6 * cells)
        return fail_input(error, "the frame's mesh has an impossible size; make the frame again");
    mesh->dim = (int)dim;
    mesh->node_count = (int)nodes;
    mesh->cell_count = (int)cells;
    mesh->face_count = (int)faces;
    if (!(mesh->cells =
              frame_integers(frame, FRAME_MESH_CELLS, EXTENT(cells, element_nodes(mesh->dim)), error)) ||
        !(mesh->faces = (Face *)frame_integers(frame, FRAME_MESH_FACES, EXTENT(faces, 3), error)) ||
        !(mesh->sides = frame_text(frame, FRAME_MESH_SIDES, error)))
        return false;
    for (const char *c = mesh->sides; *c; c++)
        mesh->side_count += *c == '\n';
    if (!indices_in_range(mesh))
        return fail_input(error,
                          "the frame's mesh names a node, cell or side that it lacks; indices count from 0");
    if (!vector_finite(nodes * dim, mesh->nodes))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "a node of the frame's mesh is at NaN or infinity; check the stage that moved it");
    return true;
}

void mesh_store(const Mesh *mesh, Frame *frame)
{
    frame_put_reals(frame, FRAME_MESH_NODES, EXTENT(mesh->node_count, mesh->dim), mesh->nodes);
    frame_put_integers(frame, FRAME_MESH_CELLS, EXTENT(mesh->cell_count, element_nodes(mesh->dim)),
                       mesh->cells);
    frame_put(frame, FRAME_MESH_FACES, ARRAY_INTEGER, EXTENT(mesh->face_count, 3), mesh->faces);
    frame_put_text(frame, FRAME_MESH_SIDES, mesh->sides);
}

bool mesh_side_has_label(const Mesh *mesh, int side, const char *label)
{
    const size_t wanted = strlen(label);
    for (const char *word = mesh->sides; *word && side >= 0;) {
        const size_t length = strcspn(word, "\t\n");
        if (side == 0 && length == wanted && strncmp(word, label, length) == 0)
            return true;
        side -= word[length] == '\n';
        word += length + (word[length] != 0);
    }
    return false;
}

/* Splits `copy`, a copy of Mesh.sides, in place. Fills `labels` with the distinct ones and returns their
 * count. */
static int list_labels(char *copy, const char **labels)
{
    int count = 0;
    char *rest = NULL;
    for (const char *word = strtok_r(copy, "\t\n", &rest); word; word = strtok_r(NULL, "\t\n", &rest)) {
        int i = 0;
        while (i < count && strcmp(labels[i], word) != 0)
            i++;
        if (i == count)
            labels[count++] = word;
    }
    return count;
}

static bool is_number(const char *label)
{
    return !label[strspn(label, "0123456789")];
}

bool mesh_require_label(const Mesh *mesh, const char *label, Error *error)
{
    Mesh rest = {.sides = mesh->sides};
    for (int side = 0; side < mesh->side_count; side++, rest.sides = strchr(rest.sides, '\n') + 1)
        if (mesh_side_has_label(&rest, 0, label))
            return true;
    char *copy = text_format("%s", mesh->sides);
    const char **labels = NEW(const char *, strlen(copy));
    const int count = list_labels(copy, labels);
    Text list = {0};
    text_append(&list, "%s", count ? "Its sides are" : "It has no named or numbered sides");
    int names = 0;
    for (int i = 0; i < count; i++) {
        const bool alias =
            is_number(labels[i]) && labels[i] > copy && mesh->sides[labels[i] - copy - 1] == '\t';
        text_append(&list, alias ? " (%s)" : i ? ", %s" : " %s", labels[i]);
        if (!is_number(labels[i]))
            labels[names++] = labels[i];
    }
    if (names)
        text_append(&list, "; the nearest name is '%s'", labels[text_nearest(label, labels, names)]);
    note_input(error,
               "the mesh has no side '%s'. %.1400s. To name a side in Gmsh, add Physical %s(\"%s\") = {...}; "
               "to the .geo, with a Physical %s for the fluid, and mesh it again",
               label, list.data, mesh->dim == 2 ? "Curve" : "Surface", label,
               mesh->dim == 2 ? "Surface" : "Volume");
    free(list.data);
    free(labels);
    free(copy);
    return false;
}
