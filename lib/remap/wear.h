/* Whether a mesh has been deformed so far from its built shape that a new one would serve better. */
#ifndef FLOTSAM_REMAP_WEAR_H
#define FLOTSAM_REMAP_WEAR_H

#include "remap/layout.h"

/* `nodes` [node_count][dim] are the layout's, moved. */
bool mesh_is_worn(const Layout *layout, const double *nodes);

#endif
