/* Divides the liquid's boundary into the edges of triangles. The old mesh's vertices are kept wherever the
 * edges between them are near the size that is wanted, and an edge that is kept has exactly its old nodes. */
#ifndef FLOTSAM_TRACKING_EDGE_DIVISION_H
#define FLOTSAM_TRACKING_EDGE_DIVISION_H

#include "tracking/cell_sizes.h"
#include "tracking/triangle_mesh.h"

/* The array grows by APPEND, and the caller frees it. */
typedef struct {
    int count;
    BoundaryEdge *list;
} BoundaryEdges;

/* `old` has the edges of the old mesh, and may be empty. */
BoundaryEdges boundary_edges_divide(const BoundaryRuns *runs, const SizeField *sizes,
                                    const BoundaryEdges *old);

/* Puts the nodes of an edge that lies on a solid at equal intervals between its arc lengths. Its ends are
 * left as they are. */
void edge_follow_solid(BoundaryEdge *edge, const SolidParts *parts, const double *poses);
/* Moves the inner nodes of an edge of the free surface along it, so that they lie over the quarters of its
 * chord. */
void edge_respace(BoundaryEdge *edge);
/* Bisects each edge e for which halved[e] is true. The result's rings are in order. */
void boundary_edges_halve(BoundaryEdges *edges, const bool *halved, const SolidParts *parts,
                          const double *poses);

/* Whether the chords of two edges that are not neighbours cross. If so, `place` is set to where they do. */
bool boundary_chords_cross(const BoundaryEdges *edges, int e, int other, Vec2 *place);

#endif
