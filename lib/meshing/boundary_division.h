/* 1D meshing: divides the curves that bound a 2D region into quadratic faces. Each curve gets an even number,
 * because each pair of faces is one edge of the coarse mesh that Gmsh makes (see quad_meshing.h). */
#ifndef FLOTSAM_MESHING_BOUNDARY_DIVISION_H
#define FLOTSAM_MESHING_BOUNDARY_DIVISION_H

#include "gmsh/size_field.h"
#include "meshing/region_boundary.h"

/* Divides a curve that is part of `hull`, giving it its fraction of the `cells` faces round the whole hull.
 * If the hull is `smooth`, faces are shorter where its curvature is greater. */
void divide_hull(BoundaryCurve *part, const Outline *hull, bool smooth, double cells);

/* A place at which a hull is close to another solid, and must have a vertex between two pairs of faces. */
typedef struct {
    double at; /* the arc length along the hull's faces */
    double gap;
    double face; /* the longest that a face may be there */
} CurveAnchor;

/* Divides a hull's curve again, with faces that are about as long as its present ones, and at least two pairs
 * from one anchor to the next. The anchors are in order. A curve that is a `loop` then starts at the first.
 */
void divide_between_anchors(BoundaryCurve *part, bool loop, int count, const CurveAnchor *anchors);

/* Adds a source to the size field at each face that the boundary has so far, and builds the field's tree. */
void add_boundary_size_sources(const RegionBoundary *boundary, SizeField *sizes);

/* Divides the curves that have no faces yet. Periodic partners get matching nodes. Across a narrow gap, a
 * side's nodes are put opposite the hull's. */
void divide_boundary(RegionBoundary *boundary, const SizeField *sizes);

#endif
