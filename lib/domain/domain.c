/* Matches a case's [boundary] and [body] sections to the sides of a mesh, by their labels. A change of case
 * or of connectivity is detected by comparing the frame's arrays with copies. */
#include "domain/domain.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/periodic.h"

#include "frame/arrays.h"
#include "mesh/geometry.h"

#include <string.h>

static bool is_unchanged(const Domain *domain, const Frame *frame, const char *name)
{
    const Array *known = frame_find(&domain->known, name), *array = frame_find(frame, name);
    return known && array && array_bytes(known) == array_bytes(array) &&
           memcmp(known->data, array->data, array_bytes(array)) == 0;
}

static void keep_copy(Domain *domain, const Frame *frame, const char *name)
{
    const Array *array = frame_find(frame, name);
    frame_put(&domain->known, name, array->type, array->extent, array->data);
}

bool domain_on_axis(const Domain *domain, const Face *face)
{
    const Mesh *mesh = &domain->mesh;
    if (mesh->axis == NO_AXIS)
        return false;
    const double *first = mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                 *last = mesh_node(mesh, mesh_face_node(mesh, face, 2));
    return fabs(first[1 - mesh->axis]) + fabs(last[1 - mesh->axis]) < 1e-8 * vector_distance(2, first, last);
}

bool boundary_is_open(BoundaryType type)
{
    return type == BOUNDARY_OUTFLOW || type == BOUNDARY_OUTLET || type == BOUNDARY_TRACTION;
}

bool domain_has_open_side(const Domain *domain)
{
    bool open = false;
    for (int side = 0; side < domain->mesh.side_count; side++)
        open |= boundary_is_open(domain->roles[side].type);
    return open;
}

static bool side_on_axis(const Domain *domain, int side)
{
    const Mesh *mesh = &domain->mesh;
    bool on = mesh->axis != NO_AXIS;
    for (int f = 0; on && f < mesh->face_count; f++)
        on = mesh->faces[f].side != side || domain_on_axis(domain, &mesh->faces[f]);
    return on;
}

static int body_of_side(const Domain *domain, int side)
{
    Mesh rest = {.sides = domain->mesh.sides};
    for (; side > 0; side--)
        rest.sides = strchr(rest.sides, '\n') + 1;
    for (int body = 0; body < domain->setup->body_count; body++)
        if (mesh_side_has_label(&rest, 0, domain->setup->bodies[body].name))
            return body;
    return NO_BODY;
}

static bool lies_on_hulls(const Domain *domain, const BoundarySection *section)
{
    bool on_hulls = true;
    for (int side = 0; side < domain->mesh.side_count; side++)
        on_hulls &=
            !mesh_side_has_label(&domain->mesh, side, section->name) || body_of_side(domain, side) != NO_BODY;
    return on_hulls;
}

/* Turns the role that a [boundary] gave a side, if any did, into that of a part of the body's hull. The
 * section then gives that part its own slip, or a velocity relative to the body. */
static bool make_hull_role(const Case *setup, int body, SideRole *role, Error *error)
{
    const BoundarySection *section = role->section;
    if (section &&
        (section->absorb > 0 || (section->type != BOUNDARY_WALL && section->type != BOUNDARY_SLIP &&
                                 section->type != BOUNDARY_VELOCITY)))
        return fail_input(error,
                          "%s: '%s' lies on the hull of the body '%s', where it can only be a wall, slip, or "
                          "have a `velocity`; remove the section, or give it other curves",
                          section->origin, section->name, setup->bodies[body].name);
    if (section && (section->pinned || section->has_contact_angle))
        return fail_input(error,
                          "%s: '%s' lies on the hull of the body '%s', which has one wetting all over; give "
                          "contact_angle and pinned under [body %s]",
                          section->origin, section->name, setup->bodies[body].name, setup->bodies[body].name);
    const bool driven = section && section->type == BOUNDARY_VELOCITY;
    const double slip = !section || driven               ? setup->bodies[body].slip
                        : section->type == BOUNDARY_SLIP ? section->slip
                                                         : 0;
    *role = (SideRole){slip > 0 ? BOUNDARY_SLIP : BOUNDARY_WALL, driven ? section : NULL, body, slip};
    return true;
}

/* A [boundary] that covers other sides as well as a hull, as a group of all the walls may, does not apply to
 * the hull. */
static bool find_role(const Domain *domain, int side, SideRole *role, Error *error)
{
    const Case *setup = domain->setup;
    const int body = body_of_side(domain, side);
    *role = (SideRole){side_on_axis(domain, side) ? BOUNDARY_SLIP : BOUNDARY_WALL, NULL, NO_BODY, INFINITY};
    for (int i = 0; i < setup->boundary_count; i++) {
        const BoundarySection *section = &setup->boundaries[i];
        if (!mesh_side_has_label(&domain->mesh, side, section->name) ||
            (body != NO_BODY && !lies_on_hulls(domain, section)))
            continue;
        if (role->section && strcmp(role->section->origin, section->origin) != 0)
            return fail_input(error, "%s: '%s' and '%s' (%s) cover the same part of the boundary; keep one",
                              section->origin, section->name, role->section->name, role->section->origin);
        *role = (SideRole){section->type == BOUNDARY_WAVE ? BOUNDARY_SLIP : section->type, section, NO_BODY,
                           section->slip};
    }
    return body == NO_BODY || make_hull_role(setup, body, role, error);
}

static bool check_names(const Domain *domain, Error *error)
{
    const Case *setup = domain->setup;
    for (int i = 0; i < setup->boundary_count; i++)
        if (!mesh_require_label(&domain->mesh, setup->boundaries[i].name, error))
            return fail_within(error, "%s", setup->boundaries[i].origin);
    for (int b = 0; b < setup->body_count; b++)
        if (!mesh_require_label(&domain->mesh, setup->bodies[b].name, error))
            return fail_within(error, "%s: a body with no shape is the side of its name",
                               setup->bodies[b].origin);
    return true;
}

/* This check is for the first mesh only. A later one that crosses the axis is a jet that has pinched off,
 * which remap reports. */
static bool check_axis(const Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    double low[3], high[3];
    const double size = mesh_bounds(mesh, low, high);
    if (mesh->axis != NO_AXIS && low[1 - mesh->axis] < -1e-9 * size)
        return fail_input(error, "%s: the mesh crosses the axis of symmetry; keep only the half with %c >= 0",
                          domain->setup->name, "yx"[mesh->axis]);
    return true;
}

static void list_surface_nodes(Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    int *index = domain->surface_index = RESIZE(int, domain->surface_index, mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        index[node] = -1;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE)
            for (int a = 0; a < element_nodes(mesh->dim - 1); a++)
                index[mesh_face_node(mesh, face, a)] = 0;
    domain->surface_nodes = RESIZE(int, domain->surface_nodes, mesh->node_count);
    domain->surface_count = 0;
    for (int node = 0; node < mesh->node_count; node++)
        if (index[node] == 0) {
            index[node] = domain->surface_count;
            domain->surface_nodes[domain->surface_count++] = node;
        }
}

static bool pair_periodic_sides(Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = NEW(const BoundarySection *, mesh->side_count);
    for (int side = 0; side < mesh->side_count; side++)
        sections[side] = domain->roles[side].section;
    domain->master = RESIZE(int, domain->master, mesh->node_count);
    PeriodicPairing pairing = {.master = domain->master, .periods = domain->periods};
    const bool ok = periodic_pair(domain->setup, mesh, sections, &pairing, error);
    domain->period_count = pairing.period_count;
    free(sections);
    return ok;
}

static bool bind_sides(Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    domain->revision++;
    if (!case_check_dimension(domain->setup, mesh->dim, error) || !check_names(domain, error))
        return false;
    domain->roles = RESIZE(SideRole, domain->roles, mesh->side_count);
    for (int side = 0; side < mesh->side_count; side++)
        if (!find_role(domain, side, &domain->roles[side], error))
            return false;
    list_surface_nodes(domain);
    return pair_periodic_sides(domain, error);
}

static void take_case(Domain *domain, Case *setup, const Frame *frame)
{
    case_free(domain->setup);
    domain->setup = setup;
    frame_clear(&domain->known);
    keep_copy(domain, frame, FRAME_CASE);
}

static bool bind_mesh(Domain *domain, const Frame *frame, Error *error)
{
    frame_remove(&domain->known, FRAME_MESH_PREFIX);
    if ((frame_integer(frame, FRAME_STEP, 0) == 0 && !check_axis(domain, error)) ||
        !bind_sides(domain, error))
        return false;
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++)
        if (spec->flags & TOPOLOGY)
            keep_copy(domain, frame, spec->name);
    return true;
}

bool domain_load(Domain *domain, const Frame *frame, Error *error)
{
    const char *text = frame_text(frame, FRAME_CASE, error);
    if (!text)
        return false;
    if (!is_unchanged(domain, frame, FRAME_CASE)) {
        Case *setup = case_parse(text, error);
        if (!setup)
            return false;
        take_case(domain, setup, frame);
    }
    Mesh mesh;
    if (!mesh_view(&mesh, frame, error))
        return false;
    bool unchanged = mesh.node_count == domain->mesh.node_count && mesh.dim == domain->mesh.dim;
    mesh.axis = domain->setup->mesh.axis;
    domain->mesh = mesh;
    for (const ArraySpec *spec = ARRAY_SPECS; unchanged && spec->name; spec++)
        unchanged = !(spec->flags & TOPOLOGY) || is_unchanged(domain, frame, spec->name);
    if (!unchanged && !bind_mesh(domain, frame, error))
        return false;
    domain->outline = frame_reals(frame, FRAME_SOLID_OUTLINE,
                                  EXTENT(ANY_SIZE, array_spec(FRAME_SOLID_OUTLINE)->shape[1]), NULL);
    domain->outline_count = domain->outline ? (int)frame_size(frame, FRAME_SOLID_OUTLINE, 0) : 0;
    const double *scales = frame_reals(frame, FRAME_VISCOUS_SCALES, EXTENT(4), NULL);
    domain->viscosity = scales ? *(const ViscosityScales *)scales : (ViscosityScales){0};
    const bool directed = frame_find(frame, FRAME_SURFACE_DIRECTION) != NULL;
    domain->directions =
        directed ? frame_reals(frame, FRAME_SURFACE_DIRECTION, EXTENT(domain->surface_count, mesh.dim), error)
                 : NULL;
    return !directed || domain->directions;
}

bool domain_start(Domain *domain, Case *setup, Frame *frame, Error *error)
{
    frame_put_text(frame, FRAME_CASE, setup->text);
    take_case(domain, setup, frame);
    return domain_load(domain, frame, error);
}

void domain_clear(Domain *domain)
{
    case_free(domain->setup);
    free(domain->roles);
    free(domain->master);
    free(domain->surface_nodes);
    free(domain->surface_index);
    frame_clear(&domain->known);
    *domain = (Domain){0};
}

bool domain_direction_exists(const Domain *domain, int direction)
{
    if (domain->mesh.axis != NO_AXIS)
        return direction == domain->mesh.axis;
    return domain->mesh.dim == 3 || direction < 2 || direction == DIRECTION_ANGLE;
}

bool domain_direction_free(const Domain *domain, int body, int direction)
{
    return domain_direction_exists(domain, direction) && domain->setup->bodies[body].free[direction];
}

bool domain_has_free_body(const Domain *domain)
{
    bool any = false;
    for (int k = 0; k < domain->setup->body_count * DIRECTIONS; k++)
        any |= domain_direction_free(domain, k / DIRECTIONS, k % DIRECTIONS);
    return any;
}
