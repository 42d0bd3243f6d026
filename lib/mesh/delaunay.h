/* A constrained Delaunay triangulation of a plane region, to which points can be added. */
#ifndef FLOTSAM_MESH_DELAUNAY_H
#define FLOTSAM_MESH_DELAUNAY_H

#include "base/error.h"

typedef struct Delaunay Delaunay;

/* Triangulates the region that lies to the left of its boundary. `points` [count][2] are the boundary's
 * vertices, and the boundary has an edge from each vertex k to vertex next[k]. The region may have holes and
 * several pieces. Fails with FAILURE_MESHING, and says where, if two vertices coincide, if edges cross or
 * pass through a vertex, or if the edges' directions bound no region. */
Delaunay *delaunay_new(int count, const double *points, const int *next, Error *error);
void delaunay_free(Delaunay *delaunay);

/* Adds a vertex, and returns its index, which follows those of the earlier vertices. Returns -1 and changes
 * nothing if the point is not strictly inside the region, or is a vertex already. */
int delaunay_insert(Delaunay *delaunay, const double point[2]);

/* The region's triangles, anticlockwise: [*count][3]. The caller frees them. */
int *delaunay_triangles(const Delaunay *delaunay, int *count);

#endif
