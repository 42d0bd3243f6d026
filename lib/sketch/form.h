/* Gmsh's elements of first and second order, each seen as a product of simplices: a hexahedron is three
 * lines, a prism a triangle and a line. A part of an element (corner, edge, face or inside) is a set of those
 * simplices' vertices, held as bits, and a place is a weight for each vertex. */
#ifndef FLOTSAM_SKETCH_FORM_H
#define FLOTSAM_SKETCH_FORM_H

#include "fem/element.h"

enum { FORM_VERTICES = 6 };

typedef struct {
    int dim, corner_count, node_count; /* the last for the complete second-order element */
    unsigned simplices[3];             /* the vertices of each; 0 past the last */
    unsigned parts[MOST_CELL_NODES];   /* the part that each node is the middle of, in Gmsh's order */
} Form;

extern const Form form_point, form_line, form_triangle, form_quadrangle, form_tetrahedron, form_hexahedron,
    form_prism;

/* The line, quadrangle or hexahedron. */
const Form *form_tensor(int dim);
/* The form and the count of nodes of one of Gmsh's element types; NULL for any other type. */
const Form *form_of_type(long type, int *node_count);

/* An element's map: x = sum over its nodes of offset[n] times a product of weights. A node that the element
 * lacks adds nothing, which gives the first-order and the incomplete elements. */
typedef struct {
    const Form *form;
    int node_count;
    double nodes[MOST_CELL_NODES][3], offsets[MOST_CELL_NODES][3];
} FormMap;

/* Fills the offsets from the other fields. */
void form_map_prepare(FormMap *map);
/* Exact at the nodes, and in any coordinate that is constant over the part that holds the place. */
void form_map_at(const FormMap *map, const double place[FORM_VERTICES], double x[3]);
/* The place in the middle of a part. */
void form_middle(const Form *form, unsigned part, double place[FORM_VERTICES]);

#endif
