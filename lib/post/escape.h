/* Users' text, made safe to stand in an output. */
#ifndef FLOTSAM_POST_ESCAPE_H
#define FLOTSAM_POST_ESCAPE_H

#include <stdio.h>

/* A copy that is valid UTF-8 and has no control characters but newlines. The caller frees it. */
char *text_printable(const char *text);
/* Writes text so that XML and HTML take it as text, in an element or a quoted attribute. */
void markup_write(FILE *file, const char *text);

#endif
