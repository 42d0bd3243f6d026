/* The layers of hexahedra round a body in 3D. Gmsh fills the fluid up to a swollen copy of the shape, and
 * columns of cells then join that copy's faces to the true hull. */
#ifndef FLOTSAM_MESHING_HUSK_H
#define FLOTSAM_MESHING_HUSK_H

#include "fem/rigid.h"
#include "gmsh/sizes.h"
#include "sketch/sketch.h"

typedef struct {
    const BodySection *body;
    double pose[POSE_SIZE];
    double half[3];   /* the shape's half-axes; for an implicit one, its mean reach along each axis */
    double size;      /* of the hull's faces */
    double growth;    /* of the cells away from it */
    double thickness; /* 0 for a body that floats, which has no husk */
    Sizes tight; /* the smaller sizes that narrow gaps ask for, in the world's axes; the caller frees them */
} Husk;

/* With the thickness that it has if nothing is near. `far` is the size of the cells away from bodies. */
bool husk_make(Husk *husk, const BodySection *body, double far, Error *error);

/* The point of the hull, swollen by `swelling`, for a place on or near the cube [-1, 1]^3 or the unit sphere.
 */
bool husk_point(const Husk *husk, const double place[3], double swelling, double x[3], Error *error);
/* How many times further from the centre the hull is than the point; so above 1 inside the body. */
double husk_depth(const Husk *husk, const double x[3]);

/* Adds so many layers under the faces of one side of a mesh, to a sketch that has that mesh's nodes. */
bool husk_fill(const Husk *husk, const Mesh *mesh, int side, int layers, Sketch *sketch, Error *error);

#endif
