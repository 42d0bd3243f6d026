/* Divides the part of a mesh that a picture shows into small flat triangles. That part is the whole of a 2D
 * mesh; of a 3D mesh it is a plane slice, or the free surface seen from above. */
#ifndef FLOTSAM_PLOT_TRIANGULATION_H
#define FLOTSAM_PLOT_TRIANGULATION_H

#include "plot/curves.h"
#include "post/snapshot.h"

/* The plane on which the coordinate `normal` is `level`. A 2D mesh lies in z = 0. */
typedef struct {
    int normal;
    double level;
    bool surface; /* in 3D, show the free surface instead; `normal` is then 2 */
} SlicePlane;

/* The coordinate that runs across (0) or up (1) the picture. */
static inline int plane_axis(SlicePlane plane, int direction)
{
    return direction + (direction >= plane.normal);
}

typedef struct {
    double x[2]; /* across and up the picture */
    int cell;
    double place[3]; /* the reference coordinates in that cell */
} PlotVertex;

/* An edge of the triangulation that lies on a cell's boundary, directed so that the cell is on its left. */
typedef struct {
    int ends[2];     /* indices of vertices */
    int side;        /* the side of the mesh's boundary that the edge is on, or NO_SIDE */
    bool on_outline; /* no triangle is on its right */
} CellEdge;

/* A triangulation owns its arrays. Neighbouring triangles share their vertices. */
typedef struct {
    PlotVertex *vertices; /* [vertex_count] */
    int (*triangles)[3];  /* [triangle_count]: indices of vertices, anticlockwise */
    CellEdge *edges;      /* [edge_count] */
    int vertex_count, triangle_count, edge_count;
} Triangulation;

/* Subdivides the cells until the picture has up to about `detail` quadrilaterals, each of two triangles. The
 * result is empty if the plane misses the mesh. */
Triangulation triangulation_make(const Snapshot *snapshot, SlicePlane plane, int detail);
void triangulation_clear(Triangulation *triangulation);

/* Interpolates, at each vertex, the Q2 field whose value at node n is nodal[n * stride]. The caller frees the
 * result. */
double *triangulation_sample(const Triangulation *triangulation, const Mesh *mesh, const double *nodal,
                             int stride);
/* The edge as a segment, whose keys are its vertices' indices. */
CurveSegment triangulation_segment(const Triangulation *triangulation, const CellEdge *edge);

#endif
