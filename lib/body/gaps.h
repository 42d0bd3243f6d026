/* The narrow places between a hull and a wall or another hull, in the mesh as it lies: each local minimum of
 * the distance, and each of the hull's corners, so that a flat bottom rests on both its ends. */
#ifndef FLOTSAM_BODY_GAPS_H
#define FLOTSAM_BODY_GAPS_H

#include "domain/domain.h"

typedef struct {
    int bodies[2]; /* the second may be NO_BODY */
    double width;
    double point[3];  /* on the first */
    double normal[3]; /* from the second to the first, of unit length */
} Gap;

/* The mean width of the faces of a body's hull. */
double gaps_face_size(const Domain *domain, int body);

/* Those narrower than `reach` beside one body. The caller frees them. */
Gap *gaps_find(const Domain *domain, int body, double reach, int *count);

#endif
