/* The faces of the solids that a body cannot pass, and the points at which they are locally closest to a
 * given point. They are the segments of solid.outline if the frame has that, and otherwise the mesh's. */
#ifndef FLOTSAM_BODY_SOLID_FACES_H
#define FLOTSAM_BODY_SOLID_FACES_H

#include "body/neighbours.h"

typedef struct {
    double nodes[MOST_FACE_NODES][3];
    Ball bound;
    int side;
} SolidFace;

/* One solid's faces: the container's in the world's axes, and a body's in its own. */
typedef struct {
    int dim, count;
    SolidFace *faces;
} SolidFaces;

/* A point of a solid that is locally closest to a point x. */
typedef struct {
    const SolidFace *face;
    double x[3];      /* the image of x that it is close to */
    double offset[3]; /* from there to that image */
    double distance;
    double curvature; /* the face's mean, which is positive if the solid is convex */
    bool on_edge;
} SolidFoot;

/* Returns [1 + body_count] solids: the container, and then the bodies. The domain's mesh must fit `poses`. */
SolidFaces *solid_faces_new(const Domain *domain, const double *poses);
void solid_faces_free(SolidFaces *solids, int body_count);

/* `points` [point_count][3] are periodic images of one point. Returns the *count local minima of its distance
 * from the solid that are less than `range`. The caller frees them. */
SolidFoot *solid_faces_feet(const SolidFaces *solid, int point_count, const double *points, double range,
                            int *count);

#endif
