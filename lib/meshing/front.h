/* The loops of faces that bound what is still to be meshed, and the rings of cells that are laid on hulls. */
#ifndef FLOTSAM_MESHING_FRONT_H
#define FLOTSAM_MESHING_FRONT_H

#include "meshing/region_boundary.h"
#include "rawmesh/raw_mesh.h"

/* Closed, with an even count of faces, and with the fluid on its left. */
typedef struct {
    Outline faces;
    int *node_ids; /* [2 count]: in the sketch, of each point */
    bool smooth;   /* it is a hull with no corner */
} FrontLoop;

typedef struct {
    int count;
    FrontLoop *loops;
} Front;

/* Starts the sketch with the divided border's faces and labels. */
void front_of_boundary(Front *front, const RegionBoundary *boundary, RawMesh *raw);
void front_free(Front *front);

/* Adds two layers of cells on each smooth hull, thinner where a gap is narrow, and moves the front out to
 * them. `far` bounds their thickness. */
void front_add_boundary_layers(Front *front, double far, RawMesh *raw);

#endif
