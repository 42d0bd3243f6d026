/* The sparsity pattern of a square matrix that is assembled from dense blocks, such as element matrices. The
 * pattern is symmetric, and is stored in compressed sparse column form. */
#ifndef FLOTSAM_SOLVE_PATTERN_H
#define FLOTSAM_SOLVE_PATTERN_H

#include <SuiteSparse_config.h>

typedef SuiteSparse_long Index; /* the integer type of UMFPACK and CHOLMOD */

/* A Pattern owns its arrays. */
typedef struct {
    int size, width; /* the unknowns in the matrix, and in one block */
    /* Column j's rows are rows[starts[j]] to rows[starts[j + 1] - 1]: ascending, with j among them. */
    Index *starts, *rows;
    int *indices; /* [block_count][width]: each block's unknowns, or -1 */
    /* [block_count][width][width]: for column b and row a of a block, that entry's offset from the start of
     * its column of the matrix. */
    int *offsets;
    long *first_use; /* [size + 1]: where each unknown's list starts in `uses` */
    long *uses;      /* for each unknown, the positions in `indices` at which it appears, ascending */
} Pattern;

/* `indices` [block_count][width] is copied. A negative index is left out of the matrix. */
Pattern pattern_make(int size, int block_count, int width, const int *indices);
void pattern_clear(Pattern *pattern);

#endif
