/* Surface tension in the Laplace-Beltrami weak form, which needs no curvature. With the surface gradient
 * grad_s = grad - n (n.grad), the force on the test function t is
 *
 *     -integral over the free surface of sigma div_s t.
 *
 * With an axis of symmetry div_s t includes t_r / r. Integration by parts shows that this holds both the
 * capillary pressure and the Marangoni stress grad_s sigma, and leaves a term on the contact line, for which
 * see fluid/contact_line_force.h. sigma is interpolated from its values at the nodes. */
#ifndef FLOTSAM_FLUID_SURFACE_TENSION_H
#define FLOTSAM_FLUID_SURFACE_TENSION_H

#include "fluid/assembly.h"
#include "mesh/geometry.h"

/* A Gauss point of a face of the free surface. */
typedef struct {
    Point point;
    double area;                         /* dS: its weight in an integral */
    double tension;                      /* sigma */
    double marangoni[3];                 /* grad_s sigma */
    double value[MOST_FACE_NODES];       /* N, for each of the face's nodes */
    double gradient[MOST_FACE_NODES][3]; /* grad_s N */
} SurfacePoint;

/* All the Gauss points of one face. */
typedef struct {
    const Face *face;
    bool has_tension; /* whether sigma > 0 at any of its nodes */
    SurfacePoint points[MOST_FACE_NODES];
} SurfaceQuadrature;

/* Evaluates a section's sigma at x [dim]. It is zero if the case gives none, and an error if it
 * is negative. */
bool surface_tension_at(const Assembly *assembly, const BoundarySection *section, const double *x,
                        double *tension, Error *error);

/* Fails as surface_tension_at does. */
bool surface_quadrature(const Assembly *assembly, const Face *face, SurfaceQuadrature *quadrature,
                        Error *error);

/* What else a node lies on, if the free surface ends there. The later kinds take precedence. */
typedef enum {
    SURFACE_END_NONE,
    SURFACE_END_SOLID,   /* with a contact angle of 90 degrees */
    SURFACE_END_OBLIQUE, /* a solid, with any other angle */
    SURFACE_END_OPEN
} SurfaceEnd;

/* Adds one face's force. `rise` [surface_count][3] is from surface_rise_vectors, and `ends` is
 * [node_count]. */
void assembly_add_surface_tension(Assembly *assembly, const SurfaceQuadrature *quadrature, const double *rise,
                                  const SurfaceEnd *ends);

#endif
