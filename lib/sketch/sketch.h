/* A mesh as Gmsh would hold it: loose elements of any form and dimension, some with labels. Its nodes are
 * "spots" and its elements "pieces". Every mesh but the wedges passes through one, and so comes out numbered
 * in one way. */
#ifndef FLOTSAM_SKETCH_SKETCH_H
#define FLOTSAM_SKETCH_SKETCH_H

#include "mesh/making.h"
#include "sketch/form.h"

typedef struct {
    double x[3];
} Spot;

typedef struct {
    const Form *form;
    int node_count;
    int side;   /* a line of the sketch's labels, or -1 */
    long first; /* its first entry in `links` */
} Piece;

/* Start from {0}. It owns its arrays, which grow by APPEND. */
typedef struct {
    int spot_count, piece_count;
    long link_count;
    Spot *spots;
    Piece *pieces;
    int *links;  /* each piece's spots, in Gmsh's order */
    Mesh labels; /* only its `sides`, which it owns */
    bool rough;  /* its inner nodes are of our making, and may be moved */
} Sketch;

/* Returns the new spot's index. */
int sketch_spot(Sketch *sketch, int dim, const double *x);
/* `spots` [count] are in Gmsh's order. */
void sketch_piece(Sketch *sketch, const Form *form, const int *spots, int count, int side);
/* A complete line, quadrangle or hexahedron whose spots are in the order of fem/element.h. */
void sketch_tensor(Sketch *sketch, int dim, const int *spots, int side);
void sketch_map(const Sketch *sketch, const Piece *piece, FormMap *map);
/* To an empty sketch, so that its first spots are the mesh's nodes. */
void sketch_add_nodes(Sketch *sketch, const Mesh *mesh);
/* The mesh's cells, faces and labels, to a sketch that was begun so. */
void sketch_add_cells(Sketch *sketch, const Mesh *mesh);
/* If some of the highest pieces are in physical groups, drops the others, as Gmsh does when it saves. */
void sketch_drop_ungrouped(Sketch *sketch);
/* Drops the spots that no piece has. */
void sketch_drop_strays(Sketch *sketch);
void sketch_free(Sketch *sketch);

/* That of its highest piece. */
int sketch_dim(const Sketch *sketch);
/* Whether its highest pieces are all quadrangles or all hexahedra. */
bool sketch_is_tensor(const Sketch *sketch);

#endif
