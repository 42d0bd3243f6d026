/* The part of a mesh that a picture shows, as small flat triangles: all of a 2D mesh, and of a 3D mesh a
 * slice or the free surface seen from above. */
#ifndef FLOTSAM_PLOT_TRIANGULATION_H
#define FLOTSAM_PLOT_TRIANGULATION_H

#include "plot/curves.h"
#include "post/snapshot.h"

/* The plane on which the coordinate `normal` is `level`. A 2D mesh lies in z = 0. */
typedef struct {
    int normal;
    double level;
    bool surface; /* in 3D: the free surface instead, with normal = 2 */
} SlicePlane;

/* The coordinate that runs across (0) or up (1) the picture. */
static inline int plane_axis(SlicePlane plane, int direction)
{
    return direction + (direction >= plane.normal);
}

typedef struct {
    double x[2]; /* across and up the picture */
    int cell;
    double place[3]; /* in the element */
} Vertex;

enum { NO_SIDE = -1 };

/* A piece of a cell's border, with the cell on its left. */
typedef struct {
    int ends[2]; /* vertices */
    int side;    /* of the mesh's boundary, or NO_SIDE */
    bool rim;    /* nothing is on its right */
} CellEdge;

/* It owns its arrays. Neighbouring triangles share their vertices. */
typedef struct {
    Vertex *vertices;
    int (*triangles)[3]; /* anticlockwise */
    CellEdge *borders;
    int vertex_count, triangle_count, border_count;
} Triangulation;

/* Cells are divided until there are up to about `detail` pieces. It is empty if the plane misses the mesh. */
Triangulation triangulation_make(const Snapshot *snapshot, SlicePlane plane, int detail);
void triangulation_clear(Triangulation *sheet);

/* At each vertex, the field whose value at node n is nodal[n * stride]. The caller frees it. */
double *triangulation_sample(const Triangulation *sheet, const Mesh *mesh, const double *nodal, int stride);
Segment triangulation_segment(const Triangulation *sheet, const CellEdge *border);

#endif
