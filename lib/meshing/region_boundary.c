/* Links a mesh's boundary faces into chains, which are broken at corners and wherever the side changes. */
#include "meshing/region_boundary.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/owned_mesh.h"
#include "rawmesh/physical_groups.h"

enum { MOST_LONE_BODIES = 6 };

/* The smallest corner, in radians, on a curve that will be divided anew. It is below BOUNDARY_CORNER_ANGLE
 * because a corner that was not detected there would be cut off by the new faces. */
static const double WALL_CORNER_ANGLE = 0.05;

/* A boundary face, directed with the fluid on its left. */
typedef struct {
    double points[6];
    int side, last_node;
    int next; /* the face that continues it smoothly, or -1 */
    bool has_previous, taken;
} LinkedFace;

static BoundaryCurve curve_of_side(const Case *setup, const Mesh *mesh, int side)
{
    const int body = sides_body(setup, mesh, side);
    const BoundarySection *section = body < 0 ? sides_section(setup, mesh, side) : NULL;
    return (BoundaryCurve){.side = side, .body = body, .type = section ? section->type : BOUNDARY_WALL};
}

static bool can_keep_faces(const BoundaryCurve *part)
{
    return part->body >= 0 || part->type == BOUNDARY_SURFACE || part->type == BOUNDARY_PERIODIC;
}

static LinkedFace *link_faces(const Case *setup, const Mesh *mesh, bool keep_faces)
{
    LinkedFace *linked = NEW(LinkedFace, mesh->face_count);
    int *starting = NEW(int, mesh->node_count);
    for (int f = 0; f < mesh->face_count; f++) {
        const Face *face = &mesh->faces[f];
        linked[f] =
            (LinkedFace){.side = face->side, .last_node = mesh_outward_node(mesh, face, 2), .next = -1};
        for (int i = 0; i < 3; i++)
            vector_copy(2, mesh_node(mesh, mesh_outward_node(mesh, face, i)), linked[f].points + 2 * i);
        starting[mesh_outward_node(mesh, face, 0)] = f + 1;
    }
    BoundaryCurve *kinds = NEW(BoundaryCurve, mesh->side_count);
    for (int side = 0; side < mesh->side_count; side++)
        kinds[side] = curve_of_side(setup, mesh, side);
    for (LinkedFace *link = linked; link < linked + mesh->face_count; link++) {
        const int next = starting[link->last_node] - 1;
        if (next >= 0 && linked[next].side == link->side && !linked[next].has_previous &&
            segment_kink_angle(link->points, linked[next].points) <
                (keep_faces && can_keep_faces(&kinds[link->side]) ? BOUNDARY_CORNER_ANGLE
                                                                  : WALL_CORNER_ANGLE)) {
            link->next = next;
            linked[next].has_previous = true;
        }
    }
    free(kinds);
    free(starting);
    return linked;
}

static void trace_curve(LinkedFace *linked, int first, Outline *curve)
{
    double *points = NULL;
    int count = 0;
    for (int e = first; e >= 0 && !linked[e].taken; e = linked[e].next) {
        linked[e].taken = true;
        for (int i = e == first ? 0 : 2; i < 6; i++)
            APPEND(points, count, linked[e].points[i]);
    }
    outline_through(curve, count / 4, points);
    free(points);
}

/* If the number of faces is odd, bisects the middle one. That is the same face counted from either end, so
 * periodic partners still match. */
static void copy_mesh_faces(BoundaryCurve *part)
{
    const int count = part->curve.count;
    bool *halved = NEW(bool, count);
    halved[count / 2] = count % 2;
    outline_through(&part->faces, count, part->curve.points[0]);
    outline_halve(&part->faces, halved);
    free(halved);
}

void region_boundary_of_mesh(RegionBoundary *boundary, const Case *setup, const Mesh *mesh, bool keep_faces)
{
    *boundary = (RegionBoundary){.granular = setup->coulomb || setup->body_count > MOST_LONE_BODIES};
    sides_copy(&boundary->labels, mesh);
    LinkedFace *linked = link_faces(setup, mesh, keep_faces);
    /* The first round starts curves only at corners. The second takes the closed loops that have none. */
    for (int round = 0; round < 2; round++)
        for (int f = 0; f < mesh->face_count; f++) {
            if (linked[f].taken || (round == 0 && linked[f].has_previous))
                continue;
            BoundaryCurve part = curve_of_side(setup, mesh, linked[f].side);
            trace_curve(linked, f, &part.curve);
            if (keep_faces && can_keep_faces(&part))
                copy_mesh_faces(&part);
            APPEND(boundary->curves, boundary->count, part);
        }
    free(linked);
}

void region_boundary_free(RegionBoundary *boundary)
{
    for (int s = 0; s < boundary->count; s++) {
        outline_clear(&boundary->curves[s].curve);
        outline_clear(&boundary->curves[s].faces);
    }
    free(boundary->curves);
    mesh_release(&boundary->labels);
    *boundary = (RegionBoundary){0};
}

/* The angle by which the boundary turns left, toward the fluid, from the end of one curve to the start of
 * another. It is -pi where it doubles back round a thin wall. */
static double turning_angle(const Outline *before, const Outline *after)
{
    const double *end = outline_end(before, 1), *start = outline_end(after, 0);
    const double in[2] = {end[0] - end[-2], end[1] - end[-1]},
                 out[2] = {start[2] - start[0], start[3] - start[1]};
    const double angle = atan2(in[0] * out[1] - in[1] * out[0], vector_dot(2, in, out));
    return angle > M_PI - WALL_CORNER_ANGLE ? -M_PI : angle;
}

/* Several curves start at the foot of a thin wall. The one that bounds the same fluid turns furthest to the
 * left. */
int region_boundary_next(const RegionBoundary *boundary, int part)
{
    const Outline *own = &boundary->curves[part].curve;
    const double tie = 1e-9 * outline_length(own);
    int next = part;
    double least = INFINITY;
    for (int k = 1; k <= boundary->count; k++) {
        const int s = (part + k) % boundary->count;
        const Outline *other = &boundary->curves[s].curve;
        const double distance = vector_distance(2, outline_end(own, 1), outline_end(other, 0));
        if (distance < tie && least < tie
                ? turning_angle(own, other) > turning_angle(own, &boundary->curves[next].curve)
                : distance < least) {
            next = s;
            least = distance;
        }
    }
    return next;
}

double region_boundary_area(const RegionBoundary *boundary)
{
    double area = 0;
    for (int s = 0; s < boundary->count; s++)
        area += outline_area(&boundary->curves[s].curve);
    return area;
}

bool region_boundary_contains(const RegionBoundary *boundary, const double point[2])
{
    bool inside = false;
    for (int s = 0; s < boundary->count; s++)
        inside ^= outline_contains(&boundary->curves[s].curve, point);
    return inside;
}
