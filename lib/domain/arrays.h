/* Looks up or adds a frame's array without spelling out its shape. The shape comes from the array's row in
 * frame/array_table.h, with the domain's numbers of nodes, cells and bodies. Each `name` must be one of that
 * table's symbols. The functions otherwise behave as their namesakes in frame/frame.h and domain/clock.h. */
#ifndef FLOTSAM_DOMAIN_ARRAYS_H
#define FLOTSAM_DOMAIN_ARRAYS_H

#include "domain/clock.h"
#include "domain/domain.h"
#include "frame/arrays.h"

/* The array's shape. A size that the domain does not decide, such as the number of time levels,
 * is ANY_SIZE. */
Extent domain_extent(const Domain *domain, const char *name);

double *domain_reals(const Domain *domain, const Frame *frame, const char *name, Error *error);
int *domain_integers(const Domain *domain, const Frame *frame, const char *name, Error *error);
/* NAME.past, with the clock's count of levels. */
double *domain_past(const Domain *domain, const Clock *clock, const Frame *frame, const char *name,
                    Error *error);

/* These add or replace an array, so the domain must decide every size in its shape. */
double *domain_put_reals(const Domain *domain, Frame *frame, const char *name, const double *values);
int *domain_put_integers(const Domain *domain, Frame *frame, const char *name, const int *values);
void *domain_reserve(const Domain *domain, Frame *frame, const char *name);

#endif
