/* The row of `post response` for one frequency, and the warnings that a response curve may need. */
#ifndef FLOTSAM_COUPLE_RESPONSE_TABLE_H
#define FLOTSAM_COUPLE_RESPONSE_TABLE_H

#include "linear/frequency_response.h"

/* Puts response.names and response.values in the frame, from the last solve. A phase is a lag: the quantity
 * is amplitude cos(omega t - phase). */
bool response_put_row(const Response *response, double frequency, Frame *frame, Error *error);

/* Warns if the waves of some frequency are too short for the surface's cells, or too long for a zone to
 * absorb. */
void response_warn(const Response *response, const char *name, int count, const double *frequencies);

#endif
