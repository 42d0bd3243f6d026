/* The stream function psi of a 2D flow: u = d psi / dy and v = -d psi / dx. For an axisymmetric flow it is
 * Stokes's stream function, whose derivatives are r u and -r v. */
#ifndef FLOTSAM_PLOT_STREAMFUNCTION_H
#define FLOTSAM_PLOT_STREAMFUNCTION_H

#include "mesh/mesh.h"

/* Returns psi [node_count] for a velocity [node_count][2]. It is zero at the lowest of the leftmost cell
 * corners. The caller frees it. */
double *stream_function(const Mesh *mesh, const double *velocity);

#endif
