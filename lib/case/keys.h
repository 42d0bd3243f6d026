/* The table of keys. It drives reading, the checks of each value, and the hints in messages. */
#ifndef FLOTSAM_CASE_KEYS_H
#define FLOTSAM_CASE_KEYS_H

#include "case/compile.h"
#include "case/document.h"

#include <stddef.h>

/* What a value looks like, and the type of the field that takes it. */
typedef enum {
    VALUE_NUMBER,     /* double */
    VALUE_WHOLE,      /* int */
    VALUE_SLIP,       /* double: a length, or `free` */
    VALUE_CHOICE,     /* an enum */
    VALUE_SWITCH,     /* bool */
    VALUE_PATH,       /* char * */
    VALUE_BOX,        /* double[3][2] */
    VALUE_COUNTS,     /* int[3]: one for each dimension */
    VALUE_POINT,      /* double[3] */
    VALUE_ANGLE,      /* double[3]: one value is the last */
    VALUE_INERTIA,    /* double[3]: one value is all three */
    VALUE_SCALAR,     /* Expression * */
    VALUE_VECTOR,     /* Expression * */
    VALUE_AXIAL,      /* Expression *: one component in 2D, three in 3D */
    VALUE_SHAPE,      /* Shape */
    VALUE_DIRECTIONS, /* bool[DIRECTIONS] */
    VALUE_PRESET      /* no field */
} ValueKind;

typedef enum { RANGE_ANY, RANGE_NOT_NEGATIVE, RANGE_POSITIVE, RANGE_FRACTION, RANGE_HALF_TURN } Range;

typedef struct {
    const char *name;
    ValueKind kind;
    size_t offset;              /* of its field in the section's struct */
    Range range;                /* of a number, or of a scalar that is constant */
    unsigned variables;         /* that an Expression may use */
    const char *const *choices; /* ends in NULL */
    unsigned types;             /* the bit of the one BoundaryType that it suits; 0 for all */
    const char *replaces[4];    /* keys of the file that give way when --set gives this one */
} Key;

/* Ends in {0}. [parameters] has none. */
const Key *keys_of(SectionKind kind);
/* In any letter case; NULL if there is none. */
const Key *key_find(SectionKind kind, const char *name);
/* The same, with an error that gives the nearest key. */
const Key *key_require(SectionKind kind, const char *name, Error *error);
/* The index of the word among the choices, in any letter case. */
bool key_choose(const char *const *choices, const char *word, int *index, Error *error);

#endif
