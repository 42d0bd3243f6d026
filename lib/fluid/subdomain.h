/* The cells that belong to one of several parallel processes. Every process has the whole frame and all the
 * nodes, but stores the matrices of its own cells only. A function that takes a Subdomain is collective: all
 * the processes must call it together. */
#ifndef FLOTSAM_FLUID_SUBDOMAIN_H
#define FLOTSAM_FLUID_SUBDOMAIN_H

/* The arrays belong to whoever partitioned the mesh. */
typedef struct {
    int cell_count;
    int *cells;  /* [cell_count][3^dim]: the cells' nodes, as the whole mesh numbers them */
    int *places; /* [the whole mesh's cell_count]: a cell's index in `cells`, or -1 */
    void (*sum)(long count, double *values); /* replaces the values by their sums over all the processes */
} Subdomain;

#endif
