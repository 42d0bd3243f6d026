/* The boundary of a plane region, as smooth stretches that run with the fluid on their left. */
#ifndef FLOTSAM_MESHING_REGION_BOUNDARY_H
#define FLOTSAM_MESHING_REGION_BOUNDARY_H

#include "mesh/mesh.h"
#include "mesh/outline.h"

/* Faces that meet at more than this angle make a corner of a hull or surface. */
#define BOUNDARY_CORNER_ANGLE 0.5

typedef struct {
    Outline curve; /* it starts exactly where another ends */
    Outline faces; /* an even count of pieces, between the same ends; none until it is divided */
    int side;
    int body; /* whose hull it is, or -1 */
    BoundaryType type;
} BoundaryCurve;

/* Start from {0}. */
typedef struct {
    int count;
    BoundaryCurve *curves;
    Mesh labels; /* only its `sides`, which it owns */
} RegionBoundary;

/* With `keep`, the stretches of hulls, surfaces and periodic sides come divided as the mesh has them, but
 * that an odd count has its middle face halved. */
void region_boundary_of_mesh(RegionBoundary *boundary, const Case *setup, const Mesh *mesh, bool keep);
void region_boundary_free(RegionBoundary *boundary);

/* The stretch that starts where this one ends. */
int region_boundary_next(const RegionBoundary *boundary, int part);
/* That of the region. */
double region_boundary_area(const RegionBoundary *boundary);
bool region_boundary_contains(const RegionBoundary *boundary, const double point[2]);

#endif
