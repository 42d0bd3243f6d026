/* Reads the fields of one mesh at the nodes of another that covers the same fluid. */
#ifndef FLOTSAM_REMAP_FIELD_TRANSFER_H
#define FLOTSAM_REMAP_FIELD_TRANSFER_H

#include "mesh/mesh.h"

/* Borrowed. Either may be NULL, and is then not carried. */
typedef struct {
    double *velocity; /* [node_count][dim] */
    double *pressure; /* [cell_count][1 + dim] */
} FlowFields;

void transfer_fields(const Mesh *from, const FlowFields *known, const Mesh *to, const FlowFields *wanted);

#endif
