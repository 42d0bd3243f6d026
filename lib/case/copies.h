/* A [body NAME] with `count` stands for that many bodies, NAME1, NAME2 and so on.
 *
 * Their starting places depend on the container's mesh, so meshing/scatter.h chooses them after the case has
 * been read. They are then written into the case's text as the key `places`, and whoever reads the case from
 * a frame finds them there. The text keeps the one section, and only the Case's document has the copies. */
#ifndef FLOTSAM_CASE_COPIES_H
#define FLOTSAM_CASE_COPIES_H

#include "case/compile.h"
#include "case/document.h"
#include "case/sections.h"

enum { MOST_COPIES = 5000 }; /* in a whole case */

/* Replaces each section that has `count` by its copies, and gives each its centre and angle from `places`. */
bool copies_expand(Document *document, const Parameters *parameters, Error *error);

/* Whether the body is a copy that has no place yet. */
static inline bool copy_is_unplaced(const BodySection *body)
{
    return body->count > 0 && !body->has_centre;
}

/* Writes the centres and angles of the copies that start at body `first` into the case's text, and rounds
 * them to what is written. */
bool copies_record_places(Case *setup, int first, int dim, Error *error);

#endif
