/* The element's shape functions, applied one coordinate at a time and to LANES cells at once. Each works in
 * place on [3^dim] values, which lie at the nodes or at the points -s, 0 and s: Gauss's, unless s is given.
 */
#ifndef FLOTSAM_FEM_TENSOR_H
#define FLOTSAM_FEM_TENSOR_H

#include "base/lanes.h"
#include "fem/element.h"

typedef enum { TENSOR_VALUE, TENSOR_DERIVATIVE, TENSOR_TEST } Contraction;

INLINE void tensor_line(Contraction contraction, double s, Lanes *low, Lanes *middle, Lanes *high)
{
    const Lanes sum = *high + *low, difference = *high - *low;
    Lanes even, odd;
    if (contraction == TENSOR_VALUE) {
        even = s * s / 2 * sum + (1 - s * s) * *middle;
        odd = s / 2 * difference;
    } else if (contraction == TENSOR_DERIVATIVE) {
        odd = s * (sum - 2 * *middle);
        *middle = even = 0.5 * difference;
    } else {
        even = s * s / 2 * sum;
        odd = s / 2 * difference;
        *middle += (1 - s * s) * sum;
    }
    *low = even - odd;
    *high = even + odd;
}

/* `special` along the coordinate `which`, and `usual` along the others. */
INLINE void tensor_apply(int dim, double s, Contraction usual, Contraction special, int which, Lanes *values)
{
#pragma GCC unroll 3
    for (int k = 0; k < dim; k++) {
        const long stride = element_nodes(k);
#pragma GCC unroll 9
        for (long line = 0; line < element_nodes(dim - 1); line++) {
            Lanes *low = values + line / stride * 3 * stride + line % stride;
            tensor_line(k == which ? special : usual, s, low, low + stride, low + 2 * stride);
        }
    }
}

/* From the nodes to the points. */
INLINE void tensor_interpolate(int dim, Lanes *values)
{
    tensor_apply(dim, GAUSS_REACH, TENSOR_VALUE, TENSOR_VALUE, 0, values);
}

/* From the nodes to the slope at the points, along one of the element's coordinates. */
INLINE void tensor_derivative(int dim, double s, int along, const Lanes *nodal, Lanes *slope)
{
#pragma GCC unroll 27
    for (int a = 0; a < element_nodes(dim); a++)
        slope[a] = nodal[a];
    tensor_apply(dim, s, TENSOR_VALUE, TENSOR_DERIVATIVE, along, slope);
}

/* From the points to the nodes: the sum of the values times each shape function. */
INLINE void tensor_test(int dim, Lanes *values)
{
    tensor_apply(dim, GAUSS_REACH, TENSOR_TEST, TENSOR_TEST, 0, values);
}

#endif
