/* A mesh of isoparametric Q2 cells (9-node quadrilaterals or 27-node hexahedra), whose boundary is divided
 * into named sides. Its arrays usually lie in a frame (frame/frame.h), the set of named arrays that the
 * solver's stages pass to one another. */
#ifndef FLOTSAM_MESH_MESH_H
#define FLOTSAM_MESH_MESH_H

#include "case/case.h"
#include "fem/element.h"
#include "frame/frame.h"

/* A face of the boundary. */
typedef struct {
    int cell;
    int face; /* of that cell, as fem/element.h numbers them */
    int side;
} Face;

/* A Mesh is a view. Its arrays belong to the frame that was given to mesh_view, or else to whoever built
 * them. */
typedef struct {
    int dim;
    int axis; /* of symmetry, or NO_AXIS */
    int node_count, cell_count, face_count, side_count;
    double *nodes; /* [node_count][dim] */
    int *cells;    /* [cell_count][element_nodes(dim)], with a positive Jacobian */
    Face *faces;   /* every face of the boundary, once */
    /* A line for each side, with its labels (names and numbers) separated by tabs. A side may have no label,
     * and two sides may share one, because Gmsh's physical groups may overlap. */
    const char *sides;
} Mesh;

/* Points the mesh at the frame's arrays, and checks their shapes and indices. The axis is left as NO_AXIS,
 * for a Domain to set. */
bool mesh_view(Mesh *mesh, const Frame *frame, Error *error);
/* Copies the mesh into the frame. The mesh must not be a view of that same frame. */
void mesh_store(const Mesh *mesh, Frame *frame);

bool mesh_side_has_label(const Mesh *mesh, int side, const char *label);
/* Fails if no side has the label. The message lists the mesh's labels, and says how to name a side in
 * Gmsh. */
bool mesh_require_label(const Mesh *mesh, const char *label, Error *error);

static inline const int *mesh_cell(const Mesh *mesh, int cell)
{
    return mesh->cells + (long)cell * element_nodes(mesh->dim);
}

static inline double *mesh_node(const Mesh *mesh, int node)
{
    return mesh->nodes + (long)node * mesh->dim;
}

/* The mesh's number for node `index` of a face, which has element_nodes(dim - 1) nodes. */
static inline int mesh_face_node(const Mesh *mesh, const Face *face, int index)
{
    return mesh_cell(mesh, face->cell)[element_face_node(face->face, index)];
}

/* Whether the order of mesh_face_node gives a normal that points into the face's cell. */
static inline bool face_is_mirrored(const Face *face)
{
    return face->face % 2 == face->face / 2 % 2;
}

/* Like mesh_face_node, but in the order whose normal points outward. In 2D the fluid is then on the left. */
static inline int mesh_outward_node(const Mesh *mesh, const Face *face, int index)
{
    return mesh_face_node(mesh, face, face_is_mirrored(face) ? index + 2 - 2 * (index % 3) : index);
}

/* The position of the centre node of a cell, or of a face. */
static inline const double *mesh_cell_centre(const Mesh *mesh, int cell)
{
    return mesh_node(mesh, mesh_cell(mesh, cell)[element_nodes(mesh->dim) / 2]);
}

static inline const double *mesh_face_middle(const Mesh *mesh, const Face *face)
{
    return mesh_node(mesh, mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2));
}

#endif
