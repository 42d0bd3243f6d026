/* Grid sequencing: a first guess for a steady solve, from solutions on coarser meshes, where passes are
 * cheaper. It applies only to a box mesh with no body and no free surface, since only that mesh costs nothing
 * to generate again, and only with a nonzero density and `[method] iteration = auto`. The coarse problems are
 * solved by the built-in stages, so those of --loop see only the case's own mesh. */
#ifndef FLOTSAM_COUPLE_GRID_SEQUENCING_H
#define FLOTSAM_COUPLE_GRID_SEQUENCING_H

#include "couple/steady_iteration.h"

/* Returns whether it found a guess, which is then the frame's velocity and pressure. The coarse passes count
 * toward the solve's limit. */
bool grid_sequencing_guess(SteadyIteration *steady);

#endif
