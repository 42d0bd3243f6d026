/* Walks round each closed boundary of the gas, with the gas on the left: backwards along the surface's faces,
 * and forwards along the solids. An anticlockwise boundary is the outside of a region, and a clockwise one is
 * a hole in the smallest region that contains it. */
#include "domain/gas_regions.h"

#include "base/list.h"
#include "base/vector.h"
#include "fem/rigid.h"

enum { NONE = -1 };

/* A hull that comes within this fraction of its perimeter of the container is taken to cross it. A body whose
 * section ends exactly on the axis then does. */
static const double TOUCHING = 1e-8;

/* A place on a solid's loop. */
typedef struct {
    int loop;
    double arc;
    int node; /* or NO_NODE */
} SolidPlace;

/* A place at which a dry arc ends. At a contact point the boundary goes on along the surface. Where the solid
 * runs into another, it goes on along that one, from `onward`. */
typedef struct {
    SolidPlace place, onward;
} DryArcStop;

typedef struct {
    double at[2];
} GasVertex;

/* One closed boundary. */
typedef struct {
    double volume;     /* negative for a hole */
    double dry_excess; /* the area on solids, less that on the surface */
    bool open, unclosed, has_surface;
    int region;
    int count;
    GasVertex *polygon;
} GasBoundary;

typedef struct {
    const Domain *domain;
    const Solids *solids;
    const double *poses;
    int *arriving; /* [node_count]: the face that ends at a node of the mesh's boundary, with the liquid on
                      its left */
    int *loops;    /* [face_count]: the solid's loop that a face lies on, or NONE for the surface */
    int stop_count, boundary_count;
    DryArcStop *stops;
    GasBoundary *boundaries;
    GasRegions found; /* until the end, its entries name boundaries in place of regions */
} GasSearch;

static int nearest_loop(const GasSearch *search, const Face *face)
{
    const Solids *solids = search->solids;
    const int body = domain_role(search->domain, face)->body;
    const double *x = mesh_face_middle(&search->domain->mesh, face);
    int candidates = 0, nearest = NONE;
    for (int k = 0; k < solids->count; k++)
        if (solids->loops[k].body == body) {
            candidates++;
            nearest = k;
        }
    double least = INFINITY;
    for (int k = 0; candidates > 1 && k < solids->count; k++) {
        const SolidLoop *loop = &solids->loops[k];
        if (loop->body != body)
            continue;
        double point[2];
        solid_point(loop, search->poses, solid_nearest(loop, search->poses, x), point);
        if (vector_distance(2, point, x) < least) {
            least = vector_distance(2, point, x);
            nearest = k;
        }
    }
    return nearest;
}

static bool is_surface(const GasSearch *search, int face)
{
    return domain_role(search->domain, &search->domain->mesh.faces[face])->type == BOUNDARY_SURFACE;
}

static SolidPlace place_on(const GasSearch *search, int loop, const double x[2], int node)
{
    return (SolidPlace){
        loop, loop == NONE ? 0 : solid_nearest(&search->solids->loops[loop], search->poses, x), node};
}

/* Also lists the contact points at which a solid becomes wet. */
static void index_faces(GasSearch *search)
{
    const Mesh *mesh = &search->domain->mesh;
    for (int f = 0; f < mesh->face_count; f++) {
        search->arriving[mesh_outward_node(mesh, &mesh->faces[f], 2)] = f;
        search->loops[f] = is_surface(search, f) ? NONE : nearest_loop(search, &mesh->faces[f]);
    }
    for (int f = 0; f < mesh->face_count; f++) {
        const int node = mesh_outward_node(mesh, &mesh->faces[f], 0);
        if (search->loops[f] != NONE && is_surface(search, search->arriving[node]))
            APPEND(search->stops, search->stop_count,
                   (DryArcStop){.place = place_on(search, search->loops[f], mesh_node(mesh, node), node)});
    }
}

static double cross(const double a[2], const double b[2])
{
    return a[0] * b[1] - a[1] * b[0];
}

/* Adds a stop if the hull's chord from a to b crosses chord k of the container's loop. */
static void add_crossing(GasSearch *search, int hull, const double a[2], const double b[2], int wall, int k)
{
    const SolidLoop *loops = search->solids->loops;
    const double *c = loops[wall].curve.points[k], *d = loops[wall].curve.points[k + 1];
    const double along_hull[2] = {b[0] - a[0], b[1] - a[1]}, along_wall[2] = {d[0] - c[0], d[1] - c[1]};
    const double from[2] = {a[0] - c[0], a[1] - c[1]}, to[2] = {b[0] - c[0], b[1] - c[1]};
    const double margin = TOUCHING * outline_length(&loops[hull].curve) * vector_norm(2, along_wall);
    const double first = cross(along_wall, from) - margin, last = cross(along_wall, to) - margin;
    if ((first > 0) == (last > 0))
        return;
    const double u = first / (first - last), x[2] = {a[0] + u * along_hull[0], a[1] + u * along_hull[1]};
    const double v = vector_dot(2, (const double[]){x[0] - c[0], x[1] - c[1]}, along_wall) /
                     vector_dot(2, along_wall, along_wall);
    if (v < -TOUCHING || v > 1 + TOUCHING)
        return;
    const SolidPlace on_hull = place_on(search, hull, x, NO_NODE),
                     on_wall = place_on(search, wall, x, NO_NODE);
    APPEND(search->stops, search->stop_count,
           first > 0 ? (DryArcStop){on_hull, on_wall} : (DryArcStop){on_wall, on_hull});
}

/* A body may lie across the axis, or be set in a wall. */
static void find_crossings(GasSearch *search, int hull)
{
    const Solids *solids = search->solids;
    const SolidLoop *loop = &solids->loops[hull];
    const double *pose = search->poses + (long)loop->body * POSE_SIZE;
    for (int n = 0; n < 2 * loop->curve.count; n++) {
        double a[3], b[3];
        pose_to_world(2, pose, loop->curve.points[n], a);
        pose_to_world(2, pose, loop->curve.points[n + 1], b);
        for (int wall = 0; wall < solids->count; wall++)
            for (int k = 0; solids->loops[wall].body == NO_BODY && k < 2 * solids->loops[wall].curve.count;
                 k++)
                add_crossing(search, hull, a, b, wall, k);
    }
}

static GasBoundary *newest_boundary(const GasSearch *search)
{
    return &search->boundaries[search->boundary_count - 1];
}

/* By Green's theorem the volume is the integral round the boundary of x dy in a plane, of pi x^2 dy about the
 * y axis, and of -pi y^2 dx about the x axis. Three Gauss points are exact on a quadratic segment. */
static void add_segment(GasSearch *search, bool dry, const double a[2], const double middle[2],
                        const double b[2])
{
    GasBoundary *boundary = newest_boundary(search);
    const int axis = search->domain->mesh.axis;
    for (const Basis *basis = element_rule(1); basis < element_rule(1) + 3; basis++) {
        double x[2], tangent[2];
        for (int i = 0; i < 2; i++) {
            const double nodal[3] = {a[i], middle[i], b[i]};
            x[i] = vector_dot(3, basis->value, nodal);
            tangent[i] = basis->weight * vector_dot(3, basis->slope[0], nodal);
        }
        const double ring = axis == NO_AXIS ? 1 : 2 * M_PI * x[1 - axis];
        boundary->dry_excess += (dry ? ring : -ring) * vector_norm(2, tangent);
        boundary->volume += axis == NO_AXIS ? x[0] * tangent[1]
                            : axis == 1     ? M_PI * x[0] * x[0] * tangent[1]
                                            : -M_PI * x[1] * x[1] * tangent[0];
    }
    APPEND(boundary->polygon, boundary->count, (GasVertex){{a[0], a[1]}});
    APPEND(boundary->polygon, boundary->count, (GasVertex){{middle[0], middle[1]}});
}

/* Adds the part of a solid's loop that starts at the arc length `from`. */
static void add_dry_arc(GasSearch *search, const SolidLoop *loop, double from, double length)
{
    const double perimeter = outline_length(&loop->curve);
    double start = from - perimeter * floor(from / perimeter);
    for (int k = solid_segment(loop, start); length > 0; k = (k + 1) % loop->curve.count) {
        const double span = fmin(length, loop->curve.arc_length[k + 1] - start);
        double points[3][2];
        for (int n = 0; n < 3; n++)
            solid_point(loop, search->poses, start + n * span / 2, points[n]);
        add_segment(search, true, points[0], points[1], points[2]);
        if (span > TOUCHING * perimeter &&
            (loop->sides[k] == NO_SIDE || boundary_is_open(search->domain->roles[loop->sides[k]].type)))
            newest_boundary(search)->open = true;
        length -= span;
        start = loop->curve.arc_length[(k + 1) % loop->curve.count];
    }
}

static void add_end(GasSearch *search, const SolidPlace *place, int sign)
{
    const SolidLoop *loop = &search->solids->loops[place->loop];
    DryArcEnd end = {search->boundary_count - 1, loop->body, sign, place->node, {0}};
    outline_point(&loop->curve, place->arc, end.point);
    if (loop->body != NO_BODY)
        APPEND(search->found.ends, search->found.end_count, end);
}

/* Follows one solid to the first stop, which it returns; or NULL if the solid has none. */
static const DryArcStop *follow_solid(GasSearch *search, const SolidPlace *from)
{
    const DryArcStop *first = NULL;
    double least = INFINITY;
    for (int k = 0; k < search->stop_count; k++) {
        const DryArcStop *stop = &search->stops[k];
        if (stop->place.loop != from->loop)
            continue;
        const double perimeter = outline_length(&search->solids->loops[from->loop].curve);
        double ahead = stop->place.arc - from->arc;
        ahead -= perimeter * floor(ahead / perimeter);
        first = ahead < least ? stop : first;
        least = fmin(least, ahead);
    }
    if (first) {
        add_end(search, from, -1);
        add_dry_arc(search, &search->solids->loops[from->loop], from->arc, least);
        add_end(search, &first->place, 1);
    }
    return first;
}

/* Follows the solids from the contact point at which a wet face ends. Returns the next contact point, or
 * NO_NODE if the outlines do not lead to one. */
static int cross_dry_solids(GasSearch *search, int node)
{
    SolidPlace place =
        place_on(search, search->loops[search->arriving[node]], mesh_node(&search->domain->mesh, node), node);
    for (int turns = 0; turns < search->stop_count; turns++) {
        const DryArcStop *stop = follow_solid(search, &place);
        if (!stop || stop->place.node != NO_NODE)
            return stop ? stop->place.node : NO_NODE;
        place = stop->onward;
    }
    return NO_NODE;
}

/* A boundary that does not close belongs to region 0. */
static void walk_boundary(GasSearch *search, int first_face, bool *walked)
{
    const Domain *domain = search->domain;
    const Mesh *mesh = &domain->mesh;
    APPEND(search->boundaries, search->boundary_count, (GasBoundary){.has_surface = true});
    int face = first_face;
    while (face != NONE && !walked[face]) {
        walked[face] = true;
        int nodes[3];
        for (int k = 0; k < 3; k++) {
            nodes[k] = mesh_outward_node(mesh, &mesh->faces[face], 2 - k);
            search->found.of_node[domain->surface_index[nodes[k]]] = search->boundary_count - 1;
        }
        add_segment(search, false, mesh_node(mesh, nodes[0]), mesh_node(mesh, nodes[1]),
                    mesh_node(mesh, nodes[2]));
        const int next =
            is_surface(search, search->arriving[nodes[2]]) ? nodes[2] : cross_dry_solids(search, nodes[2]);
        face = next == NO_NODE ? NONE : search->arriving[next];
    }
    newest_boundary(search)->unclosed = face != first_face;
}

/* A loop that touches neither the liquid nor another solid is a boundary by itself. */
static void add_dry_loops(GasSearch *search)
{
    bool *touched = NEW(bool, search->solids->count);
    for (int f = 0; f < search->domain->mesh.face_count; f++)
        if (search->loops[f] != NONE)
            touched[search->loops[f]] = true;
    for (int k = 0; k < search->stop_count; k++)
        touched[search->stops[k].place.loop] = true;
    for (int k = 0; k < search->solids->count; k++)
        if (!touched[k]) {
            const SolidLoop *loop = &search->solids->loops[k];
            APPEND(search->boundaries, search->boundary_count, (GasBoundary){0});
            add_dry_arc(search, loop, 0, outline_length(&loop->curve));
        }
    free(touched);
}

static bool encloses(const GasBoundary *boundary, const double point[2])
{
    bool inside = false;
    for (int n = 0; n < boundary->count; n++) {
        const double *a = boundary->polygon[n].at, *b = boundary->polygon[(n + 1) % boundary->count].at;
        if ((a[1] > point[1]) != (b[1] > point[1]))
            inside ^= point[0] < a[0] + (b[0] - a[0]) * (point[1] - a[1]) / (b[1] - a[1]);
    }
    return inside;
}

/* The outer boundary of the region to which boundary k belongs, or NONE if that is unbounded. */
static int outer_boundary(const GasSearch *search, int k)
{
    const GasBoundary *boundaries = search->boundaries;
    if (boundaries[k].volume > 0)
        return k;
    int smallest = NONE;
    for (int other = 0; other < search->boundary_count; other++)
        if (boundaries[other].volume > -boundaries[k].volume &&
            (smallest == NONE || boundaries[other].volume < boundaries[smallest].volume) &&
            encloses(&boundaries[other], boundaries[k].polygon[1].at))
            smallest = other;
    return smallest;
}

static void number_regions(GasSearch *search)
{
    GasBoundary *boundaries = search->boundaries;
    GasRegions *found = &search->found;
    int *outer = NEW(int, search->boundary_count);
    for (int k = 0; k < search->boundary_count; k++)
        outer[k] = outer_boundary(search, k);
    for (int k = 0; k < search->boundary_count; k++)
        if (outer[k] != NONE && outer[k] != k) {
            boundaries[outer[k]].volume += boundaries[k].volume;
            boundaries[outer[k]].dry_excess += boundaries[k].dry_excess;
            boundaries[outer[k]].open |= boundaries[k].open;
            boundaries[outer[k]].unclosed |= boundaries[k].unclosed;

            boundaries[outer[k]].has_surface |= boundaries[k].has_surface;
        }
    found->count = 1;
    found->walled = NEW(bool, 1 + search->boundary_count);
    found->volumes = NEW(double, 1 + search->boundary_count);
    for (int k = 0; k < search->boundary_count; k++)
        if (outer[k] == k && boundaries[k].has_surface && !boundaries[k].open && !boundaries[k].unclosed &&
            boundaries[k].volume > 0) {
            found->volumes[found->count] = boundaries[k].volume;
            found->walled[found->count] = boundaries[k].dry_excess > 0;
            boundaries[k].region = found->count++;
        }
    for (int k = 0; k < search->boundary_count; k++) {
        boundaries[k].region = outer[k] == NONE ? 0 : boundaries[outer[k]].region;
        if (!boundaries[k].region && boundaries[k].has_surface)
            found->outside_size =
                fmax(found->outside_size, boundaries[k].open ? INFINITY : fabs(boundaries[k].volume));
    }

    for (int s = 0; boundaries && s < search->domain->surface_count; s++)
        found->of_node[s] = boundaries[found->of_node[s]].region;
    for (int k = 0; boundaries && k < found->end_count; k++)
        found->ends[k].region = boundaries[found->ends[k].region].region;
    free(outer);
}

GasRegions gas_regions_find(const Domain *domain, const Solids *solids, const double *poses)
{
    const Mesh *mesh = &domain->mesh;
    GasSearch search = {.domain = domain,
                        .solids = solids,
                        .poses = poses,
                        .arriving = NEW(int, mesh->node_count),
                        .loops = NEW(int, mesh->face_count),
                        .found.of_node = NEW(int, domain->surface_count)};
    index_faces(&search);
    for (int k = 0; k < solids->count; k++)
        if (solids->loops[k].body != NO_BODY)
            find_crossings(&search, k);
    bool *walked = NEW(bool, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        if (is_surface(&search, f) && !walked[f])
            walk_boundary(&search, f, walked);
    add_dry_loops(&search);
    number_regions(&search);
    for (int k = 0; k < search.boundary_count; k++)
        free(search.boundaries[k].polygon);
    free(search.boundaries);
    free(search.stops);
    free(search.loops);
    free(search.arriving);
    free(walked);
    return search.found;
}

void gas_regions_clear(GasRegions *regions)
{
    free(regions->of_node);
    free(regions->volumes);
    free(regions->walled);
    free(regions->ends);
    *regions = (GasRegions){0};
}
