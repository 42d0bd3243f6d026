/* A raw mesh is a mesh as Gmsh holds it: a list of nodes, and a list of elements of any type and dimension,
 * some of which carry labels. Every mesh except the wedge mesh is first built in this form and then converted
 * by q2_conversion.h, so all are numbered in the same way. */
#ifndef FLOTSAM_RAWMESH_RAW_MESH_H
#define FLOTSAM_RAWMESH_RAW_MESH_H

#include "mesh/owned_mesh.h"
#include "rawmesh/element_type.h"

typedef struct {
    double x[3];
} RawNode;

typedef struct {
    const ElementType *type;
    int node_count;
    int side;    /* the element's side in RawMesh.labels, or -1 */
    long offset; /* where its nodes start in RawMesh.connectivity */
    int entity;  /* the tag of the curve, surface or volume of Gmsh's model that it meshes, or 0 */
} RawElement;

/* Initialise to {0}. A raw mesh owns its arrays, which grow by APPEND. */
typedef struct {
    int node_count, element_count;
    long connectivity_size;
    RawNode *nodes;       /* [node_count] */
    RawElement *elements; /* [element_count] */
    int *connectivity;    /* [connectivity_size]: each element's nodes, in Gmsh's order */
    Mesh labels;          /* holds only the sides' labels */
    bool needs_smoothing; /* the user did not place the interior nodes, so smoothing may move them */
} RawMesh;

/* Returns the new node's index. */
int raw_mesh_add_node(RawMesh *raw, int dim, const double *x);
/* `nodes` [count] are in Gmsh's order. */
void raw_mesh_add_element(RawMesh *raw, const ElementType *type, const int *nodes, int count, int side);
/* Adds a complete quadratic line, quadrangle or hexahedron, whose nodes are in the order of fem/element.h. */
void raw_mesh_add_tensor_element(RawMesh *raw, int dim, const int *nodes, int side);
/* Sets up the element's isoparametric map. */
void raw_mesh_element_map(const RawMesh *raw, const RawElement *element, ElementMap *map);
/* Adds a mesh's nodes. The raw mesh must be empty, so that the nodes keep their numbers. */
void raw_mesh_add_nodes(RawMesh *raw, const Mesh *mesh);
/* Adds the mesh's cells, boundary faces and labels, after raw_mesh_add_nodes has added its nodes. */
void raw_mesh_add_cells(RawMesh *raw, const Mesh *mesh);
/* If some elements of the highest dimension are in physical groups, drops the others of that dimension, as
 * Gmsh does when it saves. */
void raw_mesh_drop_ungrouped(RawMesh *raw);
/* Drops the nodes that are not in `connectivity`, and renumbers the rest. */
void raw_mesh_drop_unused_nodes(RawMesh *raw);
void raw_mesh_free(RawMesh *raw);

/* The highest dimension of any element. */
int raw_mesh_dim(const RawMesh *raw);
/* Whether the elements of the highest dimension are all quadrangles or all hexahedra. */
bool raw_mesh_is_tensor(const RawMesh *raw);

#endif
