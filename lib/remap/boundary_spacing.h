/* Redistributes the boundary nodes of a 2D mesh with floating bodies, before it is rebuilt. Moving contact
 * lines stretch or compress the faces of hulls and free surfaces, and remesh_plane would keep those faces
 * as they are. */
#ifndef FLOTSAM_REMAP_BOUNDARY_SPACING_H
#define FLOTSAM_REMAP_BOUNDARY_SPACING_H

#include "remap/contact_line_hull_2d.h"

/* Fills `spacing` [body_count + 1] with the target face lengths: the mean on each floating hull, and then
 * the longest on the free surface. */
void boundary_spacing_measure(const HullContactLines2d *contact_lines, const Domain *domain, double *spacing);

/* Whether a contact line has come too near a hull's corner that has a node, or has submerged a corner that
 * has none. */
bool boundary_spacing_needs_rebuild(const HullContactLines2d *contact_lines, const Domain *domain,
                                    const Placement *placement, const double *spacing);

/* `distorted` is the mesh at `placement`. Stores in `boundary` a mesh with the new boundary faces. Its
 * cells only carry those faces, and have no other meaning. */
bool boundary_spacing_redistribute(const HullContactLines2d *contact_lines, const Domain *domain,
                                   const Placement *placement, const double *spacing, const Mesh *distorted,
                                   Frame *boundary, Error *error);

#endif
