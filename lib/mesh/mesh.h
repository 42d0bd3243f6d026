/* A mesh of curved quadratic cells, with its boundary divided into named sides. */
#ifndef FLOTSAM_MESH_MESH_H
#define FLOTSAM_MESH_MESH_H

#include "case/case.h"
#include "fem/element.h"
#include "frame/frame.h"

typedef struct {
    int cell;
    int face; /* of that cell, as fem/element.h numbers them */
    int side;
} Face;

/* A Mesh is a view: its arrays belong to the frame that mesh_view was given, or to whoever built them
 * (see making.h). */
typedef struct {
    int dim;
    int axis; /* of symmetry, or NO_AXIS */
    int node_count, cell_count, face_count, side_count;
    double *nodes;     /* [node_count][dim] */
    int *cells;        /* [cell_count][element_nodes(dim)], with a positive Jacobian */
    Face *faces;       /* every face of the boundary, once */
    const char *sides; /* a line for each side: its labels (names and numbers), parted by tabs. A side may
                          have none, and two may share one, as Gmsh's physical groups may overlap. */
} Mesh;

/* Checks the arrays' shapes and indices. The axis is NO_AXIS; a Domain sets it. */
bool mesh_view(Mesh *mesh, const Frame *frame, Error *error);
/* Copies the mesh into the frame. It must not be a view of that frame. */
void mesh_store(const Mesh *mesh, Frame *frame);

bool mesh_side_has_label(const Mesh *mesh, int side, const char *label);
/* Fails if no side has the label, listing those that there are and saying how to name one in Gmsh. */
bool mesh_require_label(const Mesh *mesh, const char *label, Error *error);

static inline const int *mesh_cell(const Mesh *mesh, int cell)
{
    return mesh->cells + (long)cell * element_nodes(mesh->dim);
}

static inline double *mesh_node(const Mesh *mesh, int node)
{
    return mesh->nodes + (long)node * mesh->dim;
}

/* Node `index` of a face, of element_nodes(dim - 1). */
static inline int mesh_face_node(const Mesh *mesh, const Face *face, int index)
{
    return mesh_cell(mesh, face->cell)[element_face_node(face->face, index)];
}

/* Whether the face's own order gives a normal that points into its cell. */
static inline bool face_is_mirrored(const Face *face)
{
    return face->face % 2 == face->face / 2 % 2;
}

/* As mesh_face_node, in the order whose normal points outward: in a plane, with the fluid on the left. */
static inline int mesh_outward_node(const Mesh *mesh, const Face *face, int index)
{
    return mesh_face_node(mesh, face, face_is_mirrored(face) ? index + 2 - 2 * (index % 3) : index);
}

/* Where the node is that lies in the middle of a cell, or of a face. */
static inline const double *mesh_cell_centre(const Mesh *mesh, int cell)
{
    return mesh_node(mesh, mesh_cell(mesh, cell)[element_nodes(mesh->dim) / 2]);
}

static inline const double *mesh_face_middle(const Mesh *mesh, const Face *face)
{
    return mesh_node(mesh, mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2));
}

#endif
