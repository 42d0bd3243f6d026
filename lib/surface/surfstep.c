/* The faces' kinematic conditions, summed and solved for the change in the heights. */
#include "surface/surfstep.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "domain/unit_response.h"
#include "frame/arrays.h"
#include "solve/sparse.h"
#include "surface/capturing.h"
#include "surface/contact_line_levelling.h"
#include "surface/hermite.h"
#include "surface/surface_system.h"
#include "surface/volume.h"

typedef struct {
    int revision;
    int face_count;
    int *faces;   /* [face_count]: the surface's, among the mesh's */
    int *unknown; /* [face_count][nodes of a face]: each node's place in the surface, or its master's */
    FaceEquation *equations;      /* [face_count] */
    HeightConstraint *holds;      /* [surface_count] */
    ContactLineDistance *wetting; /* likewise */
    double *change; /* likewise: of the heights from the mesh's; until it is solved for, the right side */
    double *cover;  /* likewise: the volume that a unit rise adds */
    Sparse *matrix;
} Cache;

static void forget(Cache *cache)
{
    free(cache->faces);
    free(cache->unknown);
    free(cache->equations);
    free(cache->holds);
    free(cache->wetting);
    free(cache->change);
    free(cache->cover);
    sparse_free(cache->matrix);
}

static void release(void *cache)
{
    if (cache)
        forget(cache);
    free(cache);
}

static void recall(Cache *cache, const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    if (cache->matrix && cache->revision == domain->revision)
        return;
    forget(cache);
    *cache = (Cache){.revision = domain->revision,
                     .faces = NEW(int, mesh->face_count),
                     .unknown = NEW(int, mesh->face_count *count),
                     .holds = NEW(HeightConstraint, domain->surface_count),
                     .wetting = contact_line_distances(domain),
                     .change = NEW(double, domain->surface_count),
                     .cover = NEW(double, domain->surface_count)};
    for (int f = 0; f < mesh->face_count; f++) {
        if (domain_role(domain, &mesh->faces[f])->type != BOUNDARY_SURFACE)
            continue;
        for (int k = 0; k < count; k++)
            cache->unknown[cache->face_count * count + k] =
                domain_surface_master(domain, mesh_face_node(mesh, &mesh->faces[f], k));
        cache->faces[cache->face_count++] = f;
    }
    cache->equations = NEW(FaceEquation, cache->face_count);
    cache->matrix = sparse_new(domain->surface_count, cache->face_count, count, cache->unknown);
}

/* A held node has no equation of its own. Its test function joins that of the face's middle, so that the
 * tests still sum to one. */
static int row_of(const Cache *cache, int count, long face, int a)
{
    return cache->holds[cache->unknown[face * count + a]] ? count / 2 : a;
}

/* Sums the faces' equations, for the right side in `change`. `given` is the change of the held nodes. */
static void assemble(Cache *cache, const Domain *domain, const double *given)
{
    const int count = element_nodes(domain->mesh.dim - 1);
    sparse_zero(cache->matrix);
    vector_copy(domain->surface_count, given, cache->change);
    vector_zero(domain->surface_count, cache->cover);
    for (long f = 0; f < cache->face_count; f++) {
        const FaceEquation *equation = &cache->equations[f];
        const int *unknown = cache->unknown + f * count;
        double block[MOST_FACE_NODES * MOST_FACE_NODES] = {0};
        for (int a = 0; a < count; a++) {
            const int row = row_of(cache, count, f, a);
            cache->cover[unknown[a]] += equation->cover[a];
            cache->change[unknown[row]] += equation->residual[a];
            vector_add(count, 1, equation->jacobian + (long)a * count, block + (long)row * count);
        }
        sparse_add(cache->matrix, (int)f, block);
    }
}

static bool solve(Cache *cache, const Domain *domain, Error *error)
{
    if (!sparse_factor(cache->matrix, error))
        return domain->setup->time.steady
                   ? fail_as(error, FAILURE_SINGULAR,
                             "no steady surface was found: the fluid must flow along all of it, "
                             "from a lip or an inflow. Give the case a [time] section")
                   : fail_within(error, "in the surface's equation");
    sparse_solve(cache->matrix, cache->change, cache->change);
    return true;
}

/* Two methods start from the answer of streamline upwinding alone. */
static bool improve(Cache *cache, const Kinematics *kinematics, const double *given, Frame *frame,
                    Error *error)
{
    const Domain *domain = kinematics->domain;
    const int count = element_nodes(domain->mesh.dim - 1);
    const HermiteFaces faces = {cache->face_count, cache->faces, cache->unknown, cache->equations,
                                cache->holds};
    if (domain->setup->method.surface == SURFACE_HERMITE)
        return hermite_solve(kinematics, &faces, frame, cache->change, error);
    if (domain->setup->method.surface != SURFACE_CAPTURING)
        return true;
    for (long f = 0; f < cache->face_count; f++) {
        double change[MOST_FACE_NODES];
        for (int k = 0; k < count; k++)
            change[k] = cache->change[cache->unknown[f * count + k]];
        capturing_add(kinematics, &domain->mesh.faces[cache->faces[f]], change, &cache->equations[f]);
    }
    assemble(cache, domain, given);
    return solve(cache, domain, error);
}

static void find_modes(const Cache *cache, const Domain *domain, Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const UnitResponses modes = unit_responses_view(domain, frame);
    const int count = element_nodes(mesh->dim - 1);
    if (!modes.velocity || modes.heights)
        return;
    double *heights =
        frame_put_reals(frame, FRAME_RESPONSE_HEIGHT, EXTENT(modes.count, domain->surface_count), NULL);
    for (long m = 0; m < modes.count; m++, heights += domain->surface_count) {
        for (long f = 0; f < cache->face_count; f++) {
            double flux[MOST_FACE_NODES] = {0};
            kinematic_flux(mesh, &mesh->faces[cache->faces[f]], &cache->equations[f],
                           modes.velocity + m * mesh->node_count * mesh->dim, flux);
            for (int a = 0; a < count; a++)
                heights[cache->unknown[f * count + row_of(cache, count, f, a)]] += flux[a];
        }
        sparse_solve(cache->matrix, heights, heights);
        for (int s = 0; s < domain->surface_count; s++)
            heights[s] = heights[domain_surface_master(domain, domain->surface_nodes[s])];
    }
}

/* How far the nodes at an inflow are from their given height. */
static bool find_given(const Cache *cache, const Domain *domain, double time, double *given, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    bool ok = true;
    for (int s = 0; ok && s < domain->surface_count; s++) {
        const double *x = mesh_node(mesh, domain->surface_nodes[s]);
        double height[3] = {x[mesh->dim - 1]};
        if (cache->holds[s] == HEIGHT_PRESCRIBED && sections[s]->height)
            ok = expression_at(sections[s]->height, mesh->dim, x, time, height, error);
        given[s] = height[0] - x[mesh->dim - 1];
    }
    free(sections);
    return ok;
}

/* Sets each face's equation, which nodes are constrained, and the change `given` to those. The unknowns are
 * changes of height or, `for_rates`, rates of rise. */
static bool find_equations(Cache *cache, const Kinematics *kinematics, bool for_rates, double *given,
                           Error *error)
{
    surface_constraints(kinematics->domain, kinematics->velocity, cache->holds);
    if (!find_given(cache, kinematics->domain, kinematics->clock.time, given, error))
        return false;
    for (long f = 0; f < cache->face_count; f++) {
        const Face *face = &kinematics->domain->mesh.faces[cache->faces[f]];
        if (!kinematic_equation(kinematics, face, &cache->equations[f], error))
            return false;
        if (for_rates)
            vector_zero(COUNT_OF(cache->equations[f].jacobian), cache->equations[f].jacobian);
        contact_line_level(kinematics, cache->wetting, face, &cache->equations[f]);
        if (for_rates)
            kinematic_make_rate_equation(&kinematics->domain->mesh, &cache->equations[f]);
    }
    return true;
}

/* A steady surface with no open side takes one very long step in pseudo-time, change = step (rise . v -
 * offset), whose weight and tension assemble has taken implicitly. fluid/assembly.h explains the offset. */
static void take_pseudo_step(Cache *cache, const Kinematics *kinematics, const Frame *frame, double step)
{
    const Domain *domain = kinematics->domain;
    const int dim = domain->mesh.dim;
    const double *offset = domain_reals(domain, frame, FRAME_SURFACE_OFFSET, NULL);
    double *rise = surface_rise_vectors(domain, kinematics->velocity);
    for (long s = 0; s < domain->surface_count; s++)
        cache->change[s] = step * (vector_dot(dim, rise + 3 * s,
                                              kinematics->velocity + (long)domain->surface_nodes[s] * dim) -
                                   (offset ? offset[s] : 0));
    free(rise);
}

static bool take_newton_step(Cache *cache, const Kinematics *kinematics, const double *given, Frame *frame,
                             Error *error)
{
    const Domain *domain = kinematics->domain;
    if (!solve(cache, domain, error) || !improve(cache, kinematics, given, frame, error))
        return false;
    find_modes(cache, domain, frame);
    return true;
}

static bool find_change(Cache *cache, const Kinematics *kinematics, Frame *frame, Error *error)
{
    const Domain *domain = kinematics->domain;
    const double pseudo_step = frame_real(frame, FRAME_TIME_PSEUDO, 0);
    double *given = NEW(double, domain->surface_count);
    bool ok = find_equations(cache, kinematics, false, given, error);
    if (ok)
        assemble(cache, domain, given);
    if (ok && pseudo_step > 0)
        take_pseudo_step(cache, kinematics, frame, pseudo_step);
    else
        ok = ok && take_newton_step(cache, kinematics, given, frame, error);
    free(given);
    if (!ok)
        return false;
    /* A penalised fluid is compressible, and is left so. */
    return steady_surface_is_streamline(domain) ||
           (domain->setup->method.incompressibility == INCOMPRESSIBILITY_PENALTY && pseudo_step == 0) ||
           volume_keep(kinematics, frame, cache->holds, cache->cover, cache->change, error);
}

static bool run(void **slot, Domain *domain, Frame *frame, Error *error)
{
    if (!domain->surface_count)
        return true;
    Cache *cache = *slot = *slot ? *slot : NEW(Cache, 1);
    const Mesh *mesh = &domain->mesh;
    Kinematics kinematics;
    double *heights = frame_reals(frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), error);
    recall(cache, domain);
    if (!heights || !kinematics_view(&kinematics, domain, frame, error) ||
        !find_change(cache, &kinematics, frame, error))
        return false;
    if (!vector_finite(domain->surface_count, cache->change))
        return fail_as(error, FAILURE_NOT_FINITE, "the surface's height is NaN or infinite");
    for (int s = 0; s < domain->surface_count; s++)
        heights[s] = mesh_node(mesh, domain->surface_nodes[s])[mesh->dim - 1] +
                     cache->change[domain_surface_master(domain, domain->surface_nodes[s])];
    return true;
}

bool surface_residual(const Domain *domain, const Frame *frame, double *residual, Error *error)
{
    Cache cache = {0};
    Kinematics kinematics;
    if (!domain->surface_count)
        return true;
    recall(&cache, domain);
    const bool ok = kinematics_view(&kinematics, domain, frame, error) &&
                    find_equations(&cache, &kinematics, false, residual, error);
    if (ok) {
        assemble(&cache, domain, residual);
        vector_copy(domain->surface_count, cache.change, residual);
    }
    forget(&cache);
    return ok;
}

bool surface_implied_rates(const Domain *domain, const Frame *frame, double *rates, Error *error)
{
    Cache cache = {0};
    Kinematics kinematics;
    recall(&cache, domain);
    bool ok = kinematics_view(&kinematics, domain, frame, error) &&
              find_equations(&cache, &kinematics, true, rates, error);
    if (ok) {

        vector_zero(domain->surface_count, rates);
        assemble(&cache, domain, rates);
        ok = solve(&cache, domain, error);
    }
    for (int s = 0; ok && s < domain->surface_count; s++)
        rates[s] = cache.change[domain_surface_master(domain, domain->surface_nodes[s])];
    forget(&cache);
    return ok;
}

const Stage surfstep_stage = {"surfstep", run, release};
