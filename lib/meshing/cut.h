/* Cuts a body's shape out of a plane region. */
#ifndef FLOTSAM_MESHING_CUT_H
#define FLOTSAM_MESHING_CUT_H

#include "meshing/border.h"

/* The hull's stretches come divided. `far` is the size of the cells away from bodies. The body may cross a
 * surface or the axis, but nothing else. */
bool cut_body(Border *border, const Case *setup, int body, double far, Error *error);

#endif
