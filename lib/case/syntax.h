/* INI text to a Document, and back. */
#ifndef FLOTSAM_CASE_SYNTAX_H
#define FLOTSAM_CASE_SYNTAX_H

#include "case/document.h"

/* Adds UTF-8 text to the document. Origins are `name`, with the line's number if `numbered`. */
bool syntax_read(Document *document, const char *text, const char *name, bool numbered, Error *error);

/* Plain INI, with an absolute path cut to its last part. The caller frees it. */
char *syntax_write(const Document *document);

/* Cuts blanks, and then a pair of quotes, from both ends, in place. */
char *syntax_unquote(char *text);

#endif
