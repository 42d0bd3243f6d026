/* What a run reports of Coulomb contact: its columns of the series, and a note when it begins. */
#ifndef FLOTSAM_COUPLE_CONTACT_REPORT_H
#define FLOTSAM_COUPLE_CONTACT_REPORT_H

#include "base/text.h"
#include "domain/domain.h"

/* Appends the names and values of the force and torque of contact on each body, at most six each, and returns
 * their number. A case without `friction` or `restitution` has none. */
int contact_report_columns(const Domain *domain, const Frame *frame, Text *names, double *values);

/* If a contact bears a force, says so on standard error and returns true. */
bool contact_report_note(const Domain *domain, const Frame *frame);

#endif
