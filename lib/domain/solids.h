/* The whole boundary of each solid of a 2D case, wet or dry: the container's, and each body's. A surface of
 * any shape needs it, because the mesh has only what is wetted now. A frame holds it as solid.outline.
 *
 * A boundary is a closed loop of quadratic segments, directed so that the fluid is on its left. Where the
 * container is open to the air, its loop is closed by segments that belong to no side. */
#ifndef FLOTSAM_DOMAIN_SOLIDS_H
#define FLOTSAM_DOMAIN_SOLIDS_H

#include "domain/domain.h"
#include "mesh/outline.h"

enum { NO_SIDE = -1 };

/* A row of solid.outline is one segment. The rows of a loop are consecutive, and in order. The segment's
 * three points (x, y) start at SOLID_POINTS. They are in the body's axes, or for the container in the
 * world's. */
enum { SOLID_LOOP, SOLID_BODY, SOLID_SIDE, SOLID_POINTS, SOLID_ROW_SIZE = SOLID_POINTS + 6 };

typedef struct {
    Outline curve; /* closed */
    int body;      /* or NO_BODY for a loop of the container */
    int *sides;    /* [curve.count]: each segment's side of the mesh, or NO_SIDE */
} SolidLoop;

/* Start from {0}, and release with solids_clear. */
typedef struct {
    int count;
    SolidLoop *loops;
} Solids;

/* Reads solid.outline, and checks its bodies and sides against the domain. A frame without it has no
 * loops. */
bool solids_read(Solids *solids, const Domain *domain, const Frame *frame, Error *error);
void solids_clear(Solids *solids);

/* The point of a loop at arc length s, in the world's axes. `poses` is [body_count][POSE_SIZE]. */
void solid_point(const SolidLoop *loop, const double *poses, double s, double point[2]);
/* The arc length of the loop's closest point to x, which is in the world's axes. */
double solid_nearest(const SolidLoop *loop, const double *poses, const double x[2]);
/* The segment that holds arc length s. */
int solid_segment(const SolidLoop *loop, double s);

#endif
