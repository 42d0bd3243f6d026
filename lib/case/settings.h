/* --set NAME=VALUE and --set SECTION.KEY=VALUE. */
#ifndef FLOTSAM_CASE_SETTINGS_H
#define FLOTSAM_CASE_SETTINGS_H

#include "case/document.h"

/* In order, so that the last word on a key stands. */
bool settings_apply(Document *document, const char *const *settings, int count, Error *error);

#endif
