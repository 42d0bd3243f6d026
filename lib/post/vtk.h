/* Writes a mesh and its nodal fields as a VTK unstructured grid (.vtu), with quadratic cells. */
#ifndef FLOTSAM_POST_VTK_H
#define FLOTSAM_POST_VTK_H

#include "mesh/mesh.h"

#include <stdio.h>

typedef struct {
    const char *name; /* written as it is, so it must hold no markup */
    int width;        /* components per node */
    double *values;   /* [node_count][width] */
} NodalField;

/* Arrays are written in base64 unless `ascii`. The caller checks the file for write errors. */
void vtk_write(FILE *file, const Mesh *mesh, double time, const NodalField *fields, int count, bool ascii);

#endif
