/* Arithmetic on as many cells at once as a register holds: a vector wider than that is several times slower.
 * So a file named *_lanes.c is compiled with LANES as 2, as 4 for AVX2 and as 8 for AVX-512, and its caller
 * picks one. Lanes never mix, so all three give the same bits. */
#ifndef FLOTSAM_BASE_LANES_H
#define FLOTSAM_BASE_LANES_H

#include "base/wide.h"

#ifndef LANES
#define LANES 2
#endif
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double))));

/* The cells that a thread takes at a time: a multiple of every width. */
enum { LANES_RUN = 64 };

#define LANES_JOIN(name, width) name##_##width
#define LANES_NAME(name, width) LANES_JOIN(name, width)

/* To declare, define and call a function of such a file. */
#define LANES_DECLARE(type, name, ...)                                                                       \
    type name##_2(__VA_ARGS__), name##_4(__VA_ARGS__), name##_8(__VA_ARGS__)
#define LANES_OWN(name) LANES_NAME(name, LANES)
#ifdef FLOTSAM_WIDE
#define LANES_PICK(name)                                                                                     \
    (__builtin_cpu_supports("avx512f") ? name##_8 : __builtin_cpu_supports("avx2") ? name##_4 : name##_2)
#else
#define LANES_PICK(name) LANES_OWN(name)
#endif

#define LANES_EACH_2(item, k) item(k), item((k) + 1)
#define LANES_EACH_4(item, k) LANES_EACH_2(item, k), LANES_EACH_2(item, (k) + 2)
#define LANES_EACH_8(item, k) LANES_EACH_4(item, k), LANES_EACH_4(item, (k) + 4)
/* item(0), item(1), and so on for each lane. */
#define LANES_EACH(item) LANES_OWN(LANES_EACH)(item, 0)

#ifdef __clang__
#define LANES_SHUFFLE(a, b, source) __builtin_shufflevector(a, b, LANES_EACH(source))
#else
#define LANES_SHUFFLE(a, b, source)                                                                          \
    __builtin_shuffle(a, b, (long long __attribute__((vector_size(sizeof(Lanes))))){LANES_EACH(source)})
#endif

#define LANES_LOW(k) ((k) / 2 + (k) % 2 * LANES)
#define LANES_HIGH(k) (LANES_LOW(k) + LANES / 2)

/* to[i][j] = from[j][i], by a perfect shuffle for each doubling of the width. */
INLINE void lanes_transpose(const Lanes from[LANES], Lanes to[LANES])
{
    Lanes rounds[2][LANES];
#pragma GCC unroll 3
    for (int round = 0; 1 << round < LANES; round++) {
        const Lanes *in = round ? rounds[round - 1] : from;
        Lanes *out = 2 << round < LANES ? rounds[round] : to;
#pragma GCC unroll 4
        for (long k = 0; k < LANES / 2; k++) {
            out[2 * k] = LANES_SHUFFLE(in[k], in[k + LANES / 2], LANES_LOW);
            out[2 * k + 1] = LANES_SHUFFLE(in[k], in[k + LANES / 2], LANES_HIGH);
        }
    }
}

#endif
