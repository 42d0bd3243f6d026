/* Makes text from a user, such as a title or a body's name, safe to write in XML, HTML or a picture. */
#ifndef FLOTSAM_POST_ESCAPE_H
#define FLOTSAM_POST_ESCAPE_H

#include <stdio.h>

/* Returns a copy that is valid UTF-8, with '?' for each invalid byte, and a space for each control character
 * other than a newline. The caller frees it. */
char *text_printable(const char *text);
/* Writes the text with its markup characters escaped, for an element's content or a quoted attribute. */
void markup_write(FILE *file, const char *text);

#endif
