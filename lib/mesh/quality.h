/* Measures of the quality of cells: scaled Jacobian, skewness, aspect ratio and volume. The tangents are
 * those of the curved cell, d x / d xi[a]. */
#ifndef FLOTSAM_MESH_QUALITY_H
#define FLOTSAM_MESH_QUALITY_H

#include "mesh/mesh.h"

typedef struct {
    double jacobian; /* the scaled Jacobian: the least determinant of the unit tangents at any node. It is 1
                        for a rectangle, and is not positive for an inverted cell */
    double skew;     /* the largest departure of an angle at a corner from a right angle, in radians */
    double aspect;   /* the longest of the cell's spans, over the shortest */
    double volume;   /* if axisymmetric, that of the solid of revolution */
} Quality;

Quality cell_quality(const Mesh *mesh, int cell);
/* The worst value of each measure over all the cells, and the smallest volume. */
Quality mesh_quality(const Mesh *mesh);

#endif
