/* Coulomb contact over a time step: the contacts that a pass solves for, what it leaves in the frame, and a
 * prediction in which no solids overlap. */
#ifndef FLOTSAM_BODY_COULOMB_STEP_H
#define FLOTSAM_BODY_COULOMB_STEP_H

#include "body/coulomb.h"

/* A row of body.contacts: the two bodies, the point, and the force on the first, in the world's axes. */
enum { CONTACT_POINT = 2, CONTACT_FORCE = 5, CONTACT_ROW_SIZE = 8 };

/* Adds the frame's arrays of Coulomb contact, as they are before any has acted, if the case is to have it.
 * One with no `friction` or `restitution` has it too, at its bodies' gaps, if it has many bodies and no free
 * surface. body/contact.h would cost far more there, and lets the gaps drift as grains slide round each
 * other. */
void coulomb_start(const Domain *domain, Frame *frame);
/* Whether the frame has those arrays. */
bool coulomb_is_used(const Frame *frame);

/* Finds the contacts at the bodies' poses, which the domain's mesh must fit. Their forces start as those in
 * body.contacts. The caller frees the list. */
bool coulomb_find(CoulombContacts *contacts, const Bodies *bodies, const Frame *frame, Error *error);
/* Sets each film's force for these velocities. */
void coulomb_set_films(const CoulombContacts *contacts, const Bodies *bodies, const double *velocities);
/* Writes the solved contacts and their loads to the frame, and marks an impact. `velocities` are the new
 * ones. */
void coulomb_record(const CoulombContacts *contacts, const Bodies *bodies, const double *velocities,
                    Frame *frame);

/* Changes the predicted velocities and poses as little as will keep the solids from overlapping. */
bool coulomb_limit_prediction(const Bodies *bodies, const Frame *frame, Error *error);

#endif
