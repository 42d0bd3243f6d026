/* A steady solve's first guess from coarser meshes, where passes are cheap. Only a box with no body and no
 * surface has them: it is the one mesh that costs nothing to make again. They are solved by the library's own
 * stages, so those of --loop see only the case's mesh. */
#ifndef FLOTSAM_COUPLE_GRID_SEQUENCING_H
#define FLOTSAM_COUPLE_GRID_SEQUENCING_H

#include "couple/steady_iteration.h"

/* Returns whether it found one, which is then the frame's flow. Its passes count among the search's. */
bool grid_sequencing_guess(SteadyIteration *search);

#endif
