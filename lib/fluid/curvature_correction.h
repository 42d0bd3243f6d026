/* A cell's pressure is linear, so it cannot carry the quadratic part of the weight of the surface above it.
 * Left alone, each face would sag straight, and its corners would overshoot by its length squared times the
 * curvature over 12. So gravity's energy counts each face's bow not from straight, but from the bow that its
 * neighbours' slopes imply:
 *
 *     energy += density g area (excess^2 - bow^2) / 90,   excess = bow - implied bow,
 *
 * where a bow is a second difference of the heights. That is of fourth order, and keeps the energy positive.
 * In 3D a face's twist, its heights' term in the product of its coordinates, counts likewise, with 18 for 90.
 */
#ifndef FLOTSAM_FLUID_CURVATURE_CORRECTION_H
#define FLOTSAM_FLUID_CURVATURE_CORRECTION_H

#include "fluid/assembly.h"

void assembly_add_curvature_correction(Assembly *assembly, const double *rise);

#endif
