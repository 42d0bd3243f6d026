#include "remap/inversion_cause.h"

#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/topology_change.h"
#include "mesh/geometry.h"
#include "remap/remesh.h"
#include "wedges/wedges.h"

/* The upward part of a unit normal: below STEEP a surface is as good as upright, and beyond LEVEL a hull lies
 * along the water. */
static const double STEEP = 0.3, LEVEL = 0.95;

/* From the face's own nodes, so that it holds in an inverted cell: outward, and as long as the face is large.
 */
static void face_area(const Mesh *mesh, const Face *face, double area[3])
{
    const int middle = element_nodes(mesh->dim - 1) / 2;
    double spans[2][3] = {{0}, {0, 0, 1}};
    for (int a = 0; a < mesh->dim - 1; a++)
        for (int end = -1; end <= 1; end += 2)
            vector_add(mesh->dim, end,
                       mesh_node(mesh, mesh_face_node(mesh, face, middle + end * element_nodes(a))),
                       spans[a]);
    vector_cross(spans[0], spans[1], area);
    vector_scale(3, face_is_mirrored(face) ? -1 : 1, area);
}

static double face_upward(const Mesh *mesh, const Face *face)
{
    double area[3];
    face_area(mesh, face, area);
    return area[mesh->dim - 1] / vector_norm(3, area);
}

static bool blame_surface(const Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        const double upward = face_upward(mesh, face);
        const double *place = mesh_face_middle(mesh, face);
        if (role->body != NO_BODY && face_touches_contact_line(domain, face) && fabs(upward) > LEVEL)
            return !fail_hull_leaves_surface(domain, role->body, upward < 0, place, error);
        if (role->type == BOUNDARY_SURFACE && upward < STEEP)
            return !fail_surface_overturns(domain, place, error);
    }
    return false;
}

/* Whether the middle of `face` has come to or through `other`, which faces it, but for a `film` of that share
 * of their width. */
static bool has_met(const Mesh *mesh, const Face *face, const Face *other, double film)
{
    double own[3], theirs[3], gap[3];
    face_area(mesh, face, own);
    face_area(mesh, other, theirs);
    vector_pad(mesh->dim, mesh_face_middle(mesh, other), gap);
    vector_add(mesh->dim, -1, mesh_face_middle(mesh, face), gap);
    const double area = vector_norm(3, theirs),
                 width = pow(fmax(area, vector_norm(3, own)), 1.0 / (mesh->dim - 1));
    return vector_dot(3, own, theirs) < -0.5 * area * vector_norm(3, own) && vector_norm(3, gap) < width &&
           vector_dot(3, gap, theirs) < film * width * area;
}

/* Water over a hull never quite drains away, so there a thicker film counts. */
static bool blame_meeting(const Domain *domain, const Face *face, const Face *other, Error *error)
{
    const Case *setup = domain->setup;
    const SideRole *own = domain_role(domain, face), *theirs = domain_role(domain, other);
    if (own == theirs || (own->body == NO_BODY && theirs->body != NO_BODY) ||
        !has_met(&domain->mesh, face, other, theirs->type == BOUNDARY_SURFACE ? 0.5 : 0.1))
        return false;
    const double *place = mesh_face_middle(&domain->mesh, face);
    if (own->body == NO_BODY || theirs->type == BOUNDARY_SURFACE)
        fail_surface_meets_solid(domain, own->body == NO_BODY ? theirs : own, place, error);
    else
        error_raise(error, FAILURE_COLLISION,
                    "'%s' has reached %s at %s. Use a shorter time.step, or end the run sooner",
                    setup->bodies[own->body].name, theirs->body == NO_BODY ? "a wall" : "another body",
                    place_name(domain->mesh.dim, place).text);
    return true;
}

static bool blame_gap(const Domain *domain, Error *error)
{
    const Face *first = domain->mesh.faces, *end = first + domain->mesh.face_count;
    for (const Face *face = first; face < end; face++) {
        const SideRole *role = domain_role(domain, face);
        for (const Face *other = first;
             other < end && (role->body != NO_BODY || role->type == BOUNDARY_SURFACE); other++)
            if (blame_meeting(domain, face, other, error))
                return true;
    }
    return false;
}

static const char *likely_cause(const Domain *domain, bool starting)
{
    const Case *setup = domain->setup;
    if (setup->mesh.motion)
        return "[mesh] motion folds the mesh, or leaves it no room. Use a gentler one, which moves no wall "
               "off its line";
    if (starting)
        return "the surface's first `height` is too steep for the mesh, or reaches a wall or a body. Use a "
               "gentler one, or draw the mesh with that surface";
    if (wedges_wanted(setup))
        return "the wedges cannot fit the body as it now lies. Set `mesh = rebuild` under [method]";
    if (setup->time.steady)
        return "a body or the surface has moved further than the mesh can follow. Start them nearer their "
               "steady place, or march there with a [time] section";
    if (!remesh_possible(domain))
        return "a body or the surface has moved further than the mesh can follow, and in 3D only a `box` "
               "with shaped bodies and no periodic sides can be rebuilt. End the run sooner";
    return "a body or the surface has moved further in a step than the mesh can follow. Use a shorter "
           "time.step";
}

bool fail_explain_inversion(const Domain *domain, bool starting, const char *unbuilt, Error *error)
{
    const Error place = *error;
    Error cause;
    if (!starting && (blame_gap(domain, &cause) || blame_surface(domain, &cause)))
        return fail_as(error, cause.failure, "%.1500s (%.200s)", cause.message, place.message);
    const Failure failure = starting                       ? FAILURE_BAD_INPUT
                            : wedges_wanted(domain->setup) ? FAILURE_WEDGE_LIMIT
                                                           : FAILURE_INVERTED_CELL;
    error_raise(error, failure, "%.200s: %s%s%.900s", place.message, likely_cause(domain, starting),
                unbuilt ? ". Nor could the mesh be rebuilt: " : "", unbuilt ? unbuilt : "");
    return false;
}
