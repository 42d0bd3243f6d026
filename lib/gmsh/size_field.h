/* The size that cells should have at each point: the least of `far`, and of each source's size plus its
 * growth times the distance to it. */
#ifndef FLOTSAM_GMSH_SIZE_FIELD_H
#define FLOTSAM_GMSH_SIZE_FIELD_H

#include "mesh/mesh.h"

/* The most that a cell is larger than its neighbour, as a share of its size. */
#define MAX_SIZE_GROWTH 0.3
/* Tetrahedra whose edges are so many times a size are split into as many cells as a grid of that size has. */
#define TETRAHEDRON_SIZE_RATIO 2.6

typedef struct {
    double x[3], size, growth;
} SizeSource;

/* Start from {.far = size}. */
typedef struct {
    double far;
    int count;
    SizeSource *sources;
    struct SizeTreeNode *tree; /* [count] */
} SizeField;

/* One that could never be the least is left out. */
void size_field_add(SizeField *sizes, int dim, const double *x, double size, double growth);
/* Call it after adding, before size_field_at. */
void size_field_build_tree(SizeField *sizes);
double size_field_at(const SizeField *sizes, const double x[3]);
void size_field_free(SizeField *sizes);

/* The growth away from a body that has so many cells round it. It falls as they grow in number, so that the
 * mesh between the body and `far` converges with them. */
double size_field_growth(double cells);

/* For each cell, its centre and the mean size of the cells round it: [cell_count][dim + 1]. The caller frees
 * it. */
double *size_field_of_cells(const Mesh *mesh);

/* To and from a request to Gmsh. What comes back is indexed. */
void size_field_store(const SizeField *sizes, Frame *frame);
SizeField size_field_load(const Frame *frame);

#endif
