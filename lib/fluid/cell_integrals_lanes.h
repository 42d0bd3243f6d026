/* The SIMD kernels of fluid/cell_integrals.h. Each works on the chunk of up to LANES_CHUNK cells that starts
 * at `first`, and is compiled for several vector widths, as base/lanes.h explains. */
#ifndef FLOTSAM_FLUID_CELL_INTEGRALS_LANES_H
#define FLOTSAM_FLUID_CELL_INTEGRALS_LANES_H

#include "base/lanes.h"
#include "fluid/cell_terms.h"
#include "mesh/mesh.h"

/* Here matrices->force is not summed at the nodes, but is [cell_count][dim][3^dim]. */
LANES_DECLARE(void, cells_assemble_chunk, const Mesh *mesh, const MomentumTerms *terms, long first,
              const CellMatrices *matrices);

LANES_DECLARE(FlowIntegrals, cells_flow_chunk, const Mesh *mesh, const double *velocity, const double *force,
              long first);

#endif
