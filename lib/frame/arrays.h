/* The arrays that the tools put in frames: a symbol for each name, and what the tools do with each. The rows
 * are in frame/array_table.h. An array that has no row is a user's own, and passes through every stage. */
#ifndef FLOTSAM_FRAME_ARRAYS_H
#define FLOTSAM_FRAME_ARRAYS_H

#include "frame/frame.h"

/* Each symbol, such as FRAME_VELOCITY, is the array's name, for the functions of frame/frame.h. */
#define ROW(symbol, ...) extern const char symbol[];
#include "frame/array_table.h"
#undef ROW

/* NAME.past holds the values of NAME at the earlier time levels. */
#define FRAME_PAST_SUFFIX ".past"
/* Families of arrays, as frame_remove takes them. A checkpoint's arrays are named resume.NAME. */
#define FRAME_MESH_PREFIX "mesh."
#define FRAME_SURFACE_PREFIX "surface."
#define FRAME_SYSTEM_PREFIX "system."
#define FRAME_REMAP_PREFIX "remap."
#define FRAME_RESUME_PREFIX "resume."

/* The sizes in a shape that depend on the case. A positive size stands for itself. */
enum {
    N_ANY = ANY_SIZE,
    N_DIM = -2,
    N_NODES = -3,
    N_CELLS = -4,
    N_FACES = -5,
    N_SURFACE_NODES = -6,
    N_BODIES = -7,
    N_CELL_NODES = -8,      /* 3^dim */
    N_FACE_NODES = -9,      /* 3^(dim - 1) */
    N_CELL_UNKNOWNS = -10,  /* a cell's velocity unknowns: dim 3^dim */
    N_PRESSURE_TERMS = -11, /* 1 + dim */
    N_SPACINGS = -12,       /* one for each body, and one for the surface */
    N_LEVELS = -13,         /* the earlier time levels */
    N_WEIGHTS = -14,        /* the BDF weights: one more than the levels */
    N_RESPONSES = -15       /* the bodies' free directions */
};

/* Who changes the array during a run. Apart from these writers, couple gives each array its first value and
 * predicts and accelerates the unknowns, and remeshing does what the array's OnRebuild says. */
enum {
    BY_COUPLE = 1 << 0,
    BY_REMAP = 1 << 1,
    BY_ASSEMBLE = 1 << 2,
    BY_FLUIDSTEP = 1 << 3,
    BY_SURFSTEP = 1 << 4,
    BY_BODYSTEP = 1 << 5,
    BY_ANY = (1 << 6) - 1,
};

/* What happens to the array, and to its past, when remap rebuilds the mesh. */
typedef enum {
    ON_REBUILD_KEEP,        /* it does not depend on the mesh, or is not in the frame at that point */
    ON_REBUILD_REMAKE,      /* it describes the mesh */
    ON_REBUILD_INTERPOLATE, /* it is a field, which is transferred to the new nodes */
    ON_REBUILD_DROP         /* its writer computes it again */
} OnRebuild;

enum {
    STORED = 1 << 0,           /* in the frames of a stored run */
    NOT_SENT = 1 << 1,         /* it is made for the stored frame, and no stage sees it */
    SENT_FOR_RENEWAL = 1 << 2, /* goes through --loop only when the unit-velocity responses are renewed */
    HAS_HISTORY = 1 << 3,      /* couple keeps NAME.past beside it */
    OPTIONAL = 1 << 4,         /* only some methods have it */
    EXTRAPOLATED = 1 << 5,     /* a step's prediction of it is a polynomial through its past */
    UNKNOWN = 1 << 6,          /* it is part of the solution on which the passes must agree */
    TOPOLOGY = 1 << 7          /* it says how the cells, faces and sides are connected */
};

typedef struct {
    const char *name;
    ArrayType type;
    unsigned writers;
    OnRebuild on_rebuild;
    int shape[ARRAY_MOST_RANK]; /* ends in 0 */
    unsigned flags;
} ArraySpec;

/* Ends in a row whose name is NULL. */
extern const ArraySpec ARRAY_SPECS[];

/* NULL for an array that has no row. */
const ArraySpec *array_spec(const char *name);
/* The row of NAME, if this is NAME.past and couple keeps that; else NULL. */
const ArraySpec *array_spec_of_past(const char *name);

/* Whether the array is written to a stored run. This function and the next accept a user's own arrays too. */
bool array_is_stored(const char *name);
/* Whether a rebuild interpolates the array along the free surface, if it has a row for each surface node. */
bool array_is_surface_field(const char *name);

/* Copies the arrays of a new mesh into the frame, and removes those that a remeshing drops. */
void frame_replace_rebuilt(Frame *frame, const Frame *rebuilt);

#endif
