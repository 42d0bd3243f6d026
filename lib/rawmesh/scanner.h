/* Reads numbers and lines from a .msh file in memory, as text or as binary. A failed read sets `failed`,
 * after which every number reads as 0, so a caller need only check the flag at the end of a section. */
#ifndef FLOTSAM_RAWMESH_SCANNER_H
#define FLOTSAM_RAWMESH_SCANNER_H

#include <stdbool.h>

typedef struct {
    const char *start, *at, *end; /* the borrowed bytes, followed by a NUL, and the position in them */
    bool binary, swapped, failed; /* swapped: binary numbers have the other byte order */
    int size_bytes;               /* the width of a size_t in a binary file: 4 or 8 */
} Scanner;

/* These read what Gmsh's format calls an int and a size_t. */
long scan_int(Scanner *scanner);
long scan_size(Scanner *scanner);
/* Fails on NaN or infinity. */
double scan_real(Scanner *scanner);
/* Returns `count`, the number of items that follow. Fails if the rest of the file is too short to hold
 * them. */
long scan_bounded(Scanner *scanner, long count);
/* Reads the next line that is not blank, without its surrounding spaces, and truncated to fit. Returns false
 * at the end of the file. */
bool scan_line(Scanner *scanner, char *line, int size);
/* Moves past the end of this line. */
void scan_newline(Scanner *scanner);
/* Moves past the next occurrence of the text, and fails if there is none. */
void scan_past(Scanner *scanner, const char *text);

#endif
