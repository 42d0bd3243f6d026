/* A mesh size field, defined by point sources. The size of cell that is wanted at x is
 *
 *     h(x) = min(far, min over sources of (size + growth |x - source|)).
 *
 * `far` is the size far from every source. A k-d tree of the sources makes the field fast to evaluate. The
 * sizes of an existing mesh can also be measured here, to serve as sources. */
#ifndef FLOTSAM_GMSH_SIZE_FIELD_H
#define FLOTSAM_GMSH_SIZE_FIELD_H

#include "mesh/mesh.h"

/* The most by which a cell may be larger than its neighbour, as a fraction of its size. */
#define MAX_SIZE_GROWTH 0.3
/* Tetrahedra with edges of this many times h, each split into four hexahedra, give as many cells as a uniform
 * grid of size h. */
#define TETRAHEDRON_SIZE_RATIO 2.6

typedef struct {
    double x[3], size, growth;
} SizeSource;

/* Initialise to {.far = size}. A size field owns its arrays. */
typedef struct {
    double far;
    int count;
    SizeSource *sources;
    struct SizeTreeNode *tree; /* [count] */
} SizeField;

/* Adds a source, unless its size is at least `far`, when it would have no effect. */
void size_field_add(SizeField *sizes, int dim, const double *x, double size, double growth);
/* Must be called after sources are added, and before size_field_at. It reorders the sources. */
void size_field_build_tree(SizeField *sizes);
double size_field_at(const SizeField *sizes, const double x[3]);
void size_field_free(SizeField *sizes);

/* The growth away from a body that has this number of cells round it. It falls as the number rises, so that
 * refining the hull also refines the mesh between the body and the far field. */
double size_field_growth(double cells);

/* Returns rows [cell_count][dim + 1], each with a cell's centre and the mean size of the cells round it. The
 * caller frees them. */
double *size_field_of_cells(const Mesh *mesh);

/* These put a size field in a job's request, and read it back with its tree built. */
void size_field_store(const SizeField *sizes, Frame *frame);
SizeField size_field_load(const Frame *frame);

#endif
