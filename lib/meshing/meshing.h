/* Mesh generation for a case. The bodies are subtracted from a container, which is a box, a .geo script or a
 * .msh file.
 *
 * In 2D, plane_meshing.c extracts the container's boundary (region_boundary.c), subtracts each body
 * (body_subtraction.c), refines the faces in narrow gaps (gap_refinement.c) and divides the other curves
 * (boundary_division.c). It adds boundary layer meshes on the hulls (front.c), and Gmsh fills the rest
 * (quad_meshing.c).
 *
 * In 3D, volume_meshing.c gives each body a boundary layer mesh (boundary_layer.c) that fits its gaps
 * (clearance.c). Gmsh triangulates the layer's outer surface (layer_triangulation.c) and fills the rest with
 * tetrahedra, which it splits into hexahedra (tetrahedra.c). */
#ifndef FLOTSAM_MESHING_MESHING_H
#define FLOTSAM_MESHING_MESHING_H

#include "mesh/mesh.h"

/* Both functions put the mesh in the frame, as mesh_store does. A body's hull is the side that has its name.
 * A free surface is left where it was drawn, and remap_start later moves it to its `height`. */

/* Makes the mesh that the case's [mesh] and bodies describe. */
bool meshing_make(const Case *setup, Frame *frame, Error *error);
/* Reads a finished mesh for the case from a .msh file, or from standard input if the path is "-". A file that
 * meshgen wrote gives exactly the mesh that meshing_make gave. Cells inside the case's bodies are dropped;
 * `setup` may be NULL. */
bool meshing_read(const Case *setup, const char *path, Frame *frame, Error *error);

#endif
