/* A mesh as Gmsh would hold it: loose elements of any form and dimension, some with labels. Its nodes are
 * "spots" and its elements "pieces". Every mesh but the wedges passes through one, and so comes out numbered
 * in one way. */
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
    int side;    /* a line of the sketch's labels, or -1 */
    long offset; /* its first entry in `links` */
} RawElement;

/* Start from {0}. It owns its arrays, which grow by APPEND. */
typedef struct {
    int node_count, element_count;
    long connectivity_size;
    RawNode *nodes;
    RawElement *elements;
    int *connectivity;    /* each piece's spots, in Gmsh's order */
    Mesh labels;          /* only its `sides`, which it owns */
    bool needs_smoothing; /* its inner nodes are of our making, and may be moved */
} RawMesh;

/* Returns the new spot's index. */
int raw_mesh_add_node(RawMesh *raw, int dim, const double *x);
/* `spots` [count] are in Gmsh's order. */
void raw_mesh_add_element(RawMesh *raw, const ElementType *form, const int *spots, int count, int side);
/* A complete line, quadrangle or hexahedron whose spots are in the order of fem/element.h. */
void raw_mesh_add_tensor_element(RawMesh *raw, int dim, const int *spots, int side);
void raw_mesh_element_map(const RawMesh *raw, const RawElement *piece, ElementMap *map);
/* To an empty sketch, so that its first spots are the mesh's nodes. */
void raw_mesh_add_nodes(RawMesh *raw, const Mesh *mesh);
/* The mesh's cells, faces and labels, to a sketch that was begun so. */
void raw_mesh_add_cells(RawMesh *raw, const Mesh *mesh);
/* If some of the highest pieces are in physical groups, drops the others, as Gmsh does when it saves. */
void raw_mesh_drop_ungrouped(RawMesh *raw);
/* Drops the spots that no piece has. */
void raw_mesh_drop_unused_nodes(RawMesh *raw);
void raw_mesh_free(RawMesh *raw);

/* That of its highest piece. */
int raw_mesh_dim(const RawMesh *raw);
/* Whether its highest pieces are all quadrangles or all hexahedra. */
bool raw_mesh_is_tensor(const RawMesh *raw);

#endif
