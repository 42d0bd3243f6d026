/* The work of fluid/cell_integrals.h on the run of cells from `first`. */
#ifndef FLOTSAM_FLUID_CELL_INTEGRALS_LANES_H
#define FLOTSAM_FLUID_CELL_INTEGRALS_LANES_H

#include "base/lanes.h"
#include "fluid/cell_integrals.h"

/* Here the blocks' force is cell by cell: [cell_count][dim n]. */
LANES_DECLARE(void, cells_assemble_run, const Mesh *mesh, const Flow *flow, long first, const Blocks *blocks);

LANES_DECLARE(double, cells_square_run, const Mesh *mesh, const double *velocity, long first);

#endif
