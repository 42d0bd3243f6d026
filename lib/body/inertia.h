/* A body's mass, centre of mass and inertia tensor: those of a uniform solid, unless the case gives them. */
#ifndef FLOTSAM_BODY_INERTIA_H
#define FLOTSAM_BODY_INERTIA_H

#include "domain/domain.h"

/* A row of the frame's array body.inertia. The centre of mass and the tensor are in the body's axes, and the
 * tensor is about the centre of mass. */
typedef struct {
    double mass;
    double centre[3];
    double tensor[3][3];
} Inertia;

enum { INERTIA_SIZE = sizeof(Inertia) / sizeof(double) };

/* The point to which the body's pose refers: the case's `centre`. By default it is the origin for a body with
 * a shape, and the centroid for one without. */
void inertia_centre(const Domain *domain, int body, double centre[3]);

/* The solid is the one that the meshed hull encloses, so that a body as dense as the fluid is exactly
 * neutrally buoyant. If the hull is open, as for a floating body, the solid is the body's shape. The case's
 * `mass`, `inertia` and `mass_centre` override what is computed. Fails if a free body lacks a mass or an
 * inertia that it needs. */
bool inertia_find(const Domain *domain, int body, const double *pose, Inertia *inertia, Error *error);

/* A body that may leave the liquid has at least the mass and the inertia of the air that it holds, since its
 * motion would otherwise be undetermined. Raises `inertias` [body_count] to those of solids that have a
 * thousandth of the liquid's density. Without solid.outline it does nothing. */
void inertia_add_air(const Domain *domain, const double *poses, Inertia *inertias);

#endif
