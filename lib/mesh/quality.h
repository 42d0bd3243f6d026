/* How well shaped a mesh's cells are. The tangents are those of the curved cell, along the element's axes. */
#ifndef FLOTSAM_MESH_QUALITY_H
#define FLOTSAM_MESH_QUALITY_H

#include "mesh/mesh.h"

typedef struct {
    double jacobian; /* scaled: the least, over the nodes, of the determinant of the unit tangents. It is 1
                        for a rectangle and not positive for an inverted cell */
    double skew;     /* the largest departure of an angle at a corner from a right angle, in radians */
    double aspect;   /* the longest of the cell's spans, over the shortest */
    double volume;   /* of the whole ring, if there is an axis */
} Quality;

Quality cell_quality(const Mesh *mesh, int cell);
/* The worst of each measure over the cells, and the least volume. */
Quality mesh_quality(const Mesh *mesh);

#endif
