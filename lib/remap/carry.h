/* Reads the fields of one mesh at the nodes of another that covers the same fluid. */
#ifndef FLOTSAM_REMAP_CARRY_H
#define FLOTSAM_REMAP_CARRY_H

#include "mesh/mesh.h"

/* Both are as in a frame. Either may be NULL. */
typedef struct {
    double *velocity, *pressure;
} Fields;

void carry_fields(const Mesh *from, const Fields *known, const Mesh *to, const Fields *wanted);

#endif
