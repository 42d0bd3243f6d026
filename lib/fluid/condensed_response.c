/* The matrix's unknowns come in groups of dim. A free node has one group, and a body has two, whose
 * components are its free directions in order, followed by unused ones. */
#include "fluid/condensed_response.h"

#include "base/memory.h"
#include "base/profile.h"
#include "base/vector.h"
#include "domain/unit_response.h"
#include "fem/rigid.h"
#include "solve/cholesky.h"
#include "solve/penalty.h"

/* Up to this many responses are solved for. That costs about as much as the factorisation, and their flows
 * save a pass in each step. */
enum { MOST_SOLVED_RESPONSES = 18 };
enum { BODY_GROUPS = 2, MOST_CELL_GROUPS = BODY_GROUPS * MOST_CELL_NODES };

typedef struct {
    const LinearProblem *problem;
    int dim, fluid_groups, border, width;
    int *node_groups; /* [node_count]: the node's group, its body's first, or -1 */
    int *directions;  /* [border][dim]: each unknown's 6 body + direction, or -1 */
} BorderedLayout;

/* Returns the number of free directions. */
static int number_bodies(BorderedLayout *layout, int *body_groups)
{
    const Domain *domain = layout->problem->domain;
    int total = 0;
    for (int body = 0; body < domain->setup->body_count; body++) {
        int *directions = layout->directions + (long)layout->border * layout->dim, count = 0;
        for (int direction = 0; direction < DIRECTIONS; direction++)
            if (domain_direction_free(domain, body, direction))
                directions[count++] = body * DIRECTIONS + direction;
        for (int k = count; k < BODY_GROUPS * layout->dim; k++)
            directions[k] = -1;
        body_groups[body] = count ? layout->border : -1;
        layout->border += count ? BODY_GROUPS : 0;
        total += count;
    }
    return total;
}

/* Returns false if a free body's hull slips. */
static bool number_nodes(BorderedLayout *layout, const int *body_groups)
{
    const SaddleSystem *system = &layout->problem->system;
    int *groups = layout->node_groups = NEW(int, system->node_count);
    for (int node = 0; node < system->node_count; node++)
        groups[node] = system->master[node] != node           ? groups[system->master[node]]
                       : system_free_directions(system, node) ? layout->fluid_groups++
                                                              : -1;
    for (int node = 0; node < system->node_count; node++) {
        const int body = layout->problem->bodies[node];
        if (body == NO_BODY || body_groups[body] < 0)
            continue;
        if (groups[node] >= 0)
            return false;
        groups[node] = layout->fluid_groups + body_groups[body];
    }
    return true;
}

/* Lists a cell's groups, and sets each node's place in that list, or -1. Returns their number. */
static int list_groups(const BorderedLayout *layout, long cell, int *groups, int *places)
{
    const int n = element_nodes(layout->dim);
    int count = 0;
    for (int a = 0; a < n; a++) {
        const int group = layout->node_groups[layout->problem->system.cells[cell * n + a]];
        const bool on_hull = group >= layout->fluid_groups;
        int place = on_hull ? 0 : count;
        while (place < count && groups[place] != group)
            place++;
        places[a] = group < 0 ? -1 : place;
        for (int k = 0; group >= 0 && place + k == count && k < (on_hull ? BODY_GROUPS : 1); k++)
            groups[count++] = group + k;
    }
    return count;
}

static Cholesky *make_matrix(BorderedLayout *layout)
{
    const int cells = layout->problem->system.cell_count;
    int groups[MOST_CELL_GROUPS], places[MOST_CELL_NODES];
    for (long cell = 0; cell < cells; cell++) {
        const int count = list_groups(layout, cell, groups, places);
        layout->width = count > layout->width ? count : layout->width;
    }
    int *all = NEW(int, (long)cells * layout->width);
    for (long cell = 0; cell < cells; cell++)
        for (int k = list_groups(layout, cell, all + cell * layout->width, places); k < layout->width; k++)
            all[cell * layout->width + k] = -1;
    Cholesky *matrix = cholesky_new_bordered(layout->fluid_groups + layout->border, layout->border,
                                             layout->dim, cells, layout->width, all);
    free(all);
    return matrix;
}

/* An entry of the matrix that takes the unknowns of a cell's groups to its nodal velocities. */
typedef struct {
    int nodal, unknown;
    double value;
} TransformEntry;

static int list_transform(const BorderedLayout *layout, long cell, TransformEntry *entries)
{
    const Mesh *mesh = &layout->problem->domain->mesh;
    const int dim = layout->dim, n = element_nodes(dim);
    int groups[MOST_CELL_GROUPS], places[MOST_CELL_NODES], count = 0;
    list_groups(layout, cell, groups, places);
    for (int a = 0; a < n; a++) {
        const long border = places[a] < 0 ? -1 : groups[places[a]] - layout->fluid_groups;
        for (int i = 0; places[a] >= 0 && border < 0 && i < dim; i++)
            entries[count++] = (TransformEntry){i * n + a, i * layout->width + places[a], 1};
        for (int k = 0; border >= 0 && k < BODY_GROUPS * dim && layout->directions[border * dim + k] >= 0;
             k++) {
            const long direction = layout->directions[border * dim + k];
            double unit[DIRECTIONS] = {0}, velocity[3];
            unit[direction % DIRECTIONS] = 1;
            rigid_velocity(dim, layout->problem->poses + direction / DIRECTIONS * POSE_SIZE, unit,
                           mesh_node(mesh, mesh_cell(mesh, (int)cell)[a]), velocity);
            for (int i = 0; i < dim; i++)
                if (velocity[i] != 0)
                    entries[count++] = (TransformEntry){
                        i * n + a, k % dim * layout->width + places[a] + k / dim, velocity[i]};
        }
    }
    return count;
}

static void assemble(const BorderedLayout *layout, Cholesky *matrix)
{
    const SaddleSystem *system = &layout->problem->system;
    const long nodal = (long)layout->dim * element_nodes(layout->dim),
               size = (long)layout->dim * layout->width;
    double *block = NEW(double, size *size), *own = NEW(double, nodal *nodal);
    TransformEntry *entries = NEW(TransformEntry, nodal * DIRECTIONS);
    for (long cell = 0; cell < system->cell_count; cell++) {
        const TransformEntry *end = entries + list_transform(layout, cell, entries);
        penalty_cell_matrix(system, cell, own);
        vector_zero(size * size, block);
        for (const TransformEntry *row = entries; row < end; row++)
            for (const TransformEntry *column = entries; column < end; column++)
                block[row->unknown * size + column->unknown] +=
                    row->value * own[row->nodal * nodal + column->nodal] * column->value;
        cholesky_add(matrix, (int)cell, block);
    }
    free(block);
    free(own);
    free(entries);
}

/* An unused unknown gets a 1 on the diagonal, and so does one of a body that is wholly dry. Returns the
 * additions to the border's diagonal, which the caller frees. */
static double *fill_empty_rows(const BorderedLayout *layout, Cholesky *matrix)
{
    const long first = (long)layout->fluid_groups * layout->dim, n = (long)layout->border * layout->dim;
    bool *wet = NEW(bool, layout->border);
    for (int node = 0; node < layout->problem->system.node_count; node++)
        if (layout->node_groups[node] >= layout->fluid_groups)
            wet[layout->node_groups[node] - layout->fluid_groups] = true;
    double *diagonal = NEW(double, first + n);
    for (long k = 0; k < n; k++)
        diagonal[first + k] = layout->directions[k] < 0 || !wet[k / layout->dim / BODY_GROUPS * BODY_GROUPS];
    cholesky_add_diagonal(matrix, diagonal);
    double *added = COPY(double, diagonal + first, n);
    free(diagonal);
    free(wet);
    return added;
}

static void put_responses(const BorderedLayout *layout, const Cholesky *matrix, const double *added,
                          Frame *frame)
{
    const Domain *domain = layout->problem->domain;
    const long n = (long)layout->border * layout->dim,
               components = (long)domain->setup->body_count * DIRECTIONS;
    double *schur = NEW(double, n *n), *loads = unit_responses_renew_loads(domain, frame).loads;
    cholesky_schur(matrix, schur);
    for (long j = 0; j < n; j++) {
        if (layout->directions[j] < 0)
            continue;
        schur[j * (n + 1)] -= added[j];
        for (long i = 0; i < n; i++)
            if (layout->directions[i] >= 0)
                loads[layout->directions[i]] = -schur[j * n + i];
        loads += components;
    }
    free(schur);
}

bool condensed_responses_find(const LinearProblem *problem, Frame *frame)
{
    const Case *setup = problem->domain->setup;
    BorderedLayout layout = {.problem = problem,
                             .dim = problem->system.dim,
                             .directions = NEW(int, setup->body_count *DIRECTIONS)};
    int *body_groups = NEW(int, setup->body_count);
    Cholesky *matrix = NULL;
    double *added = NULL;
    bool ok = !setup->time.steady && number_bodies(&layout, body_groups) > MOST_SOLVED_RESPONSES &&
              number_nodes(&layout, body_groups) && (matrix = make_matrix(&layout));
    if (ok) {
        profile_enter("added mass");
        assemble(&layout, matrix);
        added = fill_empty_rows(&layout, matrix);
        if ((ok = cholesky_factor(matrix)))
            put_responses(&layout, matrix, added, frame);
        profile_leave();
    }
    cholesky_free(matrix);
    free(added);
    free(body_groups);
    free(layout.directions);
    free(layout.node_groups);
    return ok;
}
