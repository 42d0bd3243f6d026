/* Where a square matrix that is summed from dense blocks has entries. The pattern is symmetric. */
#ifndef FLOTSAM_SOLVE_PATTERN_H
#define FLOTSAM_SOLVE_PATTERN_H

#include <SuiteSparse_config.h>

typedef SuiteSparse_long Index;

/* It owns its arrays. */
typedef struct {
    int size, width;
    Index *starts, *rows; /* compressed columns, each ascending and with its diagonal */
    int *indices;         /* [block_count][width]: each block's unknowns, or -1 */
    int *places;          /* [block_count][width][width]: by columns, each entry's place within its column */
    long *first_use;      /* [size + 1] */
    long *uses; /* from first_use[j] to first_use[j + 1], ascending: the places in `indices` that hold j */
} Pattern;

Pattern pattern_make(int size, int block_count, int width, const int *indices);
void pattern_clear(Pattern *pattern);

#endif
