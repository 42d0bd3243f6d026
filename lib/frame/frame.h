/* A frame: a set of named arrays, which is all that passes between the stages and all that a run stores. The
 * frame owns its arrays. papers/manual/stream.md lists those that the tools use. A pointer to an array's data
 * stays valid until that array is removed, or replaced by one of another size. */
#ifndef FLOTSAM_FRAME_FRAME_H
#define FLOTSAM_FRAME_FRAME_H

#include "base/error.h"

#include <stddef.h>

enum { ARRAY_NAME_SIZE = 64, ARRAY_MOST_RANK = 4, ANY_SIZE = -1 };

typedef enum { ARRAY_REAL, ARRAY_INTEGER, ARRAY_TEXT } ArrayType; /* double, 32-bit int, UTF-8 bytes */

/* An array's shape. */
typedef struct {
    int rank;
    long size[ARRAY_MOST_RANK]; /* row-major */
} Extent;

/* The shape of a single value, and a shape from its sizes, as in EXTENT(node_count, dim). */
#define SCALAR ((Extent){0, {0}})
#define EXTENT(...) ((Extent){(int)(sizeof((long[]){__VA_ARGS__}) / sizeof(long)), {__VA_ARGS__}})

typedef struct {
    char name[ARRAY_NAME_SIZE];
    ArrayType type;
    Extent extent;
    void *data; /* followed by a NUL, so that text is a C string */
} Array;

/* Initialise a Frame to {0}, and release it with frame_clear. */
typedef struct {
    Array *arrays;
    int count;
} Frame;

/* The number of entries in an array of this shape. */
long extent_count(Extent extent);
size_t array_bytes(const Array *array);

/* Frees every array, and leaves an empty frame. */
void frame_clear(Frame *frame);
/* Replaces the contents of `to` by a deep copy of `from`. */
void frame_copy(Frame *to, const Frame *from);

/* The array of that name, or NULL. The Array struct moves when any array is added or removed, but its data
 * does not. */
const Array *frame_find(const Frame *frame, const char *name);
/* The array's size along an axis, or 0 if there is no such array or axis. */
long frame_size(const Frame *frame, const char *name, int axis);

/* These add or replace an array. They copy `values`, or fill the array with zeros if `values` is NULL. Those
 * that return a pointer return the frame's own data. */
void *frame_put(Frame *frame, const char *name, ArrayType type, Extent extent, const void *values);
double *frame_put_reals(Frame *frame, const char *name, Extent extent, const double *values);
int *frame_put_integers(Frame *frame, const char *name, Extent extent, const int *values);
void frame_put_real(Frame *frame, const char *name, double value);
void frame_put_integer(Frame *frame, const char *name, int value);
void frame_put_text(Frame *frame, const char *name, const char *text);
/* As frame_put, but does not initialise the data. The caller must set every entry. */
void *frame_reserve(Frame *frame, const char *name, ArrayType type, Extent extent);

/* Adds or replaces an array by moving the data out of `array`, which belongs to another frame. That frame may
 * afterwards only be cleared. */
void frame_take(Frame *frame, Array *array);

/* Removes the array of this name or, if the name ends in a dot, all whose names begin with it. */
void frame_remove(Frame *frame, const char *name);

/* These return the data of the array with this name, type and extent, in which ANY_SIZE matches any size. If
 * there is none, they return NULL and fill the error. Pass a NULL error to look up an optional array. */
double *frame_reals(const Frame *frame, const char *name, Extent extent, Error *error);
int *frame_integers(const Frame *frame, const char *name, Extent extent, Error *error);
const char *frame_text(const Frame *frame, const char *name, Error *error);

/* The value of a scalar array, or `otherwise` if the frame has no such scalar. */
double frame_real(const Frame *frame, const char *name, double otherwise);
int frame_integer(const Frame *frame, const char *name, int otherwise);

#endif
