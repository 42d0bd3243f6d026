/* What a section's keys must satisfy together, and the fields that follow from them. */
#ifndef FLOTSAM_CASE_RULES_H
#define FLOTSAM_CASE_RULES_H

#include "case/document.h"
#include "case/sections.h"

/* The struct in the case that holds the section's fields; NULL for [parameters]. */
void *section_fields(Case *setup, const Section *section);

/* Once each of the section's keys has been read. */
bool rules_finish_section(Case *setup, const Section *section, Error *error);

/* Checks that the choices in the [method] section are compatible with each other and with the case. */
bool rules_check_method(const Case *setup, const Section *section, Error *error);

#endif
