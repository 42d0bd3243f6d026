/* The curvature correction of the free surface's weight.
 *
 * A cell's pressure is linear, so it cannot balance the quadratic part of the hydrostatic pressure rho g h on
 * the face above it. Uncorrected, each face would be pulled straight, and its corners would overshoot by its
 * length squared times the curvature over 12.
 *
 * Let b = h_0 - 2 h_1 + h_2 be a face's second difference of heights, and A its horizontal area. The
 * quadratic part has the potential energy rho g A b^2 / 90. The correction measures b from the value b* that
 * the slopes of the neighbouring faces imply, and not from zero, by adding the energy
 *
 *     E = rho g A ((b - b*)^2 - b^2) / 90.
 *
 * That is of fourth order in the face's size, and keeps the total energy positive. In 3D a face has a b for
 * each of its two coordinates, and a third term for its mixed difference, with 18 in place of 90. The force
 * on a node is -dE/dh times its rise vector. */
#ifndef FLOTSAM_FLUID_CURVATURE_CORRECTION_H
#define FLOTSAM_FLUID_CURVATURE_CORRECTION_H

#include "fluid/assembly.h"

/* Adds the force, for the mesh's present heights. `rise` [surface_count][3] is from surface_rise_vectors. */
void assembly_add_curvature_correction(Assembly *assembly, const double *rise);

#endif
