/* Text as editors and word processors save it, turned into plain UTF-8. */
#ifndef FLOTSAM_CASE_ENCODING_H
#define FLOTSAM_CASE_ENCODING_H

#include "base/error.h"

#include <stddef.h>

/* UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark.
 * NULL if the bytes are not text. The caller frees it. */
char *encoding_to_utf8(const char *bytes, size_t size, Error *error);

/* A copy with typographic minus signs, products, powers and pi in ASCII. The caller frees it. */
char *encoding_plain_formula(const char *formula);

#endif
