/* Applies the command line's --set NAME=VALUE and --set SECTION.KEY=VALUE to a parsed case file. */
#ifndef FLOTSAM_CASE_SETTINGS_H
#define FLOTSAM_CASE_SETTINGS_H

#include "case/document.h"

/* Applies `settings` [count] in order, so that a later setting of a key overrides an earlier one. */
bool settings_apply(Document *document, const char *const *settings, int count, Error *error);

#endif
