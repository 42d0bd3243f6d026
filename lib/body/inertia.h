/* A body's mass and how it is spread. */
#ifndef FLOTSAM_BODY_INERTIA_H
#define FLOTSAM_BODY_INERTIA_H

#include "domain/domain.h"

/* A row of body.inertia. Both are in the body's axes, and the tensor is about the mass centre. */
typedef struct {
    double mass;
    double centre[3];
    double tensor[3][3];
} Inertia;

enum { INERTIA_SIZE = sizeof(Inertia) / sizeof(double) };

/* The case's `centre`, or its default. */
void inertia_centre(const Domain *domain, int body, double centre[3]);

/* From the meshed hull where that encloses the body, so that a body as dense as the fluid is exactly neutral;
 * else from its shape. The case's mass, inertia and mass centre win over either. */
bool inertia_find(const Domain *domain, int body, const double *pose, Inertia *inertia, Error *error);

#endif
