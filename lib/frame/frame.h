/* A frame: named arrays, which the frame owns. papers/manual/stream.md lists the arrays that the tools use.
 * A pointer to an array's data holds until that array is put again with another size, or removed. */
#ifndef FLOTSAM_FRAME_FRAME_H
#define FLOTSAM_FRAME_FRAME_H

#include "base/error.h"

#include <stddef.h>

enum { ARRAY_NAME_SIZE = 64, ARRAY_MOST_RANK = 4, ANY_SIZE = -1 };

typedef enum { ARRAY_REAL, ARRAY_INTEGER, ARRAY_TEXT } ArrayType; /* double, 32-bit int, UTF-8 bytes */

typedef struct {
    int rank;
    long size[ARRAY_MOST_RANK]; /* row-major */
} Extent;

#define SCALAR ((Extent){0, {0}})
#define EXTENT(...) ((Extent){(int)(sizeof((long[]){__VA_ARGS__}) / sizeof(long)), {__VA_ARGS__}})

typedef struct {
    char name[ARRAY_NAME_SIZE];
    ArrayType type;
    Extent extent;
    void *data; /* followed by a NUL, so that text is a C string */
} Array;

/* Start from {0}. */
typedef struct {
    Array *arrays;
    int count;
} Frame;

long extent_count(Extent extent);
size_t array_bytes(const Array *array);

void frame_clear(Frame *frame);
/* Makes `to` a deep copy. */
void frame_copy(Frame *to, const Frame *from);

/* NULL if absent. The Array itself moves when any array is added or removed; its data does not. */
const Array *frame_find(const Frame *frame, const char *name);
/* The array's size along an axis; 0 if it is absent. */
long frame_size(const Frame *frame, const char *name, int axis);

/* Add or replace an array. They copy `values`; given NULL, the array is zeroed. */
void *frame_put(Frame *frame, const char *name, ArrayType type, Extent extent, const void *values);
double *frame_put_reals(Frame *frame, const char *name, Extent extent, const double *values);
int *frame_put_integers(Frame *frame, const char *name, Extent extent, const int *values);
void frame_put_real(Frame *frame, const char *name, double value);
void frame_put_integer(Frame *frame, const char *name, int value);
void frame_put_text(Frame *frame, const char *name, const char *text);
/* The same, for a caller that fills every entry: the contents are left as they come. */
void *frame_reserve(Frame *frame, const char *name, ArrayType type, Extent extent);

/* Adds or replaces an array by taking the data of another frame's, which must then only be cleared. */
void frame_take(Frame *frame, Array *array);

/* Removes the array of this name or, if the name ends in a dot, all whose names begin with it. */
void frame_remove(Frame *frame, const char *name);

/* The data of an array that must be there with this type and extent (ANY_SIZE matches any size), else NULL.
 * With a NULL error they look up an array that may be absent. */
double *frame_reals(const Frame *frame, const char *name, Extent extent, Error *error);
int *frame_integers(const Frame *frame, const char *name, Extent extent, Error *error);
const char *frame_text(const Frame *frame, const char *name, Error *error);

/* A scalar, or `otherwise`. */
double frame_real(const Frame *frame, const char *name, double otherwise);
int frame_integer(const Frame *frame, const char *name, int otherwise);

#endif
