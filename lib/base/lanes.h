/* Arithmetic on several cells at once. A WIDE function is compiled for AVX-512, for AVX2 and portably, and
 * the processor's own is chosen at start-up. Lanes never mix and nothing is fused, so all three give the same
 * bits. */
#ifndef FLOTSAM_BASE_LANES_H
#define FLOTSAM_BASE_LANES_H

#include <stdlib.h>

enum { LANES = 8 };
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double))));

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(FLOTSAM_PORTABLE)
#define WIDE __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDE
#endif

/* For the parts of a WIDE function, so that they are compiled as it is, and for its dimension. */
#define INLINE static inline __attribute__((always_inline))

#ifdef __clang__
#define LANES_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define LANES_SHUFFLE(a, b, ...)                                                                             \
    __builtin_shuffle(a, b, (long long __attribute__((vector_size(64)))){__VA_ARGS__})
#endif

/* to[i][j] = from[j][i], by three perfect shuffles. */
INLINE void lanes_transpose(const Lanes from[LANES], Lanes to[LANES])
{
    Lanes rounds[2][LANES];
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++) {
        const Lanes *in = round ? rounds[round - 1] : from;
        Lanes *out = round < 2 ? rounds[round] : to;
#pragma GCC unroll 4
        for (long k = 0; k < LANES / 2; k++) {
            out[2 * k] = LANES_SHUFFLE(in[k], in[k + LANES / 2], 0, 8, 1, 9, 2, 10, 3, 11);
            out[2 * k + 1] = LANES_SHUFFLE(in[k], in[k + LANES / 2], 4, 12, 5, 13, 6, 14, 7, 15);
        }
    }
}

#endif
