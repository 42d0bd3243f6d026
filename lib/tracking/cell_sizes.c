/* Gathers the point sources of a size field. */
#include "tracking/cell_sizes.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"
#include "meshing/plane_meshing.h"

enum { CELLS_PER_HULL_FACE = 10 }; /* roughly, in the graded mesh round a hull */
enum { HULL_FACES = 32 };          /* round a hull, by default */

/* The default `finest`, is the least of these fractions of the case's largest cell, and of its smallest cell
 * or hull's face. */
static const double FINEST_OVER_CELL = 0.25, FINEST_OVER_REFINED = 0.7;
/* A run may lower the default `finest` to this fraction of it. */
static const double LEAST_OVER_DEFAULT = 0.1;
/* The least `finest`, as a fraction of the mesh's diagonal, that the triangulation's grid resolves. */
static const double LEAST_FINEST = 1e-6;
/* The flow round a hull's corner is singular, so the cells there are this fraction of its others. */
static const double CORNER_FRACTION = 0.5;
/* The cells grow faster away from a feature that even `finest` does not resolve. */
static const double UNRESOLVED_GROWTH = 0.5;
/* The most that a face may turn, in radians, and the most times that it may exceed the liquid's thickness. */
static const double FACE_TURN = 0.35, FACE_OVER_THICKNESS = 2.5;
/* A cell's size is attributed to the hulls, and not to the case's mesh, if it is at least this fraction of
 * the size that they call for. */
static const double HULL_SIZE_FRACTION = 0.6;

static double perimeter_of(const SolidParts *parts, int body)
{
    double perimeter = 0;
    for (const SolidPart *part = parts->list; part < parts->list + parts->count; part++)
        perimeter += part->body == body ? outline_length(&part->curve) : 0;
    return perimeter;
}

static double hull_face_size(const Domain *domain, const SolidParts *parts, int body, double far)
{
    const Case *setup = domain->setup;
    const int faces = setup->bodies[body].cells ? setup->bodies[body].cells : HULL_FACES;
    return fmin(far, ldexp(perimeter_of(parts, body) / faces, -setup->mesh.refine));
}

static void add_hulls(SizeField *sizes, const Domain *domain, const SolidParts *parts, const double *poses)
{
    for (const SolidPart *part = parts->list; part < parts->list + parts->count; part++) {
        if (part->body == NO_BODY)
            continue;
        const double size = hull_face_size(domain, parts, part->body, sizes->far),
                     length = outline_length(&part->curve);
        const int count = (int)ceil(length / size);
        for (int k = 0; k < count; k++) {
            const Vec2 x = part_point(part, poses, length * k / count);
            size_field_add(sizes, 2, (const double[]){x.x, x.y},
                           k || part->curve.closed ? size : CORNER_FRACTION * size, MAX_SIZE_GROWTH);
        }
    }
    size_field_build_tree(sizes);
}

/* The first row is the largest cell. */
static void record_mesh_sizes(const Domain *domain, const Mesh *first, const SolidParts *parts,
                              const double *poses, Frame *frame)
{
    double *rows = size_field_of_cells(first), *kept = NEW(double, 3L * (first->cell_count + 1));
    SizeField hulls = {.far = INFINITY};
    add_hulls(&hulls, domain, parts, poses);
    long count = 1;
    for (const double *row = rows; row < rows + 3L * first->cell_count; row += 3) {
        if (row[2] > kept[2])
            vector_copy(3, row, kept);
        if (row[2] < HULL_SIZE_FRACTION * cell_size_at(&hulls, vec2_at(row)))
            vector_copy(3, row, kept + 3 * count++);
    }
    frame_put_reals(frame, FRAME_REMAP_SIZES, EXTENT(count, 3), kept);
    size_field_free(&hulls);
    free(rows);
    free(kept);
}

static SizeField mesh_sizes(const Case *setup, const Frame *frame)
{
    const double far = ldexp(setup->mesh.size, -setup->mesh.refine);
    const double *rows = frame_reals(frame, FRAME_REMAP_SIZES, EXTENT(ANY_SIZE, 3), NULL);
    const bool uniform = !rows || (setup->mesh.box_dim && far > 0 && !setup->mesh.map);
    return plane_size_field(rows, uniform ? 0 : (int)frame_size(frame, FRAME_REMAP_SIZES, 0), 1, far);
}

static double default_finest(const Domain *domain, const Frame *frame, const SolidParts *parts)
{
    SizeField sizes = mesh_sizes(domain->setup, frame);
    double finest = FINEST_OVER_CELL * sizes.far;
    for (int k = 0; k < sizes.count; k++)
        finest = fmin(finest, FINEST_OVER_REFINED * sizes.sources[k].size);
    for (int body = 0; body < domain->setup->body_count; body++)
        finest = fmin(finest, FINEST_OVER_REFINED * hull_face_size(domain, parts, body, sizes.far));
    size_field_free(&sizes);
    return finest;
}

bool cell_sizes_record(const Domain *domain, const Mesh *first, const SolidParts *parts, const double *poses,
                       Frame *frame, Error *error)
{
    const Case *setup = domain->setup;
    double low[3], high[3];
    const double diagonal = mesh_bounds(first, low, high);
    for (int body = 0; body < setup->body_count; body++)
        if (!check_cell_count(CELLS_PER_HULL_FACE * perimeter_of(parts, body) /
                                  hull_face_size(domain, parts, body, INFINITY),
                              error))
            return fail_within(error, "%s", setup->bodies[body].origin);
    if (setup->mesh.finest > 0 && setup->mesh.finest < LEAST_FINEST * diagonal)
        return fail_input(
            error, "%s: [mesh] finest = %g is under a millionth of the mesh's size; make it at least %.2g",
            setup->name, setup->mesh.finest, 1.1 * LEAST_FINEST * diagonal);
    const double narrowest = fmin(high[0] - low[0], high[1] - low[1]);
    if (setup->mesh.finest > narrowest / 2)
        return fail_input(error,
                          "%s: [mesh] finest = %g is over half of the mesh's width or height, %g; make it "
                          "smaller than a cell",
                          setup->name, setup->mesh.finest, narrowest);
    if (!frame_find(frame, FRAME_REMAP_SIZES))
        record_mesh_sizes(domain, first, parts, poses, frame);
    const double given = setup->mesh.finest;
    frame_put_real(frame, FRAME_REMAP_FINEST, given > 0 ? given : default_finest(domain, frame, parts));
    return true;
}

double cell_sizes_least_finest(const Domain *domain, const Frame *frame, const SolidParts *parts)
{
    const double given = domain->setup->mesh.finest;
    return given > 0 ? given : LEAST_OVER_DEFAULT * default_finest(domain, frame, parts);
}

SizeField cell_sizes_of_case(const Domain *domain, const Frame *frame, const SolidParts *parts,
                             const double *poses)
{
    SizeField sizes = mesh_sizes(domain->setup, frame);
    add_hulls(&sizes, domain, parts, poses);
    return sizes;
}

/* The curvature is the turn between the chords to the points that are `reach` before and after. */
static double size_on_run(const BoundaryRuns *runs, const BoundaryRun *run, const Polygons *boundary,
                          double s, double reach)
{
    const Vec2 before = run_point(runs, run, s - reach), x = run_point(runs, run, s),
               after = run_point(runs, run, s + reach);
    const bool inner = run->closed || (s > 0 && s < run->length);
    const double turn = inner ? fabs(vec2_angle(vec2_minus(x, before), vec2_minus(after, x))) : 0,
                 span = (vec2_distance(before, x) + vec2_distance(x, after)) / 2;
    const Vec2 inward = vec2_right(vec2_unit(vec2_minus(before, after)));
    return fmin(turn > 0 ? FACE_TURN * span / turn : INFINITY,
                inner ? FACE_OVER_THICKNESS * polygons_ray_distance(boundary, x, inward) : INFINITY);
}

/* Each run is sampled at half the size that it has called for. A sample that calls for much less than its
 * distance from the last one is taken again, nearer. */
void cell_sizes_add_shape(SizeField *sizes, const BoundaryRuns *runs, const Polygons *boundary, double least)
{
    SizeField added = {.far = sizes->far};
    for (const BoundaryRun *run = runs->list; run < runs->list + runs->count; run++) {
        const Vec2 middle = run_point(runs, run, run->length / 2);
        size_field_add(&added, 2, (const double[]){middle.x, middle.y}, fmax(least, run->length),
                       MAX_SIZE_GROWTH);
        double step = cell_size_at(sizes, run_point(runs, run, 0)) / 2;
        for (double s = 0; s + fmin(step, run->length / 2) < run->length;) {
            const double next = s + fmin(step, run->length / 2);
            const Vec2 x = run_point(runs, run, next);
            const double given = cell_size_at(sizes, x),
                         size = fmax(least, size_on_run(runs, run, boundary, next, fmax(step, 2 * least)));
            if (size < step && step > least) {
                step = fmax(least, step / 2);
                continue;
            }
            if (size < given)
                size_field_add(&added, 2, (const double[]){x.x, x.y}, size,
                               size > least ? MAX_SIZE_GROWTH : UNRESOLVED_GROWTH);
            s = next;
            step = fmin(2 * step, fmax(fmin(least, given), fmin(size, given) / 2));
        }
    }
    for (const SizeSource *source = added.sources; source < added.sources + added.count; source++)
        size_field_add(sizes, 2, source->x, source->size, source->growth);
    size_field_build_tree(sizes);
    size_field_free(&added);
}
