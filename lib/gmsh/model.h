/* Helpers for the jobs that run in Gmsh's process: they add solids to its model, set the sizes of its
 * elements, and copy its mesh into a RawMesh. */
#ifndef FLOTSAM_GMSH_MODEL_H
#define FLOTSAM_GMSH_MODEL_H

#include "case/shape_type.h"
#include "gmsh/gmsh.h"
#include "gmsh/size_field.h"

/* A point, curve, surface or volume of the model. */
typedef struct {
    int dim, tag;
} GmshEntity;

/* Lists the model's entities of one dimension. */
GmshEntity *model_entities(Gmsh *gmsh, int dim, int *count);
/* Returns the side of the raw mesh that has the entity's physical groups as its labels, or -1 if it has
 * none. */
int model_side(Gmsh *gmsh, GmshEntity entity, RawMesh *raw);
/* Adds a solid with those half-widths, centred on the origin, to OpenCASCADE's model, and returns its tag. */
int model_add_solid(Gmsh *gmsh, SolidPrimitive primitive, const double half[3]);

/* Sets the size of Gmsh's elements to `factor` times the size field, which is borrowed until meshing ends. */
void model_use_sizes(Gmsh *gmsh, const SizeField *sizes, double factor);
/* Stops Gmsh from taking sizes from the model's points, or extending them from its boundaries. */
void model_ignore_own_sizes(Gmsh *gmsh);

typedef struct {
    double tensor_elements; /* quadrangles, or hexahedra */
    double other_elements;
    double split; /* the number of cells that subdividing all the elements would give */
} ElementCounts;

/* Counts the elements of one dimension. */
ElementCounts model_count_elements(Gmsh *gmsh, int dim);

/* Adds every node to the raw mesh, in the case's units. Returns a table from Gmsh's tags to the nodes'
 * indices, which the caller frees. */
int *model_read_nodes(Gmsh *gmsh, RawMesh *raw);
/* Adds an entity's elements to the raw mesh, or all those of its dimension if its tag is -1. `node_ids` is
 * the table from model_read_nodes. */
bool model_read_elements(Gmsh *gmsh, GmshEntity entity, const int *node_ids, int side, RawMesh *raw,
                         Error *error);

#endif
