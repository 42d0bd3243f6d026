/* What the jobs that run in Gmsh's process share. */
#ifndef FLOTSAM_MESHING_MODEL_H
#define FLOTSAM_MESHING_MODEL_H

#include "meshing/gmsh.h"
#include "meshing/sizes.h"

/* Tetrahedra whose edges are so many times a size are split into as many cells as a grid of that size has. */
#define TETRAHEDRON_CELLS 2.6

typedef struct {
    int dim, tag;
} Entity;

/* Of one dimension. */
Entity *model_entities(Gmsh *gmsh, int dim, int *count);
/* The entity's physical groups as a side of the sketch, or -1. */
int model_side(Gmsh *gmsh, Entity entity, Sketch *sketch);
/* Has Gmsh ask `sizes` for the size of its elements, which is `factor` times that of our cells. */
void model_use_sizes(Gmsh *gmsh, const Sizes *sizes, double factor);

typedef struct {
    double tensors, simplices;
    double split; /* the cells that splitting them all would give */
} Census;

/* Of the elements of one dimension. */
Census model_census(Gmsh *gmsh, int dim);

/* Adds every node to the sketch, and returns each one's spot by its tag. */
int *model_take_nodes(Gmsh *gmsh, Sketch *sketch);
/* Adds the elements of an entity, or with a tag of -1 those of its whole dimension. */
bool model_take_elements(Gmsh *gmsh, Entity entity, const int *spots, int side, Sketch *sketch, Error *error);

#endif
