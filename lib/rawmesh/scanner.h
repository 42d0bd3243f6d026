/* Reads the numbers and lines of a .msh file, as text or as binary. After a failure every read gives 0. */
#ifndef FLOTSAM_RAWMESH_SCANNER_H
#define FLOTSAM_RAWMESH_SCANNER_H

#include <stdbool.h>

typedef struct {
    const char *start, *at, *end; /* borrowed, with a NUL at the end */
    bool binary, swapped, failed;
    int size_bytes; /* of a binary size */
} Scanner;

long scan_int(Scanner *scanner);
long scan_size(Scanner *scanner);
/* Finite. */
double scan_real(Scanner *scanner);
/* A count of things that follow. It fails if the rest of the file could not hold them. */
long scan_bounded(Scanner *scanner, long count);
/* The next line that is not blank, without the spaces round it, cut to fit. False at the end. */
bool scan_line(Scanner *scanner, char *line, int size);
/* Moves past the end of this line. */
void scan_newline(Scanner *scanner);
/* Moves past the next occurrence of the text. */
void scan_past(Scanner *scanner, const char *text);

#endif
