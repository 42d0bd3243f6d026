/* The rules that involve several keys at once, such as "give either density or mass", and the fields that are
 * derived from several keys. */
#ifndef FLOTSAM_CASE_RULES_H
#define FLOTSAM_CASE_RULES_H

#include "case/document.h"
#include "case/sections.h"

/* The struct in the case that holds the section's fields; NULL for [parameters]. */
void *section_fields(Case *setup, const Section *section);

/* Checks a section and sets its derived fields, once all its keys have been read. */
bool rules_finish_section(Case *setup, const Section *section, Error *error);

/* Checks that the choices in the [method] section are compatible with each other and with the case. */
bool rules_check_method(const Case *setup, const Section *section, Error *error);
/* The same for [frame], once every section has been read. */
bool rules_check_frame(const Case *setup, Error *error);
/* Marks the sides that let a current through, once every section has been read. */
bool rules_finish_current(Case *setup, Error *error);

#endif
