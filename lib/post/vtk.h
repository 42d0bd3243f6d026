/* Writing a mesh and its fields as one of VTK's unstructured grids (.vtu), with quadratic cells. */
#ifndef FLOTSAM_POST_VTK_H
#define FLOTSAM_POST_VTK_H

#include "mesh/mesh.h"

#include <stdio.h>

typedef struct {
    const char *name; /* needs no escaping */
    int width;
    double *values; /* [node_count][width] */
} NodalField;

/* Arrays are in base 64 unless `ascii`. The caller checks the file for errors. */
void vtk_write(FILE *file, const Mesh *mesh, double time, const NodalField *fields, int count, bool ascii);

#endif
