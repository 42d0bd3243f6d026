/* The rigid bodies' part of the `energy` column of a run's time series. */
#ifndef FLOTSAM_BODY_ENERGY_H
#define FLOTSAM_BODY_ENERGY_H

#include "domain/domain.h"

/* The kinetic energy of all the bodies, plus their gravitational energy relative to the point `datum`. */
bool body_energy(const Domain *domain, const Frame *frame, const double datum[3], double *energy,
                 Error *error);

#endif
