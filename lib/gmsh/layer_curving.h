/* Gmsh bends only the edges that lie on a curve, which folds any cell behind one that is thinner than its
 * bulge. This bends such layers along with the curve. */
#ifndef FLOTSAM_GMSH_LAYER_CURVING_H
#define FLOTSAM_GMSH_LAYER_CURVING_H

#include "rawmesh/raw_mesh.h"

/* `straight` is the same plane sketch with its nodes left on the first chords. Each spot that is on no line
 * takes the shift of the nearest that is on one, fading with distance. Nothing is done unless the two have
 * the same pieces. */
void curve_layers(RawMesh *straight, RawMesh *raw);

#endif
