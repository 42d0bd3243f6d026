/* The frame that shows a complex disturbance of a steady state: an eigenmode, or the response at one
 * frequency.
 *
 * Its velocity, pressure and bodies' velocities are the real part of the disturbance alone. Its nodes,
 * heights and poses are the steady state's plus that real part. mode.imaginary has the imaginary parts of
 * those six arrays, one after another, and mode.rate has the growth and omega. The disturbance is scaled to
 * be easy to see. */
#ifndef FLOTSAM_COUPLE_MODE_FRAME_H
#define FLOTSAM_COUPLE_MODE_FRAME_H

#include "linear/eigenvalues.h"

/* The six arrays in their order. The first MODE_PLACES of them include the steady state. */
enum { MODE_ARRAYS = 6, MODE_PLACES = 3 };
extern const char *const MODE_ARRAY_NAMES[MODE_ARRAYS];

/* `mode` is [system->size]. */
bool mode_frame_make(Coupled *system, const double complex *mode, double complex rate, Frame *frame,
                     Error *error);
/* Sets eigen.values to a row for each pair: growth, omega and residual. */
void mode_frame_put_eigenvalues(const Eigenpair *pairs, int count, Frame *frame);

#endif
