/* Sum factorisation for the Q2 element: the 1D shape functions are applied one coordinate at a time, to LANES
 * cells at once. Each function works on [3^dim] values, which lie either at the nodes or at the tensor
 * product of the points -s, 0 and s. These are the Gauss points unless the function takes `s`. */
#ifndef FLOTSAM_FEM_TENSOR_H
#define FLOTSAM_FEM_TENSOR_H

#include "base/lanes.h"
#include "fem/element.h"

/* The 1D operations: interpolation from nodes to points, differentiation from nodes to points, and the
 * transpose of interpolation, which multiplies by the test functions. */
typedef enum { TENSOR_VALUE, TENSOR_DERIVATIVE, TENSOR_TEST } Contraction;

/* Applies one 1D operation in place to three values, through their even and odd parts. */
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

/* Applies `special` along the coordinate `which`, and `usual` along the others, in place. */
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

/* Interpolates from the nodes to the Gauss points, in place. */
INLINE void tensor_interpolate(int dim, Lanes *values)
{
    tensor_apply(dim, GAUSS_REACH, TENSOR_VALUE, TENSOR_VALUE, 0, values);
}

/* From nodal values, the derivative by the reference coordinate `along` at the points. */
INLINE void tensor_derivative(int dim, double s, int along, const Lanes *nodal, Lanes *derivative)
{
#pragma GCC unroll 27
    for (int a = 0; a < element_nodes(dim); a++)
        derivative[a] = nodal[a];
    tensor_apply(dim, s, TENSOR_VALUE, TENSOR_DERIVATIVE, along, derivative);
}

/* Replaces values f_q at the Gauss points by the sum over q of N_a(x_q) f_q, for each node a. If f includes
 * the quadrature weights, these are the integrals of f times the test functions. */
INLINE void tensor_test(int dim, Lanes *values)
{
    tensor_apply(dim, GAUSS_REACH, TENSOR_TEST, TENSOR_TEST, 0, values);
}

#endif
