/* Gmsh's elements of first and second order, each seen as a product of simplices: a hexahedron is three
 * lines, a prism a triangle and a line. A part of an element (corner, edge, face or inside) is a set of those
 * simplices' vertices, held as bits, and a place is a weight for each vertex. */
#ifndef FLOTSAM_RAWMESH_ELEMENT_TYPE_H
#define FLOTSAM_RAWMESH_ELEMENT_TYPE_H

#include "fem/element.h"

enum { ELEMENT_TYPE_VERTICES = 6 };

typedef struct {
    int dim, corner_count, node_count; /* the last for the complete second-order element */
    unsigned simplices[3];             /* the vertices of each; 0 past the last */
    unsigned parts[MOST_CELL_NODES];   /* the part that each node is the middle of, in Gmsh's order */
} ElementType;

extern const ElementType ELEMENT_POINT, ELEMENT_LINE, ELEMENT_TRIANGLE, ELEMENT_QUADRANGLE,
    ELEMENT_TETRAHEDRON, ELEMENT_HEXAHEDRON, ELEMENT_PRISM;

/* The line, quadrangle or hexahedron. */
const ElementType *element_type_tensor(int dim);
/* The form and the count of nodes of one of Gmsh's element types; NULL for any other type. */
const ElementType *element_type_of_gmsh(long type, int *node_count);

/* An element's map: x = sum over its nodes of offset[n] times a product of weights. A node that the element
 * lacks adds nothing, which gives the first-order and the incomplete elements. */
typedef struct {
    const ElementType *type;
    int node_count;
    double nodes[MOST_CELL_NODES][3], offsets[MOST_CELL_NODES][3];
} ElementMap;

/* Fills the offsets from the other fields. */
void element_map_prepare(ElementMap *map);
/* Exact at the nodes, and in any coordinate that is constant over the part that holds the place. */
void element_map_at(const ElementMap *map, const double place[ELEMENT_TYPE_VERTICES], double x[3]);
/* The place in the middle of a part. */
void element_type_middle(const ElementType *form, unsigned part, double place[ELEMENT_TYPE_VERTICES]);

#endif
