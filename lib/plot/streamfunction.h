/* The stream function of a 2D flow: u = d psi / dy and v = -d psi / dx. With an axis it is Stokes's, for
 * which those are r u and r v. */
#ifndef FLOTSAM_PLOT_STREAMFUNCTION_H
#define FLOTSAM_PLOT_STREAMFUNCTION_H

#include "mesh/mesh.h"

/* At the nodes; it is zero at the lowest of the leftmost corners. The caller frees it. */
double *stream_function(const Mesh *mesh, const double *velocity);

#endif
