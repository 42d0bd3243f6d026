/* SIMD across cells: a Lanes value holds one number for each of LANES cells. LANES must match the width of
 * the processor's registers, because a wider vector is several times slower. So each file named *_lanes.c is
 * compiled three times, with LANES as 2, as 4 for AVX2 and as 8 for AVX-512, and its caller picks one version
 * at run time. No arithmetic combines different lanes, so all three give identical results. */
#ifndef FLOTSAM_BASE_LANES_H
#define FLOTSAM_BASE_LANES_H

#include "base/multiversion.h"

#ifndef LANES
#define LANES 2
#endif
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double))));

/* The number of cells that a thread takes at a time. It is a multiple of every value of LANES. */
enum { LANES_CHUNK = 64 };

#define LANES_JOIN(name, width) name##_##width
#define LANES_NAME(name, width) LANES_JOIN(name, width)

/* A function of a *_lanes.c file has the width as a suffix of its name. LANES_DECLARE declares all three
 * versions, LANES_OWN names the version being compiled, and LANES_PICK names the one for this processor. */
#define LANES_DECLARE(type, name, ...)                                                                       \
    type name##_2(__VA_ARGS__), name##_4(__VA_ARGS__), name##_8(__VA_ARGS__)
#define LANES_OWN(name) LANES_NAME(name, LANES)
#ifdef FLOTSAM_MULTIVERSION
#define LANES_PICK(name)                                                                                     \
    (__builtin_cpu_supports("avx512f") ? name##_8 : __builtin_cpu_supports("avx2") ? name##_4 : name##_2)
#else
#define LANES_PICK(name) LANES_OWN(name)
#endif

#define LANES_EACH_2(item, given, k) item(given, k), item(given, (k) + 1)
#define LANES_EACH_4(item, given, k) LANES_EACH_2(item, given, k), LANES_EACH_2(item, given, (k) + 2)
#define LANES_EACH_8(item, given, k) LANES_EACH_4(item, given, k), LANES_EACH_4(item, given, (k) + 4)
/* item(given, 0), item(given, 1), and so on for each lane. */
#define LANES_EACH(item, given) LANES_OWN(LANES_EACH)(item, given, 0)

#ifdef __clang__
#define LANES_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define LANES_SHUFFLE(a, b, ...)                                                                             \
    __builtin_shuffle(a, b, (long long __attribute__((vector_size(sizeof(Lanes))))){__VA_ARGS__})
#endif

/* One round of a transposition. Two rows that are `size` apart are cut into groups of `size` lanes, and the
 * odd groups of the first row are swapped with the even groups of the second. LANES_SWAP gives the new value
 * of one row. */
#define LANES_FIRST(size, k) ((k) & (size) ? (k) - (size) + LANES : (k))
#define LANES_SECOND(size, k) ((k) & (size) ? (k) + LANES : (k) + (size))
#define LANES_SWAP(size, rows, row)                                                                          \
    ((row) & (size) ? LANES_SHUFFLE((rows)[(row) - (size)], (rows)[row], LANES_EACH(LANES_SECOND, size))     \
                    : LANES_SHUFFLE((rows)[row], (rows)[(row) + (size)], LANES_EACH(LANES_FIRST, size)))

/* to[i][j] = from[j][i] */
INLINE void lanes_transpose(const Lanes from[LANES], Lanes to[LANES])
{
    Lanes rounds[2][LANES];
#pragma GCC unroll 3
    for (int round = 0; 1 << round < LANES; round++) {
        const Lanes *in = round ? rounds[round - 1] : from;
        Lanes *out = 2 << round < LANES ? rounds[round] : to;
#pragma GCC unroll 8
        for (int row = 0; row < LANES; row++)
            out[row] = round == 0   ? LANES_SWAP(1, in, row)
                       : round == 1 ? LANES_SWAP(2 % LANES, in, row)
                                    : LANES_SWAP(4 % LANES, in, row);
    }
}

#endif
