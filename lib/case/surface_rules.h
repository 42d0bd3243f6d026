/* The rules on the free surface that involve several sections: what `fill`, `finest` and [gas] need, and
 * where a contact angle may be given. */
#ifndef FLOTSAM_CASE_SURFACE_RULES_H
#define FLOTSAM_CASE_SURFACE_RULES_H

#include "case/document.h"
#include "case/sections.h"

/* Whether the case has `fill`, and this is the section of the liquid's free boundary. */
bool is_surface_of_fill(const Document *document, const Section *section);
/* Adds an empty [boundary surface] to a case that has `fill` and lacks one. */
bool surface_rules_add_section(Document *document, Error *error);

/* Applies the rules, once every section has been read. */
bool surface_rules_finish(Case *setup, Error *error);
bool surface_rules_check_dimension(const Case *setup, int dim, Error *error);
/* Checks the time stepping and the methods, which matter to a run but not to meshing. */
bool surface_rules_check_run(const Case *setup, Error *error);

/* Whether the case has a free surface that may be tracked, and so take any shape. */
bool case_suits_tracking(const Case *setup, int dim);
/* Whether the stages and the mesher may choose that. In a steady solve with no `fill` they keep to heights.
 */
bool case_allows_tracking(const Case *setup, int dim);

#endif
