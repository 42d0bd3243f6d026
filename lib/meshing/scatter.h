/* Places the copies of a body (case/copies.h) at random, clear of the walls and of every other body.
 *
 * The method is random sequential addition: each copy takes the first of its random places that is clear.
 * That alone fills only about half of a plane region. So a copy that finds no clear place takes the one with
 * the least overlap, and the overlapping copies are then pushed apart, one at a time, until all are clear.
 * The random numbers are those of the Mersenne twister, so a seed gives the same places everywhere. */
#ifndef FLOTSAM_MESHING_SCATTER_H
#define FLOTSAM_MESHING_SCATTER_H

#include "case/sections.h"

/* Gives every copy that has no place a centre and an angle, and records them in the case's text. It must be
 * called before the case is meshed. Fails if the copies do not fit. */
bool scatter_copies(Case *setup, Error *error);

#endif
