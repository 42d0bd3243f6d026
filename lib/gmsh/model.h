/* Gmsh's model, as the jobs that run in its process draw it, size it and read its mesh. */
#ifndef FLOTSAM_GMSH_MODEL_H
#define FLOTSAM_GMSH_MODEL_H

#include "case/shape_type.h"
#include "gmsh/gmsh.h"
#include "gmsh/size_field.h"

typedef struct {
    int dim, tag;
} GmshEntity;

/* Of one dimension. */
GmshEntity *model_entities(Gmsh *gmsh, int dim, int *count);
/* The entity's physical groups as a side of the sketch, or -1. */
int model_side(Gmsh *gmsh, GmshEntity entity, RawMesh *raw);
/* Adds a solid with those half-widths, centred on the origin, to OpenCASCADE's model, and returns its tag. */
int model_add_solid(Gmsh *gmsh, SolidPrimitive primitive, const double half[3]);

/* Has Gmsh ask `sizes` for the size of its elements, which is `factor` times that of our cells. It borrows
 * them. */
void model_use_sizes(Gmsh *gmsh, const SizeField *sizes, double factor);
/* Has it take no sizes from the model's points or boundaries. */
void model_ignore_own_sizes(Gmsh *gmsh);

typedef struct {
    double tensor_elements; /* quadrangles, or hexahedra */
    double other_elements;
    double split; /* the cells that splitting them all would give */
} ElementCounts;

/* Of the elements of one dimension. */
ElementCounts model_count_elements(Gmsh *gmsh, int dim);

/* Adds every node to the sketch, and returns each one's spot by its tag. The caller frees that. */
int *model_read_nodes(Gmsh *gmsh, RawMesh *raw);
/* Adds the elements of an entity, or with a tag of -1 those of its whole dimension. */
bool model_read_elements(Gmsh *gmsh, GmshEntity entity, const int *node_ids, int side, RawMesh *raw,
                         Error *error);

#endif
