/* A boundary for meshing_refill, where bodies float. That would keep the faces of hulls and surfaces, which
 * the waterlines have drawn out or bunched up, so here they are laid afresh. */
#ifndef FLOTSAM_REMAP_RESPACE_H
#define FLOTSAM_REMAP_RESPACE_H

#include "remap/waterline.h"

/* The length of face that each floating hull began with, and then the surface's longest: [body_count + 1]. */
void respace_measure(const Waterlines *waterlines, const Domain *domain, double *spacing);

/* Whether a waterline has come too near a corner that has a node, or left behind one that has none. */
bool respace_due(const Waterlines *waterlines, const Domain *domain, const Placement *placement,
                 const double *spacing);

/* `worn` is the mesh at that placement. Stores in `boundary` a mesh of which only the faces have meaning. */
bool respace_boundary(const Waterlines *waterlines, const Domain *domain, const Placement *placement,
                      const double *spacing, const Mesh *worn, Frame *boundary, Error *error);

#endif
