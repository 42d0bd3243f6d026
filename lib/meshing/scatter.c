/* Measures how far a copy intrudes on the clearance of walls and bodies, and searches for places where it
 * does not. */
#include "meshing/scatter.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/contact_rules.h"
#include "case/copies.h"
#include "case/shape_geometry.h"
#include "fem/rigid.h"
#include "mesh/face_projection.h"
#include "mesh/locate.h"
#include "meshing/hull_samples.h"
#include "meshing/meshing.h"

#include <gsl/gsl_rng.h>

enum { CLEAR_TRIES = 60, MOST_TRIES = 20000, STALLED_SWEEPS = 40 };

/* The clearance round a copy, as a fraction of its thickness. It leaves room for cells between the hulls. */
static const double CLEARANCE = 0.08;
/* A push goes beyond the clearance by this fraction of it, so that the pushes come to an end. */
static const double OVERSHOOT = 0.1;
/* The pushing is given up if the overlap has not fallen to this fraction in STALLED_SWEEPS. */
static const double LEAST_PROGRESS = 0.9;

typedef struct {
    BodySection *body;
    const HullSamples *hull;
    double pose[POSE_SIZE];
    double clearance;
    bool placed, movable;
} Scattered;

typedef struct {
    const Case *setup;
    Mesh container;
    Locator *locator;
    double bounds[3][2];
    double *face_reach;   /* [face_count]: the greatest distance of a face's nodes from its middle */
    bool *is_surface;     /* [side_count] */
    bool has_surface;     /* the walls then carry on above the container */
    HullSamples *hulls;   /* [body_count]; copies share that of the first */
    Scattered *scattered; /* [body_count] */
} Scatter;

/* The total depth of a body's intrusions, and the displacement that would undo them. */
typedef struct {
    double depth, push[3];
} Intrusion;

static bool is_confined(const BodySection *body)
{
    return body->within[0][0] < body->within[0][1];
}

static void keep_deepest(Intrusion *deepest, double depth, double sign, const double direction[3])
{
    if (depth <= deepest->depth)
        return;
    deepest->depth = depth;
    for (int i = 0; i < 3; i++)
        deepest->push[i] = sign * direction[i];
}

/* Tests the ball about the point x against the shape of `solid`. The push is outward from it times `sign`. */
static void test_ball(int dim, const Scattered *solid, const double *x, double radius, double sign,
                      Intrusion *deepest)
{
    if (vector_distance(dim, x, solid->pose) > solid->hull->reach + radius)
        return;
    double local[3] = {0}, normal[3] = {0};
    ClosestPoint closest;
    Error unused;
    pose_to_body(dim, solid->pose, x, local);
    if (!shape_closest_point(body_true_shape(solid->body), dim, local, &closest, &unused))
        return;
    pose_to_world(dim, solid->pose, closest.normal, normal);
    vector_add(3, -1, solid->pose, normal);
    keep_deepest(deepest, radius - closest.distance, sign, normal);
}

static void test_hull(int dim, const Scattered *sampled, const Scattered *solid, double clearance,
                      double sign, Intrusion *deepest)
{
    for (int k = 0; k < sampled->hull->count; k++) {
        double x[3];
        pose_to_world(dim, sampled->pose, sampled->hull->points[k], x);
        test_ball(dim, solid, x, sampled->hull->radius + clearance, sign, deepest);
    }
}

static void add_intrusion(Intrusion *total, const Intrusion *deepest, double clearance)
{
    total->depth += deepest->depth;
    vector_add(3, deepest->depth + OVERSHOOT * clearance, deepest->push, total->push);
}

static void add_bodies(const Scatter *scatter, const Scattered *copy, Intrusion *total)
{
    const int dim = scatter->container.dim;
    for (const Scattered *other = scatter->scattered; other < scatter->scattered + scatter->setup->body_count;
         other++) {
        if (other == copy || !other->placed)
            continue;
        const double clearance = fmax(copy->clearance, other->clearance);
        const double range = copy->hull->reach + other->hull->reach + clearance;
        if (fabs(copy->pose[0] - other->pose[0]) > range ||
            vector_distance(dim, copy->pose, other->pose) > range)
            continue;
        Intrusion deepest = {0};
        test_hull(dim, copy, other, clearance, 1, &deepest);
        test_hull(dim, other, copy, clearance, -1, &deepest);
        add_intrusion(total, &deepest, clearance);
    }
}

/* Copies that `within` puts in the air above a free surface are tested against the walls at its level. */
static void lower_to_container(const Scatter *scatter, const Scattered *copy, double x[3])
{
    const int up = scatter->container.dim - 1;
    if (scatter->has_surface && is_confined(copy->body))
        x[up] = fmin(x[up], scatter->bounds[up][1]);
}

static void add_walls(const Scatter *scatter, const Scattered *copy, Intrusion *total)
{
    const Mesh *mesh = &scatter->container;
    const double margin = copy->hull->radius + copy->clearance;
    double centre[3] = {copy->pose[0], copy->pose[1], copy->pose[2]};
    lower_to_container(scatter, copy, centre);
    Intrusion deepest = {0};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const double range = copy->hull->reach + copy->clearance, *middle = mesh_face_middle(mesh, face);
        if ((scatter->is_surface[face->side] && is_confined(copy->body)) ||
            vector_distance(mesh->dim, centre, middle) > range + scatter->face_reach[face - mesh->faces] ||
            project_on_mesh_face(mesh, face, mesh->dim, centre).distance > range)
            continue;
        test_ball(mesh->dim, copy, middle, copy->clearance, -1, &deepest);
        for (int k = 0; k < copy->hull->count; k++) {
            double x[3] = {0};
            pose_to_world(mesh->dim, copy->pose, copy->hull->points[k], x);
            lower_to_container(scatter, copy, x);
            const FaceProjection nearest = project_on_mesh_face(mesh, face, mesh->dim, x);
            if (nearest.distance > 0)
                keep_deepest(&deepest, margin - nearest.distance, 1 / nearest.distance, nearest.offset);
        }
    }
    add_intrusion(total, &deepest, copy->clearance);
}

static Intrusion intrusion_of(const Scatter *scatter, const Scattered *copy)
{
    Intrusion total = {0};
    add_bodies(scatter, copy, &total);
    add_walls(scatter, copy, &total);
    return total;
}

/* A formula that cannot be evaluated is reported when the run starts. */
static bool is_wet(const Case *setup, int dim, const double *x)
{
    double value[3];
    Error unused;
    if (setup->fluid.fill)
        return !expression_at(setup->fluid.fill, dim, x, 0, value, &unused) || value[0] != 0;
    for (const BoundarySection *side = setup->boundaries; side < setup->boundaries + setup->boundary_count;
         side++)
        if (side->height && expression_at(side->height, dim, x, 0, value, &unused) && x[dim - 1] > value[0])
            return false;
    return true;
}

/* Whether the copy is in the container and, unless it has `within`, under the surface by its clearance. */
static bool is_admissible(const Scatter *scatter, const Scattered *copy)
{
    const int dim = scatter->container.dim, directions = dim == 2 ? 9 : 27;
    for (int k = 0; k < copy->hull->count; k++) {
        double x[3] = {0};
        Location location;
        pose_to_world(dim, copy->pose, copy->hull->points[k], x);
        lower_to_container(scatter, copy, x);
        if (!locator_holds(scatter->locator, x, &location))
            return false;
        for (int d = 0; d < directions && !is_confined(copy->body); d++) {
            const int step[3] = {d % 3 - 1, d / 3 % 3 - 1, dim == 2 ? 0 : d / 9 - 1};
            double beside[3] = {step[0], step[1], step[2]};
            vector_scale(3, (copy->hull->radius + copy->clearance) / fmax(1, vector_norm(3, beside)), beside);
            vector_add(3, 1, x, beside);
            if (!is_wet(scatter->setup, dim, beside))
                return false;
        }
    }
    return true;
}

/* The range of the copy's centre along each axis, at its present orientation. False if there is none. */
static bool range_of_centre(const Scatter *scatter, const Scattered *copy, double range[3][2])
{
    const int dim = scatter->container.dim;
    const bool confined = is_confined(copy->body);
    const double margin = copy->hull->radius + (confined ? 0 : copy->clearance);
    double rotation[3][3];
    pose_rotation(dim, copy->pose, rotation);
    for (int i = 0; i < dim; i++) {
        const double *ends = confined ? copy->body->within[i] : scatter->bounds[i];
        range[i][0] = -INFINITY;
        range[i][1] = INFINITY;
        for (int k = 0; k < copy->hull->count; k++) {
            const double offset = vector_dot(dim, rotation[i], copy->hull->points[k]);
            range[i][0] = fmax(range[i][0], ends[0] + margin - offset);
            range[i][1] = fmin(range[i][1], ends[1] - margin - offset);
        }
        if (range[i][0] > range[i][1] + 1e-9 * copy->hull->reach)
            return false;
    }
    return true;
}

/* A point that is uniform in the ball of four dimensions gives a quaternion that is uniform over rotations.
 */
static void draw_angle(gsl_rng *random, int dim, double angle[3])
{
    if (dim == 2) {
        angle[2] = M_PI * (2 * gsl_rng_uniform(random) - 1);
        return;
    }
    double quaternion[4];
    do
        for (int i = 0; i < 4; i++)
            quaternion[i] = 2 * gsl_rng_uniform(random) - 1;
    while (vector_norm(4, quaternion) > 1 || vector_norm(3, quaternion) == 0);
    const double sine = vector_norm(3, quaternion);
    for (int i = 0; i < 3; i++)
        angle[i] = 2 * atan2(sine, fabs(quaternion[3])) * quaternion[i] / sine;
}

static bool draw_place(const Scatter *scatter, gsl_rng *random, bool turns, Scattered *copy)
{
    const int dim = scatter->container.dim;
    double range[3][2];
    if (turns)
        draw_angle(random, dim, copy->body->angle);
    pose_make(dim, copy->body->centre, copy->body->angle, copy->pose);
    if (!range_of_centre(scatter, copy, range))
        return false;
    for (int i = 0; i < dim; i++)
        copy->pose[i] = range[i][0] + (range[i][1] - range[i][0]) * gsl_rng_uniform(random);
    return is_admissible(scatter, copy);
}

static bool add_copy(const Scatter *scatter, gsl_rng *random, bool turns, Scattered *copy)
{
    double least = INFINITY, centre[3] = {0}, angle[3] = {0};
    for (int tries = 0, admitted = 0; tries < MOST_TRIES && admitted < CLEAR_TRIES && least > 0; tries++) {
        if (!draw_place(scatter, random, turns, copy))
            continue;
        admitted++;
        const double depth = intrusion_of(scatter, copy).depth;
        if (depth < least) {
            least = depth;
            vector_copy(3, copy->pose, centre);
            vector_copy(3, copy->body->angle, angle);
        }
    }
    vector_copy(3, angle, copy->body->angle);
    pose_make(scatter->container.dim, centre, angle, copy->pose);
    copy->placed = copy->movable = least < INFINITY;
    return copy->placed;
}

/* Moves the copy along each axis in turn, so that it slides along whatever it may not cross. */
static void push_copy(const Scatter *scatter, const double push[3], Scattered *copy)
{
    double range[3][2] = {{0}};
    range_of_centre(scatter, copy, range);
    for (int i = 0; i < scatter->container.dim; i++) {
        const double before = copy->pose[i];
        copy->pose[i] = fmin(fmax(before + push[i], range[i][0]), range[i][1]);
        if (!is_admissible(scatter, copy))
            copy->pose[i] = before;
    }
}

static bool push_apart(const Scatter *scatter)
{
    double earlier = INFINITY;
    for (int sweep = 0;; sweep++) {
        double depth = 0;
        for (Scattered *copy = scatter->scattered; copy < scatter->scattered + scatter->setup->body_count;
             copy++) {
            const Intrusion intrusion = copy->movable ? intrusion_of(scatter, copy) : (Intrusion){0};
            if (intrusion.depth > 0)
                push_copy(scatter, intrusion.push, copy);
            depth += intrusion.depth;
        }
        if (depth == 0)
            return true;
        if (sweep % STALLED_SWEEPS == 0) {
            if (!(depth < LEAST_PROGRESS * earlier))
                return false;
            earlier = depth;
        }
    }
}

/* The fraction of the box that the copies would fill, from the volume of their shape. */
static double filled_fraction(const Scatter *scatter, const BodySection *body)
{
    Moments moments = {.dim = scatter->container.dim, .axis = NO_AXIS};
    Error unused;
    double fraction =
        shape_add_moments(body_true_shape(body), &moments, &unused) ? body->count * moments.volume : 0;
    for (int i = 0; i < scatter->container.dim; i++) {
        const double *ends = is_confined(body) ? body->within[i] : scatter->bounds[i];
        fraction /= ends[1] - ends[0];
    }
    return fraction;
}

static bool place_copies(const Scatter *scatter, Scattered *copies, Error *error)
{
    const BodySection *body = copies->body;
    const Section *section = document_find(scatter->setup->document, SECTION_BODY, body->name);
    const bool turns = !section_find(section, "angle") && !shape_is_round(&body->shape);
    const double fraction = filled_fraction(scatter, body);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, (unsigned long)body->seed + 1);
    int added = 0;
    while (fraction < 1 && added < body->count && add_copy(scatter, random, turns, copies + added))
        added++;
    gsl_rng_free(random);
    if (added == body->count && push_apart(scatter))
        return true;
    const char *region = is_confined(body) ? "the box `within`" : "the liquid";
    if (added == 0 && (fraction < 1 || body->count == 1))
        note_input(error,
                   "no place in %s is in the container and has room for this shape; make the shape "
                   "smaller, or %s",
                   region, is_confined(body) ? "move or enlarge that box" : "the liquid deeper");
    else
        note_input(
            error,
            "%d copies do not fit in %s with gaps of %.3g between them (they would fill %.0f%% of %s); "
            "lower count, or make the shape smaller or the room larger",
            body->count, region, copies->clearance, 100 * fraction,
            is_confined(body) ? "it" : "the box round the mesh");
    return fail_at(error, section, section_find(section, "count"));
}

/* The case's mesh without the bodies that would be cut from it. One cell describes a plain box. */
static bool mesh_container(const Case *setup, Frame *frame, Mesh *mesh, Error *error)
{
    Case bare = *setup;
    bare.bodies = NEW(BodySection, setup->body_count);
    bare.body_count = 0;
    bare.method.mesh = MESH_REBUILD;
    bare.mesh.refine = 0;
    for (int i = 0; i < bare.mesh.box_dim && !bare.mesh.map; i++)
        bare.mesh.cells[i] = 1;
    for (int body = 0; body < setup->body_count; body++)
        if (!shape_is_given(&setup->bodies[body].shape))
            bare.bodies[bare.body_count++] = setup->bodies[body];
    const bool ok = meshing_make(&bare, frame, error) && mesh_view(mesh, frame, error);
    free(bare.bodies);
    return ok && case_check_dimension(setup, mesh->dim, error);
}

static void describe_container(Scatter *scatter)
{
    const Mesh *mesh = &scatter->container;
    const Case *setup = scatter->setup;
    scatter->locator = locator_new(mesh);
    scatter->face_reach = NEW(double, mesh->face_count);
    scatter->is_surface = NEW(bool, mesh->side_count);
    for (int i = 0; i < mesh->dim; i++) {
        scatter->bounds[i][0] = scatter->bounds[i][1] = mesh->nodes[i];
        for (int node = 0; node < mesh->node_count; node++) {
            scatter->bounds[i][0] = fmin(scatter->bounds[i][0], mesh_node(mesh, node)[i]);
            scatter->bounds[i][1] = fmax(scatter->bounds[i][1], mesh_node(mesh, node)[i]);
        }
    }
    for (int f = 0; f < mesh->face_count; f++) {
        const Face *face = &mesh->faces[f];
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
            scatter->face_reach[f] =
                fmax(scatter->face_reach[f], vector_distance(mesh->dim, mesh_face_middle(mesh, face),
                                                             mesh_node(mesh, mesh_face_node(mesh, face, k))));
        for (int b = 0; b < setup->boundary_count; b++)
            scatter->is_surface[face->side] |=
                setup->boundaries[b].type == BOUNDARY_SURFACE &&
                mesh_side_has_label(mesh, face->side, setup->boundaries[b].name);
        scatter->has_surface |= scatter->is_surface[face->side];
    }
}

static bool describe_bodies(Scatter *scatter, Case *setup, Error *error)
{
    const int dim = scatter->container.dim;
    for (int first = 0, count = 1; first < setup->body_count; first += count) {
        const BodySection *section = &setup->bodies[first];
        const HullSamples *hull = &scatter->hulls[first];
        count = section->count ? section->count : 1;
        if (!shape_is_given(&section->shape))
            continue;
        if (!hull_samples_make(&scatter->hulls[first], body_true_shape(section), dim, error))
            return fail_within(error, "%s: [body %s]", section->origin, section->name);
        for (int body = first; body < first + count; body++) {
            Scattered *entry = &scatter->scattered[body];
            *entry = (Scattered){.body = &setup->bodies[body],
                                 .hull = hull,
                                 .clearance = fmax(section->count ? CLEARANCE * hull->thickness : 0,
                                                   (1 + OVERSHOOT) * section->gap),
                                 .placed = !copy_is_unplaced(section)};
            pose_make(dim, entry->body->centre, entry->body->angle, entry->pose);
        }
    }
    return true;
}

/* Later copies may push earlier ones aside, so no place is recorded until all are found. */
static bool place_all(Scatter *scatter, Case *setup, Error *error)
{
    describe_container(scatter);
    if (!describe_bodies(scatter, setup, error))
        return false;
    for (int body = 0; body < setup->body_count; body++)
        if (copy_is_unplaced(&setup->bodies[body]) && !scatter->scattered[body].placed &&
            !place_copies(scatter, &scatter->scattered[body], error))
            return false;
    for (int body = 0; body < setup->body_count; body++)
        if (scatter->scattered[body].movable)
            vector_copy(3, scatter->scattered[body].pose, setup->bodies[body].centre);
    for (int body = 0; body < setup->body_count; body++)
        if (copy_is_unplaced(&setup->bodies[body]) &&
            !copies_record_places(setup, body, scatter->container.dim, error))
            return false;
    return true;
}

bool scatter_copies(Case *setup, Error *error)
{
    const BodySection *copy = setup->bodies;
    while (copy < setup->bodies + setup->body_count && !copy_is_unplaced(copy))
        copy++;
    if (copy == setup->bodies + setup->body_count)
        return true;
    if (setup->mesh.axis != NO_AXIS)
        return fail_input(error,
                          "%s: in an axisymmetric case, copies at random places would be rings; remove count "
                          "and give each body its own section, or make the case 3D",
                          copy->origin);
    Frame frame = {0};
    Scatter scatter = {.setup = setup,
                       .hulls = NEW(HullSamples, setup->body_count),
                       .scattered = NEW(Scattered, setup->body_count)};
    const bool ok =
        mesh_container(setup, &frame, &scatter.container, error) && place_all(&scatter, setup, error);
    for (int body = 0; body < setup->body_count; body++)
        free(scatter.hulls[body].points);
    locator_free(scatter.locator);
    free(scatter.face_reach);
    free(scatter.is_surface);
    free(scatter.hulls);
    free(scatter.scattered);
    frame_clear(&frame);
    return ok;
}
