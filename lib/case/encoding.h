/* Converts text, as editors and word processors save it, into plain UTF-8. */
#ifndef FLOTSAM_CASE_ENCODING_H
#define FLOTSAM_CASE_ENCODING_H

#include "base/error.h"

#include <stddef.h>

/* Converts UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark, into UTF-8 with "\n"
 * line ends. Returns NULL if the bytes are not text. The caller frees the result. */
char *encoding_to_utf8(const char *bytes, size_t size, Error *error);

/* Copies a formula, with its typographic minus signs, multiplication signs, powers and pi replaced by ASCII.
 * The caller frees the result. */
char *encoding_plain_formula(const char *formula);

#endif
