/* The rules for `friction` and `restitution`. A case that has either key has Coulomb contact, in which the
 * bodies' true shapes touch. A mesh cannot close, so the hull that is meshed is set back a little inside each
 * true shape. That hull replaces BodySection.shape, and the true shape is kept in BodySection.set_back. A
 * body with a `gap` is not set back, and nor is one that has no shape. */
#ifndef FLOTSAM_CASE_CONTACT_RULES_H
#define FLOTSAM_CASE_CONTACT_RULES_H

#include "case/sections.h"

/* Sets Case.coulomb, checks the keys, and sets the hulls back. Every section must have been read. */
bool contact_rules_finish(Case *setup, Error *error);
/* Frees the true shapes. */
void contact_rules_clear(Case *setup);

/* The body's shape as the case gives it. */
static inline const Shape *body_true_shape(const BodySection *body)
{
    return body->set_back.depth > 0 ? &body->set_back.solid : &body->shape;
}

#endif
