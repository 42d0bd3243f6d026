/* Converts text, as editors, word processors and spreadsheets save it, into plain UTF-8. */
#ifndef FLOTSAM_BASE_ENCODING_H
#define FLOTSAM_BASE_ENCODING_H

#include <stddef.h>

/* Converts UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark, into UTF-8 with "\n"
 * line ends. Returns NULL if the bytes are not text. The caller frees the result. */
char *encoding_to_utf8(const char *bytes, size_t size);

#endif
