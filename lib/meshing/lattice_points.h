/* Fills a polygon with points that locally form a square lattice, so that their Delaunay triangles pair up
 * into good quadrangles. Each point, starting with the boundary's, proposes four neighbours along its two
 * axes, at the wanted spacing. A neighbour is kept unless it crowds another point or the boundary, and
 * inherits those axes. The idea is that of Baudouin and others, 2014. */
#ifndef FLOTSAM_MESHING_LATTICE_POINTS_H
#define FLOTSAM_MESHING_LATTICE_POINTS_H

#include "base/vec2.h"
#include "gmsh/size_field.h"
#include "mesh/delaunay.h"

/* The boundary is as delaunay_new takes it. */
typedef struct {
    int count;
    const Vec2 *points;
    const int *next;
    const SizeField *sizes; /* half of the spacing that is wanted */
    bool granular;          /* the boundary is curved, and has narrow gaps */
} LatticeRegion;

/* Inserts the points in the region's triangulation. Returns all of its vertices, the boundary's first:
 * [*count]. The caller frees them. */
Vec2 *lattice_points(const LatticeRegion *region, Delaunay *delaunay, int *count);

#endif
