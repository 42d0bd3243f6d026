/* Cuts a body's shape out of a plane region. */
#ifndef FLOTSAM_MESHING_CUT_H
#define FLOTSAM_MESHING_CUT_H

#include "meshing/border.h"

/* The hull's stretches come divided. `far` is the size of the cells away from bodies. The body may cross a
 * surface or the axis, but nothing else. */
bool cut_body(Border *border, const Case *setup, int body, double far, Error *error);

/* The count of cells round a body of that girth. */
double body_cells(const BodySection *body, double girth, double far);

/* Each says that the body is wrongly placed, and is false. `other` is the body that it meets, or -1 for a
 * side.
 */
bool fail_body_outside(const BodySection *body, Error *error);
bool fail_body_meets(const Case *setup, int body, int other, int dim, const double *place, Error *error);

#endif
