/* The mass, the pressure's blocks and a resting fluid's momentum are linear, so they are read from the cell
 * matrices. A flow's momentum, the kinematic rows and the heights' columns are differenced a colour at a
 * time. The bodies' few columns are differenced one by one. */
#include "linear/pencil.h"

#include "base/list.h"
#include "base/vector.h"
#include "fem/rigid.h"
#include "linear/colouring.h"
#include "linear/coupled_rows.h"
#include "linear/steady_remesh.h"

#include <umfpack.h>

/* The steps of the one-sided and the central differences, as fractions of the speed or of the thinnest cell.
 */
static const double VELOCITY_STEP = 3e-8, HEIGHT_STEP = 1e-6, CENTRAL_STEP = 1e-4;

typedef struct {
    double of[TERM_COUNT];
} Terms;

/* The entries so far, of which several may have one place; and the base state's rows. */
typedef struct {
    Coupled *system;
    long count;
    Index *rows, *columns;
    Terms *values;
    double *free;                          /* a copy of the base state's projectors */
    double *residual, *imbalance;          /* at the base state */
    double *perturbation, *trial_residual; /* [size] of work space */
} PencilBuilder;

static void append(PencilBuilder *builder, long row, long column, Terms terms)
{
    builder->rows = list_grow(builder->rows, builder->count, sizeof(Index));
    builder->columns = list_grow(builder->columns, builder->count, sizeof(Index));
    builder->rows[builder->count] = row;
    builder->columns[builder->count] = column;
    APPEND(builder->values, builder->count, terms);
}

static void add(PencilBuilder *builder, long row, long column, double factor, Terms terms)
{
    vector_scale(TERM_COUNT, factor, terms.of);
    if (builder->system->active[row] && builder->system->active[column] &&
        vector_largest(TERM_COUNT, terms.of) > 0)
        append(builder, row, column, terms);
}

static Terms only(Term term, double value)
{
    Terms terms = {0};
    terms.of[term] = value;
    return terms;
}

/* A force along coordinate i at a node of a hull is part of that body's load. */
static void add_to_load(PencilBuilder *builder, long node, long i, long column, Terms terms)
{
    const Coupled *system = builder->system;
    const long body = system->problem.bodies[node], dim = system->domain.mesh.dim;
    if (body == NO_BODY)
        return;
    double unit[3] = {0}, load[DIRECTIONS] = {0};
    unit[i] = 1;
    rigid_add_force((int)dim, system->base.poses + body * POSE_SIZE, unit, system->base.nodes + node * dim,
                    load);
    for (long k = 0; k < DIRECTIONS; k++)
        add(builder, system->starts[BLOCK_LOAD] + body * DIRECTIONS + k, column, load[k], terms);
}

/* Adds the derivative of the force along coordinate i at a node to the rows of its free directions. */
static void add_force(PencilBuilder *builder, long node, long i, long column, Terms terms)
{
    const long dim = builder->system->domain.mesh.dim, master = builder->system->domain.master[node];
    for (long j = 0; j < dim; j++)
        if (builder->free[(master * dim + j) * dim + i] != 0)
            add(builder, master * dim + j, column, builder->free[(master * dim + j) * dim + i], terms);
    add_to_load(builder, node, i, column, terms);
}

/* A copy of the cells' momentum matrices, for zones that are tuned to the frequency and a clock with this
 * interval. Returns NULL on failure. */
static double *cell_matrices(Coupled *system, double frequency, double interval, Error *error)
{
    const Mesh *mesh = &system->domain.mesh;
    const long width = (long)mesh->dim * element_nodes(mesh->dim);
    coupled_set_wave(system, frequency, 0, 0);
    steady_set_clock(&system->frame, interval);
    const bool ok = coupled_assemble(system, error);
    steady_set_clock(&system->frame, system->interval);
    return ok ? COPY(double, system->problem.system.momentum, mesh->cell_count *width *width) : NULL;
}

/* The matrices are A + mass / T, then that with twice the inertia, and then that at twice the frequency. */
static void add_cell(PencilBuilder *builder, long cell, double *const matrices[3], double frequency)
{
    const Coupled *system = builder->system;
    const SaddleSystem *blocks = &system->problem.system;
    const long dim = blocks->dim, n = element_nodes(blocks->dim), width = n * dim;
    const int *nodes = blocks->cells + cell * n;
    for (long b = 0; b < width; b++) {
        const long column = system->domain.master[nodes[b % n]] * dim + b / n;
        for (long a = 0; a < width; a++) {
            const long k = (cell * width + a) * width + b;
            const double inertia = matrices[1][k] - matrices[0][k];
            const Terms terms = {{system->at_rest ? inertia - matrices[0][k] : 0,
                                  a / n == b / n ? -inertia * system->interval : 0,
                                  matrices[2] ? (matrices[0][k] - matrices[2][k]) / frequency : 0}};
            add_force(builder, nodes[a % n], a / n, column, terms);
        }
        for (long k = cell * (1 + dim); k < (cell + 1) * (1 + dim); k++) {
            const Terms terms = only(TERM_J, -blocks->divergence[k * width + b]);
            add(builder, system->starts[BLOCK_PRESSURE] + k, column, 1, terms);
            add_force(builder, nodes[b % n], b / n, system->starts[BLOCK_PRESSURE] + k, terms);
        }
    }
    for (long k = 0; blocks->method == SADDLE_PENALTY && k < (1 + dim) * (1 + dim); k++) {
        const long first = system->starts[BLOCK_PRESSURE] + cell * (1 + dim);
        add(builder, first + k / (1 + dim), first + k % (1 + dim), blocks->epsilon,
            only(TERM_J, blocks->mass[cell * (1 + dim) * (1 + dim) + k]));
    }
}

static bool add_cells(PencilBuilder *builder, double frequency, Error *error)
{
    Coupled *system = builder->system;
    double *matrices[3] = {0};
    const bool ok =
        (frequency == 0 || (matrices[2] = cell_matrices(system, 2 * frequency, system->interval, error))) &&
        (matrices[1] = cell_matrices(system, frequency, system->interval / 2, error)) &&
        (matrices[0] = cell_matrices(system, frequency, system->interval, error));
    for (long cell = 0; ok && cell < system->domain.mesh.cell_count; cell++)
        add_cell(builder, cell, matrices, frequency);
    for (int k = 0; k < COUNT_OF(matrices); k++)
        free(matrices[k]);
    return ok;
}

/* The rows of the constrained directions, a slipping hull's friction, and the gauge's row. */
static void add_conditions(PencilBuilder *builder)
{
    const Coupled *system = builder->system;
    const long dim = system->domain.mesh.dim, gauge = system->starts[BLOCK_GAUGE];
    for (long k = 0; k < system->starts[BLOCK_PRESSURE]; k++) {
        const long node = k / dim;
        for (long j = 0; j < dim; j++)
            add(builder, k, node * dim + j, builder->free[k * dim + j] - (j == k % dim),
                only(TERM_J, system->diagonal[node]));
        add_to_load(builder, node, k % dim, system->domain.master[node] * dim + k % dim,
                    only(TERM_J, system->problem.friction[node]));
    }
    for (long s = 0; system->keeps_volume && s < system->domain.surface_count; s++)
        add(builder, gauge, system->starts[BLOCK_HEIGHT] + s, -1, only(TERM_J, system->areas[s]));
    if (!system->keeps_volume)
        add(builder, gauge, system->starts[BLOCK_PRESSURE], -1, only(TERM_J, 1));
}

/* The unknown of a node: its velocity along coordinate i, or its height if i is the dimension. */
static long unknown_of(const Coupled *system, long node, int i)
{
    const int dim = system->domain.mesh.dim;
    return i < dim ? node * dim + i : system->starts[BLOCK_HEIGHT] + system->domain.surface_index[node];
}

static void perturb(PencilBuilder *builder, const Colouring *colouring, int i, double step)
{
    vector_zero(builder->system->size, builder->perturbation);
    for (int node = 0; node < colouring->node_count; node++)
        if (colouring->owners[node] == node && builder->system->active[unknown_of(builder->system, node, i)])
            builder->perturbation[unknown_of(builder->system, node, i)] = step;
}

static void add_difference(PencilBuilder *builder, long row, long column, Term term, double step)
{
    add(builder, row, column, 1 / step, only(term, builder->trial_residual[row] - builder->residual[row]));
}

static void add_kinematic_differences(PencilBuilder *builder, const Colouring *colouring, int i, Term term,
                                      double step)
{
    const Coupled *system = builder->system;
    for (int s = 0; s < system->domain.surface_count; s++) {
        const int owner = colouring->owners[system->domain.surface_nodes[s]];
        if (owner >= 0)
            add_difference(builder, system->starts[BLOCK_HEIGHT] + s, unknown_of(system, owner, i), term,
                           step);
    }
}

/* A height changes the projectors too, so its column takes the constrained rows as they are. */
static void add_fluid_differences(PencilBuilder *builder, const Colouring *colouring, int i, Term term,
                                  double step)
{
    const Coupled *system = builder->system;
    const Mesh *mesh = &system->domain.mesh;
    const long dim = mesh->dim;
    for (long k = 0; k < system->starts[BLOCK_PRESSURE]; k++) {
        const int owner = colouring->owners[system->domain.master[k / dim]];
        if (owner < 0)
            continue;
        const long column = unknown_of(system, owner, i);
        const Terms force = only(term, (system->imbalance[k] - builder->imbalance[k]) / step);
        (i < dim ? add_force : add_to_load)(builder, k / dim, k % dim, column, force);
        if (i == dim)
            add_difference(builder, k, column, term, step);
    }
    for (long k = 0; i == dim && k < coupled_count(system, BLOCK_PRESSURE); k++) {
        const int owner =
            colouring->owners[mesh_cell(mesh, (int)(k / (1 + dim)))[element_nodes(mesh->dim) / 2]];
        if (owner >= 0)
            add_difference(builder, system->starts[BLOCK_PRESSURE] + k, unknown_of(system, owner, i), term,
                           step);
    }
}

/* At rest only the kinematic rows need differencing. The frame must hold the base state. A slow flow
 * takes a step that is not lost in the rounding of the surface's weight. */
static bool add_velocity_columns(PencilBuilder *builder, Error *error)
{
    Coupled *system = builder->system;
    const double step = VELOCITY_STEP * fmax(system->speed, 0.1 * system->length / system->interval);
    Colouring colouring = colouring_start(&system->domain, system->at_rest, 0);
    bool ok = true;
    while (ok && colouring_next(&colouring))
        for (int i = 0; ok && i < system->domain.mesh.dim; i++) {
            perturb(builder, &colouring, i, step);
            ok = system->at_rest
                     ? coupled_evaluate_surface(system, builder->perturbation, builder->trial_residual, error)
                     : coupled_evaluate(system, (Trial){.change = builder->perturbation},
                                        builder->trial_residual, error);
            add_kinematic_differences(builder, &colouring, i, TERM_J, step);
            if (!system->at_rest)
                add_fluid_differences(builder, &colouring, i, TERM_J, step);
        }
    colouring_clear(&colouring);
    return ok;
}

static bool add_height_columns(PencilBuilder *builder, Term term, Error *error)
{
    Coupled *system = builder->system;
    const int dim = system->domain.mesh.dim;
    const double step = HEIGHT_STEP * system->least_width / (term == TERM_M ? system->interval : 1);
    const Trial trial = {term == TERM_J ? builder->perturbation : NULL,
                         term == TERM_M ? builder->perturbation : NULL, true};
    Colouring colouring =
        colouring_start(&system->domain, true, term == TERM_J ? colouring_height_reach(&system->domain) : 0);
    bool ok = true;
    while (ok && colouring_next(&colouring)) {
        perturb(builder, &colouring, dim, step);
        ok = coupled_evaluate(system, trial, builder->trial_residual, error);
        add_kinematic_differences(builder, &colouring, dim, term, step);
        add_fluid_differences(builder, &colouring, dim, term, step);
    }
    colouring_clear(&colouring);
    return ok;
}

static bool add_global_columns(PencilBuilder *builder, Error *error)
{
    Coupled *system = builder->system;
    double *unit = builder->perturbation;
    for (long column = system->starts[BLOCK_BODY_VELOCITY]; column < system->size; column++)
        for (Term term = TERM_J; system->active[column] && term <= (column < system->starts[BLOCK_LOAD]);
             term++) {
            vector_zero(system->size, unit);
            unit[column] = 1;
            if (!pencil_differentiate(system, term == TERM_J ? unit : NULL, term == TERM_M ? unit : NULL,
                                      builder->trial_residual, error))
                return false;
            for (long row = 0; row < system->size; row++)
                add(builder, row, column, 1, only(term, builder->trial_residual[row]));
        }
    return true;
}

static bool compress(const PencilBuilder *builder, Pencil *pencil, Error *error)
{
    const long size = builder->system->size;
    Index *places = RESIZE(Index, NULL, builder->count);
    pencil->starts = NEW(Index, size + 1);
    pencil->rows = RESIZE(Index, NULL, builder->count);
    const bool ok = umfpack_dl_triplet_to_col(size, size, builder->count, builder->rows, builder->columns,
                                              NULL, pencil->starts, pencil->rows, NULL, places) == UMFPACK_OK;
    if (ok) {
        pencil->rows = RESIZE(Index, pencil->rows, pencil->starts[size]);
        pencil->values = memory_new((size_t)pencil->starts[size], sizeof *pencil->values);
    }
    for (long k = 0; ok && k < builder->count; k++)
        vector_add(TERM_COUNT, 1, builder->values[k].of, pencil->values[places[k]]);
    free(places);
    return ok || fail_as(error, FAILURE_SYSTEM,
                         "the linearised equations do not fit in memory; use a coarser mesh");
}

bool pencil_make(Pencil *pencil, Coupled *system, double frequency, Error *error)
{
    const long size = system->size, dim = system->domain.mesh.dim;
    PencilBuilder builder = {.system = system,
                             .residual = NEW(double, size),
                             .perturbation = NEW(double, size),
                             .trial_residual = NEW(double, size)};
    *pencil = (Pencil){0};
    coupled_set_wave(system, frequency, 0, 0);
    bool ok = coupled_evaluate(system, (Trial){0}, builder.residual, error);
    if (ok) {
        builder.imbalance = COPY(double, system->imbalance, system->starts[BLOCK_HEIGHT]);
        builder.free = COPY(double, system->problem.system.free, system->starts[BLOCK_PRESSURE] * dim);
        for (long k = 0; k < size; k++)
            append(&builder, k, k, (Terms){0});
        add_conditions(&builder);
    }
    ok = ok && add_cells(&builder, frequency, error) && add_velocity_columns(&builder, error) &&
         add_height_columns(&builder, TERM_J, error) && add_height_columns(&builder, TERM_M, error) &&
         add_global_columns(&builder, error) && compress(&builder, pencil, error);
    void *arrays[] = {builder.rows,     builder.columns,   builder.values,       builder.free,
                      builder.residual, builder.imbalance, builder.perturbation, builder.trial_residual};
    for (int k = 0; k < COUNT_OF(arrays); k++)
        free(arrays[k]);
    return ok;
}

void pencil_clear(Pencil *pencil)
{
    free(pencil->starts);
    free(pencil->rows);
    free(pencil->values);
    *pencil = (Pencil){0};
}

/* The size of a vector, with a motion of the mesh measured against the thinnest cell. */
static double size_for_step(const Coupled *system, const double *vector)
{
    if (!vector)
        return 0;
    const double motion = fmax(coupled_norm(system, vector, BLOCK_HEIGHT, BLOCK_HEIGHT),
                               coupled_norm(system, vector, BLOCK_POSITION, BLOCK_POSITION));
    return fmax(coupled_norm(system, vector, BLOCK_VELOCITY, BLOCK_GAUGE),
                motion * system->length / system->least_width);
}

bool pencil_differentiate(Coupled *system, const double *change, const double *rate, double *product,
                          Error *error)
{
    const long size = system->size;
    const double largest =
        fmax(size_for_step(system, change), system->interval * size_for_step(system, rate));
    vector_zero(size, product);
    if (largest == 0)
        return true;
    double *work = NEW(double, 3 * size), *residual = work + 2 * size;
    bool ok = true;
    for (int sign = -1; ok && sign <= 1; sign += 2) {
        const double step = sign * CENTRAL_STEP / largest;
        for (long k = 0; k < size; k++) {
            work[k] = change ? step * change[k] : 0;
            work[size + k] = rate ? step * rate[k] : 0;
        }
        ok = coupled_evaluate(system, (Trial){work, work + size, false}, residual, error);
        vector_add(size, 0.5 / step, residual, product);
    }
    free(work);
    return ok;
}
