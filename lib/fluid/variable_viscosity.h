/* The viscous terms of the weak form for a viscosity that varies, with the linearised stress s of
 * fluid/viscous_tangent.h:
 *
 *     integral of s(v) . d(t).
 *
 * The kernels of fluid/cell_integrals.h compute the term for the least viscosity in each cell, which also
 * sets the cell's stabilisation. This module adds the rest. */
#ifndef FLOTSAM_FLUID_VARIABLE_VISCOSITY_H
#define FLOTSAM_FLUID_VARIABLE_VISCOSITY_H

#include "fluid/assembly.h"

/* The least viscosity in each cell, stored at the cell's centre node: [node_count]. The caller frees it. */
double *cell_viscosities(const Mesh *mesh, const ViscousTangent *tangents);

/* Adds the rest of the viscous term, and puts system.viscosity in the frame. */
void assembly_add_variable_viscosity(const Assembly *assembly, Frame *frame);

/* Adds the do-nothing term of fluid/traction.h on a face: minus the integral of (s - eta grad v) n . t. The
 * bracket is extrapolated from the cell's Gauss points, so that it cancels the cell's own term in a flow that
 * is fully developed. */
void assembly_add_variable_outflow(const Assembly *assembly, const Face *face);

/* The viscosity at a point of the boundary, and at the middle of a face, for the assembly's velocity. */
double assembly_viscosity_at(const Assembly *assembly, const Point *point);
double assembly_viscosity_on(const Assembly *assembly, const Face *face);

#endif
