/* The integrals over a boundary face by which its conditions are lumped at its nodes. */
#ifndef FLOTSAM_FLUID_FACE_INTEGRALS_H
#define FLOTSAM_FLUID_FACE_INTEGRALS_H

#include "mesh/geometry.h"

/* For each of a face's nodes, the integrals of N n dS and N dS. */
typedef struct {
    double normal[MOST_FACE_NODES][3], area[MOST_FACE_NODES];
    double size; /* the length of the face, or in 3D the square root of its area */
} FaceIntegrals;

FaceIntegrals face_integrals(const Mesh *mesh, const Face *face);

#endif
