/* The part of the squeeze film's resistance that the mesh misses, because its hulls are set back. Let mu be
 * the viscosity, h the true gap, and 1 / r the sum of the two surfaces' curvatures. Reynolds's equation gives
 * the force per speed of approach
 *
 *     R_0(h) = 6 pi mu r^2 / h    between spheres,    3 sqrt(2) pi mu (r / h)^(3/2)    between cylinders.
 *
 * The mesh has the gap h + c, so it misses R(h) = R_0(h) - R_0(h + c). R_0 is held constant below the
 * roughness, so that surfaces can touch. A constant is subtracted so that R falls to zero at the range. */
#ifndef FLOTSAM_BODY_LUBRICATION_H
#define FLOTSAM_BODY_LUBRICATION_H

#include <stdbool.h>

/* All zero where there is no film. */
typedef struct {
    bool spherical;
    double factor; /* R_0 at a unit gap */
    double set_back, roughness, range;
} SqueezeFilm;

/* The range, as a fraction of the smaller body's girth. */
#define FILM_RANGE 0.5

/* A cylinder's force is for a unit length. `size` is the smaller body's girth. */
SqueezeFilm film_make(bool spherical, double viscosity, double radius, double set_back, double size);

/* R(h). */
double film_resistance(const SqueezeFilm *film, double gap);
/* The integral of R_0 from contact to this gap: the impulse that the whole film takes from a body that
 * crosses it. */
double film_impulse(const SqueezeFilm *film, double gap);

/* The separating force at the end of a time step in which the gap becomes h = gap_at_rest + speed / w0. It
 * never rises with the speed of separation.
 *
 * In an approach it is -R(h) speed, but its impulse is no more than the integral of R over all wider gaps,
 * which matters in a step that is too long to resolve the film. In a separation its impulse is the integral
 * of R over the gaps that are crossed. */
double film_force(const SqueezeFilm *film, double gap_at_rest, double speed, double w0);

#endif
