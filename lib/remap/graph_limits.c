/* Looks at each face of the free surface, at the cell under it, and at the hulls' outlines. */
#include "remap/graph_limits.h"

#include "domain/arrays.h"

#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/rheology.h"
#include "domain/tank_motion.h"
#include "mesh/geometry.h"
#include "tracking/face_rings.h"
#include "tracking/solid_parts.h"

static const double STEEPEST = 1, MOST_STRETCH = 4, SHALLOWEST = M_PI / 9, VISCOUS_REYNOLDS = 20;
/* A hull nearly touches the surface within these fractions of a face of the surface: from below if it is
 * wholly submerged, and otherwise from either side, further than two faces from its contact points. */
static const double NEAR_SUBMERGED = 0.25, NEAR_FLOATING = 0.1, BESIDE_CONTACT = 2;

static double face_length(const Mesh *mesh, const Face *face)
{
    return vec2_distance(ring_face_point(mesh, face, 0), ring_face_point(mesh, face, 2));
}

static bool is_strained(const ReferenceMesh *reference, const Mesh *mesh, const Face *face)
{
    const Vec2 chord = vec2_minus(ring_face_point(mesh, face, 2), ring_face_point(mesh, face, 0));
    const double stretch =
        cell_span(mesh, face->cell, face->face / 2) / cell_span(&reference->mesh, face->cell, face->face / 2);
    return fabs(chord.y) > STEEPEST * fabs(chord.x) || stretch > MOST_STRETCH || stretch * MOST_STRETCH < 1;
}

static Vec2 face_heading(const Mesh *mesh, const Face *face)
{
    return vec2_unit(vec2_minus(ring_face_point(mesh, face, 2), ring_face_point(mesh, face, 0)));
}

/* Whether a face of the surface ends on a solid along which it can slide, and nearly lies along it. */
static bool ends_at_shallow_angle(const ReferenceMesh *reference, const Domain *domain, const Face *face)
{
    const Mesh *mesh = &domain->mesh;
    for (int end = 0; end < 3; end += 2) {
        const int node = mesh_outward_node(mesh, face, end);
        const bool contact = reference->roles[node].wall || reference->roles[node].body != NO_BODY;
        for (const Face *other = mesh->faces; contact && other < mesh->faces + mesh->face_count; other++)
            if (mesh_outward_node(mesh, other, 2 - end) == node && !face_pins_contact_line(domain, other) &&
                fabs(vec2_cross(face_heading(mesh, face), face_heading(mesh, other))) < sin(SHALLOWEST))
                return true;
    }
    return false;
}

/* The distance from x to the body's nearest contact point, in lengths of the face of the hull, or of the
 * surface, that ends there. */
static double faces_from_contact(const ReferenceMesh *reference, const Domain *domain, int body, bool of_hull,
                                 Vec2 x)
{
    const Mesh *mesh = &domain->mesh;
    double least = INFINITY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < 3; k += 2) {
            const NodeRole *role = &reference->roles[mesh_outward_node(mesh, face, k)];
            if (role->surface && role->body == body && (domain_role(domain, face)->body == body) == of_hull)
                least =
                    fmin(least, vec2_distance(x, ring_face_point(mesh, face, k)) / face_length(mesh, face));
        }
    return least;
}

bool floating_hull_is_inertial(const ReferenceMesh *reference, const Domain *domain, const Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, NULL);
    double longest = 0, gravity[3];
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->body != NO_BODY &&
            reference->floating[domain_role(domain, face)->body])
            longest = fmax(longest, face_length(mesh, face));
    Error unused; /* assemble reports a formula that is not finite */
    if (longest == 0 || !velocity ||
        !tank_gravity(domain, frame_real(frame, FRAME_TIME, 0), gravity, &unused))
        return false;
    const double speed =
        fmax(sqrt(vector_norm(3, gravity) * longest), vector_largest(2L * mesh->node_count, velocity));
    return fluid->density * speed * longest > VISCOUS_REYNOLDS * viscosity_typical(domain);
}

static bool part_meets_surface(const ReferenceMesh *reference, const Domain *domain, const SolidPart *part,
                               const double *poses, bool inertial)
{
    const Mesh *mesh = &domain->mesh;
    const double near = reference->floating[part->body] ? NEAR_FLOATING : NEAR_SUBMERGED;
    if (inertial && !part->curve.closed &&
        faces_from_contact(reference, domain, part->body, true, part_sample(part, poses, 0)) < 1)
        return true;
    const int stride = 2 * (part->curve.count / 32 + 1);
    for (int n = 0; n < 2 * part->curve.count; n += stride) {
        const Vec2 x = part_sample(part, poses, n);
        for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
            if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
                continue;
            const Vec2 a = ring_face_point(mesh, face, 0), b = ring_face_point(mesh, face, 2);
            if ((a.x > x.x) != (b.x > x.x) &&
                vec2_distance_to_segment(x, a, b) < near * vec2_distance(a, b) &&
                faces_from_contact(reference, domain, part->body, false, x) > BESIDE_CONTACT)
                return true;
        }
    }
    return false;
}

bool graph_is_at_its_limit(const ReferenceMesh *reference, const Domain *domain, const Frame *frame)
{
    const Mesh *mesh = &domain->mesh;

    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE &&
            (is_strained(reference, mesh, face) || ends_at_shallow_angle(reference, domain, face)))
            return true;
    const double *poses = domain_reals(domain, frame, FRAME_BODY_POSE, NULL);
    SolidParts parts;
    Error unused; /* bodystep reports an outline that is wrong */
    const bool inertial = floating_hull_is_inertial(reference, domain, frame);
    bool meets = false;
    for (int p = solid_parts_read(&parts, domain, frame, &unused) && poses ? 0 : parts.count;
         !meets && p < parts.count; p++)
        meets = parts.list[p].body != NO_BODY &&
                part_meets_surface(reference, domain, &parts.list[p], poses, inertial);
    solid_parts_clear(&parts);
    return meets;
}
