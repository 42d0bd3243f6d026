/* The table of the arrays that the tools put in frames. frame/arrays.h explains the columns. This file is
 * included once for the symbols and once for the rows. A test checks papers/manual/stream.md against it.
 *
 *   ROW(symbol, name, type, the stage that writes it, what a rebuild does with it, shape, flags)
 *
 * SHAPE(0) is a scalar. */

// clang-format off

/* In every stored frame. */
ROW(FRAME_TIME,                "time",               REAL,    COUPLE,    KEEP,        SHAPE(0), STORED | HAS_HISTORY)
ROW(FRAME_STEP,                "step",               INTEGER, COUPLE,    KEEP,        SHAPE(0), STORED)
ROW(FRAME_SERIES_NAMES,        "series.names",       TEXT,    COUPLE,    KEEP,        SHAPE(N_ANY), STORED | NOT_SENT)
ROW(FRAME_SERIES_VALUES,       "series.values",      REAL,    COUPLE,    KEEP,        SHAPE(N_ANY), STORED | NOT_SENT)

/* The state. */
ROW(FRAME_CASE,                "case",               TEXT,    COUPLE,    KEEP,        SHAPE(N_ANY), STORED)
ROW(FRAME_PROVENANCE,          "provenance",         TEXT,    ANY,       KEEP,        SHAPE(N_ANY), STORED)
ROW(FRAME_MESH_NODES,          "mesh.nodes",         REAL,    REMAP,     REMAKE,      SHAPE(N_NODES, N_DIM), STORED | HAS_HISTORY)
ROW(FRAME_MESH_CELLS,          "mesh.cells",         INTEGER, REMAP,     REMAKE,      SHAPE(N_CELLS, N_CELL_NODES), STORED | TOPOLOGY)
ROW(FRAME_MESH_FACES,          "mesh.faces",         INTEGER, REMAP,     REMAKE,      SHAPE(N_FACES, 3), STORED | TOPOLOGY)
ROW(FRAME_MESH_SIDES,          "mesh.sides",         TEXT,    REMAP,     REMAKE,      SHAPE(N_ANY), STORED | TOPOLOGY)
ROW(FRAME_MESH_GENERATION,     "mesh.generation",    INTEGER, REMAP,     REMAKE,      SHAPE(0), STORED)
ROW(FRAME_MESH_VELOCITY,       "mesh.velocity",      REAL,    REMAP,     REMAKE,      SHAPE(N_NODES, N_DIM), STORED)
ROW(FRAME_VELOCITY,            "velocity",           REAL,    FLUIDSTEP, INTERPOLATE, SHAPE(N_NODES, N_DIM), STORED | HAS_HISTORY | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_PRESSURE,            "pressure",           REAL,    FLUIDSTEP, INTERPOLATE, SHAPE(N_CELLS, N_PRESSURE_TERMS), STORED | HAS_HISTORY | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_PRESSURE_DATUM,      "pressure.datum",     REAL,    ASSEMBLE,  KEEP,        SHAPE(3), STORED)
ROW(FRAME_REACTION,            "reaction",           REAL,    FLUIDSTEP, DROP,        SHAPE(N_FACES, N_FACE_NODES, N_DIM), STORED)
ROW(FRAME_SURFACE_NODES,       "surface.nodes",      INTEGER, REMAP,     REMAKE,      SHAPE(N_SURFACE_NODES), STORED)
ROW(FRAME_SURFACE_HEIGHT,      "surface.height",     REAL,    SURFSTEP,  INTERPOLATE, SHAPE(N_SURFACE_NODES), STORED | HAS_HISTORY | UNKNOWN)
ROW(FRAME_SURFACE_SLOPE,       "surface.slope",      REAL,    SURFSTEP,  INTERPOLATE, SHAPE(N_SURFACE_NODES), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_VOLUME_CORRECTED,    "volume.corrected",   REAL,    SURFSTEP,  KEEP,        SHAPE(0), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_BODY_POSE,           "body.pose",          REAL,    BODYSTEP,  KEEP,        SHAPE(N_BODIES, 7), STORED | HAS_HISTORY | UNKNOWN)
ROW(FRAME_BODY_VELOCITY,       "body.velocity",      REAL,    BODYSTEP,  KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_BODY_LOAD,           "body.load",          REAL,    FLUIDSTEP, KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY)
ROW(FRAME_BODY_INERTIA,        "body.inertia",       REAL,    COUPLE,    KEEP,        SHAPE(N_BODIES, 13), STORED)
ROW(FRAME_BODY_IMPULSE,        "body.impulse",       REAL,    BODYSTEP,  KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_ITERATION_HISTORY,   "iteration.history",  REAL,    COUPLE,    KEEP,        SHAPE(N_ANY, 3), STORED)

/* The time scheme. */
ROW(FRAME_TIME_PAST,           "time.past",          REAL,    COUPLE,    KEEP,        SHAPE(N_LEVELS), 0)
ROW(FRAME_TIME_WEIGHTS,        "time.weights",       REAL,    COUPLE,    KEEP,        SHAPE(N_WEIGHTS), 0)
ROW(FRAME_VOLUME,              "volume",             REAL,    SURFSTEP,  KEEP,        SHAPE(0), HAS_HISTORY)
ROW(FRAME_SURFACE_RATE,        "surface.rate",       REAL,    COUPLE,    INTERPOLATE, SHAPE(N_SURFACE_NODES), HAS_HISTORY | EXTRAPOLATED)

/* The control of a pass. */
ROW(FRAME_PASS,                "pass",               INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_AFRESH,              "afresh",             INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_RETRY,               "retry",              INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_NEWTON,              "newton",             INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_CONTINUATION,        "continuation",       REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_SOLVER_TOLERANCE,    "solver.tolerance",   REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_TIME_PSEUDO,         "time.pseudo",        REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_TIME_LAG,            "time.lag",           REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_SURFACE_OFFSET,      "surface.offset",     REAL,    ASSEMBLE,  DROP,        SHAPE(N_SURFACE_NODES), 0)
ROW(FRAME_FAILURE,             "failure",            TEXT,    ANY,       KEEP,        SHAPE(N_ANY), 0)
ROW(FRAME_FAILURE_CODE,        "failure.code",       TEXT,    ANY,       KEEP,        SHAPE(N_ANY), 0)

/* The implicit terms of the coupling. Each ".modes" array belongs to the unit-velocity responses. */
ROW(FRAME_BODY_STIFFNESS,      "body.stiffness",     REAL,    ASSEMBLE,  KEEP,        SHAPE(N_BODIES, 6, 6), 0)
ROW(FRAME_RESPONSE_DIRECTIONS, "body.modes",         INTEGER, FLUIDSTEP, DROP,        SHAPE(N_RESPONSES), 0)
ROW(FRAME_RESPONSE_LOAD,       "body.response",      REAL,    FLUIDSTEP, DROP,        SHAPE(N_RESPONSES, N_BODIES, 6), 0)
ROW(FRAME_RESPONSE_VELOCITY,   "velocity.modes",     REAL,    FLUIDSTEP, DROP,        SHAPE(N_RESPONSES, N_NODES, N_DIM), SENT_FOR_RENEWAL)
ROW(FRAME_RESPONSE_PRESSURE,   "pressure.modes",     REAL,    FLUIDSTEP, DROP,        SHAPE(N_RESPONSES, N_CELLS, N_PRESSURE_TERMS), SENT_FOR_RENEWAL)
ROW(FRAME_RESPONSE_HEIGHT,     "surface.modes",      REAL,    SURFSTEP,  DROP,        SHAPE(N_RESPONSES, N_SURFACE_NODES), 0)

/* The linear system, from assemble to fluidstep. */
ROW(FRAME_SYSTEM_MOMENTUM,     "system.momentum",    REAL,    ASSEMBLE,  KEEP,        SHAPE(N_CELLS, N_CELL_UNKNOWNS, N_CELL_UNKNOWNS), 0)
ROW(FRAME_SYSTEM_DIVERGENCE,   "system.divergence",  REAL,    ASSEMBLE,  KEEP,        SHAPE(N_CELLS, N_PRESSURE_TERMS, N_CELL_UNKNOWNS), 0)
ROW(FRAME_SYSTEM_MASS,         "system.mass",        REAL,    ASSEMBLE,  KEEP,        SHAPE(N_CELLS, N_PRESSURE_TERMS, N_PRESSURE_TERMS), 0)
ROW(FRAME_SYSTEM_FORCE,        "system.force",       REAL,    ASSEMBLE,  KEEP,        SHAPE(N_NODES, N_DIM), 0)
ROW(FRAME_SYSTEM_FREE,         "system.free",        REAL,    ASSEMBLE,  KEEP,        SHAPE(N_NODES, N_DIM, N_DIM), 0)
ROW(FRAME_SYSTEM_GIVEN,        "system.given",       REAL,    ASSEMBLE,  KEEP,        SHAPE(N_NODES, N_DIM), 0)
ROW(FRAME_SYSTEM_MASTER,       "system.master",      INTEGER, ASSEMBLE,  KEEP,        SHAPE(N_NODES), 0)
ROW(FRAME_SYSTEM_CLOSED,       "system.closed",      INTEGER, ASSEMBLE,  KEEP,        SHAPE(0), 0)
ROW(FRAME_SYSTEM_SCALES,       "system.scales",      REAL,    ASSEMBLE,  KEEP,        SHAPE(3), 0)
ROW(FRAME_SYSTEM_BODY,         "system.body",        INTEGER, ASSEMBLE,  KEEP,        SHAPE(N_NODES), 0)
ROW(FRAME_SYSTEM_FRICTION,     "system.friction",    REAL,    ASSEMBLE,  KEEP,        SHAPE(N_NODES), 0)
ROW(FRAME_SYSTEM_LOAD,         "system.load",        REAL,    ASSEMBLE,  KEEP,        SHAPE(N_BODIES, 6), 0)

/* remap's own: the reference mesh, which is the mesh as it was last built. */
ROW(FRAME_REMAP_NODES,         "remap.nodes",        REAL,    REMAP,     REMAKE,      SHAPE(N_NODES, N_DIM), 0)
ROW(FRAME_REMAP_POSE,          "remap.pose",         REAL,    REMAP,     REMAKE,      SHAPE(N_BODIES, 7), 0)
ROW(FRAME_REMAP_SIZES,         "remap.sizes",        REAL,    REMAP,     KEEP,        SHAPE(N_ANY, 3), 0)
ROW(FRAME_REMAP_SPACING,       "remap.spacing",      REAL,    REMAP,     KEEP,        SHAPE(N_SPACINGS), 0)
ROW(FRAME_REMAP_TIME,          "remap.time",         REAL,    REMAP,     REMAKE,      SHAPE(0), 0)

/* couple's own: what its control of steps and passes remembers. */
ROW(FRAME_NEXT_STEP,           "couple.step",        REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_PREDICTOR_DEGREE,    "couple.degree",      INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_SMOOTH_STEPS,        "couple.smooth",      INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_PEAK_SPEED,          "couple.speed",       REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_CONTRACTION,         "couple.contraction", REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_RESPONSE_TIME,       "couple.modes_time",  REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_FEWEST_PASSES,       "couple.fewest",      INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_EXTRA_PASSES,        "couple.waste",       INTEGER, COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_PEAK_ENERGY,         "couple.most_energy", REAL,    COUPLE,    KEEP,        SHAPE(0), 0)
ROW(FRAME_SPURIOUS_WORK,       "couple.false_work",  REAL,    COUPLE,    KEEP,        SHAPE(0), 0)

// clang-format on
