/* The boundary of a 2D region, as a set of smooth curves, each directed with the fluid on its left. */
#ifndef FLOTSAM_MESHING_REGION_BOUNDARY_H
#define FLOTSAM_MESHING_REGION_BOUNDARY_H

#include "mesh/mesh.h"
#include "mesh/outline.h"

/* Faces of a hull or free surface that meet at more than this angle, in radians, make a corner. */
#define BOUNDARY_CORNER_ANGLE 0.5

/* A part of one side that has no corner. */
typedef struct {
    Outline curve; /* the geometry; it starts exactly where another curve ends */
    Outline faces; /* an even number of mesh faces, between the same ends; none until it is divided */
    int side;
    int body; /* the body whose hull this is, or -1 */
    BoundaryType type;
    bool whole; /* it belongs to a hull that meets no other side, and `curve` is that of the body's shape */
} BoundaryCurve;

/* Initialise to {0}. A boundary owns its curves and labels. */
typedef struct {
    int count;
    BoundaryCurve *curves;
    Mesh labels; /* holds only the sides' labels */
    /* The case has Coulomb contact or many bodies, so narrow gaps are expected: see meshing/hull_alignment.h.
     */
    bool granular;
} RegionBoundary;

/* Extracts a mesh's boundary. With `keep_faces`, hulls, free surfaces and periodic sides keep the mesh's
 * faces, except that a curve with an odd number has its middle one bisected. All other curves are left
 * undivided. */
void region_boundary_of_mesh(RegionBoundary *boundary, const Case *setup, const Mesh *mesh, bool keep_faces);
void region_boundary_free(RegionBoundary *boundary);

/* The index of the curve that starts where curve `part` ends. */
int region_boundary_next(const RegionBoundary *boundary, int part);
/* The area of the region that the boundary encloses. */
double region_boundary_area(const RegionBoundary *boundary);
bool region_boundary_contains(const RegionBoundary *boundary, const double point[2]);

#endif
