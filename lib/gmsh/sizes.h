/* The size that cells should have at each point: the least of `far`, and of each source's size plus its
 * growth times the distance to it. */
#ifndef FLOTSAM_GMSH_SIZES_H
#define FLOTSAM_GMSH_SIZES_H

#include "mesh/mesh.h"

/* The most that a cell is larger than its neighbour, as a share of its size. */
#define STEEPEST_GROWTH 0.3
/* Tetrahedra whose edges are so many times a size are split into as many cells as a grid of that size has. */
#define TETRAHEDRON_CELLS 2.6

typedef struct {
    double x[3], size, growth;
} Source;

/* Start from {.far = size}. */
typedef struct {
    double far;
    int count;
    Source *sources;
    struct Branch *tree; /* [count] */
} Sizes;

/* One that could never be the least is left out. */
void sizes_add(Sizes *sizes, int dim, const double *x, double size, double growth);
/* Call it after adding, before sizes_at. */
void sizes_index(Sizes *sizes);
double sizes_at(const Sizes *sizes, const double x[3]);
void sizes_free(Sizes *sizes);

/* The growth away from a body that has so many cells round it. It falls as they grow in number, so that the
 * mesh between the body and `far` converges with them. */
double sizes_growth(double cells);

/* For each cell, its centre and the mean size of the cells round it: [cell_count][dim + 1]. The caller frees
 * it. */
double *sizes_of_cells(const Mesh *mesh);

/* To and from a request to Gmsh. What comes back is indexed. */
void sizes_store(const Sizes *sizes, Frame *frame);
Sizes sizes_load(const Frame *frame);

#endif
