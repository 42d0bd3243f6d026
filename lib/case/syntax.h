/* Parses INI text into a Document, and writes a Document as INI text. */
#ifndef FLOTSAM_CASE_SYNTAX_H
#define FLOTSAM_CASE_SYNTAX_H

#include "case/document.h"

/* Adds the sections and keys of UTF-8 text to the document. The origin of each is `name`, followed by the
 * line's number if `numbered`. */
bool syntax_read(Document *document, const char *text, const char *name, bool numbered, Error *error);

/* Writes plain INI text, without comments. An absolute path to the mesh is reduced to its file name. The
 * caller frees the result. */
char *syntax_write(const Document *document);

/* Strips blanks, and then a pair of quotes, from both ends of the text, in place. */
char *syntax_unquote(char *text);

#endif
