/* The front of a 2D mesh under construction: the closed loops of faces that bound the part still to be
 * meshed. It starts as the region's boundary, and advances from smooth hulls as their boundary layer meshes
 * are added. */
#ifndef FLOTSAM_MESHING_FRONT_H
#define FLOTSAM_MESHING_FRONT_H

#include "meshing/region_boundary.h"
#include "rawmesh/raw_mesh.h"

/* A closed loop with an even number of faces, and with the fluid on its left. */
typedef struct {
    Outline faces;
    int *node_ids; /* [2 * faces.count]: each point's node in the raw mesh */
    bool smooth;   /* whether the loop is a hull with no corner */
} FrontLoop;

typedef struct {
    int count;
    FrontLoop *loops;
    bool granular; /* as in its RegionBoundary */
} Front;

/* Makes the front of a divided boundary, and initialises the raw mesh with its nodes, faces and labels. */
void front_of_boundary(Front *front, const RegionBoundary *boundary, RawMesh *raw);
void front_free(Front *front);

/* Adds two layers of cells on each smooth hull, thinner where a gap is narrow, and advances the front to
 * their outside. `far`, the size of the cells away from bodies, limits their thickness. */
void front_add_boundary_layers(Front *front, double far, RawMesh *raw);

#endif
