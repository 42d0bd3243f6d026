/* The height as C1 Hermite cubics, with a value and a slope at each end of a face. On a face it is the
 * quadratic through the three nodes, which the mesh follows, plus a multiple of the bubble p^3 - p in the
 * face's coordinate p. The bubble has no area, so the volume is the mesh's. The frame keeps the cubics' dh/dx
 * at every node, as surface.slope. */
#ifndef FLOTSAM_SURFACE_HERMITE_H
#define FLOTSAM_SURFACE_HERMITE_H

#include "domain/free_surface.h"
#include "surface/kinematic.h"

/* Starts a run whose frame has the first heights: adds surface.slope, or refuses the case. */
bool hermite_start(const Domain *domain, Frame *frame, Error *error);

/* The surface's faces, with their equations for a quadratic height. */
typedef struct {
    int count;
    const int *faces;   /* [count]: among the mesh's */
    const int *unknown; /* [count][3]: each node's place in the surface, or its master's */
    const FaceEquation *equations;
    const HeightConstraint *holds; /* [surface_count] */
} HermiteFaces;

/* Sets surface.slope, and the change of each height, [surface_count]. A held node's comes in as given. */
bool hermite_solve(const Kinematics *kinematics, const HermiteFaces *faces, Frame *frame, double *change,
                   Error *error);

#endif
