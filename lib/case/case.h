/* A case: all that a case file says, checked and with its defaults filled in. papers/manual/case.md is the
 * reference. A Case owns everything that it points to. Vectors have three components, padded with zeros. */
#ifndef FLOTSAM_CASE_CASE_H
#define FLOTSAM_CASE_CASE_H

#include "case/sections.h"

#include <stddef.h>

/* `settings` are the values of --set. A path of "-" is standard input. NULL on failure. */
Case *case_read(const char *path, const char *const *settings, int setting_count, Error *error);
/* The same from a file's bytes. */
Case *case_from_bytes(const char *path, const char *bytes, size_t size, const char *const *settings,
                      int setting_count, Error *error);
/* From a Case's own text. Parsing that text gives the same text again. */
Case *case_parse(const char *text, Error *error);
void case_free(Case *setup);

/* Checks every vector, shape and direction against the mesh's dimension, once that is known. */
bool case_check_dimension(const Case *setup, int dim, Error *error);

/* A case needs no [fluid] to be meshed, but does to be run. */
bool case_check_runnable(const Case *setup, Error *error);

/* The keys in which `now` differs from `before`, in words, or NULL if there are none. time.end and
 * output.every, and parameters that serve only them, do not count. The caller frees it. */
char *case_differences(const Case *before, const Case *now);

/* A path written in the case, as seen from the working directory. The caller frees it. */
char *case_path(const Case *setup, const char *path);

#endif
