/* A boundary for remesh_plane, where bodies float. That would keep the faces of hulls and surfaces, which
 * the waterlines have drawn out or bunched up, so here they are laid afresh. */
#ifndef FLOTSAM_REMAP_BOUNDARY_SPACING_H
#define FLOTSAM_REMAP_BOUNDARY_SPACING_H

#include "remap/contact_line_hull_2d.h"

/* The length of face that each floating hull began with, and then the surface's longest: [body_count + 1]. */
void boundary_spacing_measure(const HullContactLines2d *waterlines, const Domain *domain, double *spacing);

/* Whether a waterline has come too near a corner that has a node, or left behind one that has none. */
bool boundary_spacing_needs_rebuild(const HullContactLines2d *waterlines, const Domain *domain,
                                    const Placement *placement, const double *spacing);

/* `worn` is the mesh at that placement. Stores in `boundary` a mesh of which only the faces have meaning. */
bool boundary_spacing_redistribute(const HullContactLines2d *waterlines, const Domain *domain,
                                   const Placement *placement, const double *spacing, const Mesh *worn,
                                   Frame *boundary, Error *error);

#endif
