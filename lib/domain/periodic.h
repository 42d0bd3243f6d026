/* Pairs the periodic sides of a domain, node for node. */
#ifndef FLOTSAM_DOMAIN_PERIODIC_H
#define FLOTSAM_DOMAIN_PERIODIC_H

#include "domain/domain.h"

/* Fills the domain's `master`, which it has room for, and its periods. */
bool periodic_pair(Domain *domain, Error *error);

#endif
