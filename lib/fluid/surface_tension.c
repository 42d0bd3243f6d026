#include "fluid/surface_tension.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "fem/rigid.h"
#include "fluid/curvature_correction.h"
#include "mesh/geometry.h"

static bool tension_at(const Assembly *assembly, const BoundarySection *section, const double *x,
                       double *tension, Error *error)
{
    const int dim = assembly->domain->mesh.dim;
    double value[3];
    if (!expression_at(section->tension, dim, x, assembly->clock.time, value, error))
        return false;
    *tension = value[0];
    if (*tension < 0)
        return fail_input(error, "%s: the tension of '%s' is %g at %s; it must not be negative",
                          section->origin, section->name, *tension, place_name(dim, x).text);
    return true;
}

/* How long a change of velocity has to move the surface, at a point of a face. */
static double response_time(const Assembly *assembly, const Face *face, const Point *point)
{
    if (assembly->pseudo_step > 0)
        return assembly->pseudo_step;
    if (assembly->domain->setup->method.coupling == COUPLING_PLAIN)
        return 0;
    if (assembly->lag > 0)
        return assembly->lag;
    if (assembly->clock.levels)
        return 1 / assembly->clock.weights[0];
    const Mesh *mesh = &assembly->domain->mesh;
    const double length = vector_distance(mesh->dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                          mesh_node(mesh, mesh_face_node(mesh, face, 2)));
    double v[3];
    point_vector(mesh, point, assembly->velocity, v);
    return vector_norm(3, v) > 0 ? length / vector_norm(3, v) : 0;
}

static double rate_offset_at(const Assembly *assembly, int node)
{
    return assembly->rate_offset ? assembly->rate_offset[assembly->domain->surface_index[node]] : 0;
}

/* A change of velocity will raise the surface, and so change the weight and tension that the fluid feels. The
 * term acts on the change since the last pass, so it steers the passes but leaves their limit alone. In
 * pseudo-time each pass is a step of its own, and the term acts on the rise that surfstep will then make. */
static void add_stiffness(Assembly *assembly, const Face *face, const double *rise,
                          double stiffness[MOST_FACE_NODES][MOST_FACE_NODES])
{
    const Domain *domain = assembly->domain;
    const int dim = domain->mesh.dim, count = element_nodes(dim - 1);
    for (int k = 0; k < count; k++)
        for (int l = 0; l < count; l++) {
            const int a = element_face_node(face->face, k), b = element_face_node(face->face, l);
            const int *nodes = mesh_cell(&domain->mesh, face->cell);
            const double *test = rise + 3L * domain->surface_index[nodes[a]],
                         *trial = rise + 3L * domain->surface_index[nodes[b]];
            const double risen = assembly->pseudo_step > 0
                                     ? rate_offset_at(assembly, nodes[b])
                                     : vector_dot(dim, trial, assembly->velocity + (long)nodes[b] * dim);
            vector_add(dim, stiffness[k][l] * risen, test, assembly_force(assembly, face->cell, a));
            for (int i = 0; i < dim; i++)
                for (int j = 0; j < dim; j++)
                    *assembly_entry(assembly, face->cell, a, i, b, j) += stiffness[k][l] * test[i] * trial[j];
        }
}

/* A Gauss point of a face, with the shape functions of the face's nodes. */
typedef struct {
    Point point;
    double area, tension;
    double marangoni[3]; /* the tension's gradient along the face */
    double value[MOST_FACE_NODES], gradient[MOST_FACE_NODES][3];
} Skin;

static void skin_at(const Mesh *mesh, const Face *face, int q, const double *tensions, Skin *skin)
{
    face_point(mesh, face, q, &skin->point);
    skin->area = skin->point.measure * skin->point.ring;
    skin->tension = 0;
    vector_zero(3, skin->marangoni);
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        skin->value[k] = skin->point.basis->value[element_face_node(face->face, k)];
        point_face_gradient(&skin->point, element_face_node(face->face, k), skin->gradient[k]);
        skin->tension += skin->value[k] * tensions[k];
        vector_add(3, tensions[k] - tensions[0], skin->gradient[k], skin->marangoni);
    }
}

/* Whether a node of the rim slides on an upright side that the surface meets square, which is then a mirror.
 */
static bool on_mirror(const Assembly *assembly, const Face *face, long node)
{
    const long dim = assembly->domain->mesh.dim;
    const double *free = assembly->free + node * dim * dim;
    return dim == 3 && free[8] > 1 - 1e-9 && free[0] + free[4] < 1.5 && assembly->bodies[node] == NO_BODY &&
           fabs(cos(domain_role(assembly->domain, face)->section->contact_angle)) < 1e-9;
}

/* Curvature and weight push along the normal, but their integrals at a node do not quite, and only viscosity
 * would resist the rest. So inside the rim their sum keeps its upward part and is turned along the node's
 * normal, as a uniform pressure's is: then a meniscus can be exactly at rest. Along a mirror it is turned
 * too, but only in the mirror's plane. */
static void add_pull(Assembly *assembly, const Face *face, const Skin *skin, const double *rise,
                     const bool *rim)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int node = mesh_face_node(mesh, face, k);
        double *force = assembly_force(assembly, face->cell, element_face_node(face->face, k)), pull[3] = {0};
        vector_add(3, -skin->tension * skin->area, skin->gradient[k], pull);
        if (mesh->axis != NO_AXIS)
            pull[1 - mesh->axis] -= skin->tension * skin->value[k] * 2 * M_PI * skin->point.measure;
        vector_add(mesh->dim, 1, pull, force);
        if (rim[node] && !on_mirror(assembly, face, node))
            continue;
        const double share = skin->value[k] * skin->area;
        vector_add(3, -share, skin->marangoni, pull);
        vector_add(3, share * hydrostatic_at(&assembly->still, skin->point.x), skin->point.normal, pull);
        vector_add(mesh->dim, -pull[mesh->dim - 1], rise + 3L * domain->surface_index[node], pull);
        for (long i = 0; i < mesh->dim; i++)
            force[i] -=
                vector_dot(mesh->dim, assembly->free + ((long)node * mesh->dim + i) * mesh->dim, pull);
    }
}

static bool add_face(Assembly *assembly, const Face *face, const double *rise, const bool *rim, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const BoundarySection *section = domain_role(assembly->domain, face)->section;
    const int count = element_nodes(mesh->dim - 1), up = mesh->dim - 1;
    const double heaviness = fmax(0, -assembly->still.gradient[up]);
    double stiffness[MOST_FACE_NODES][MOST_FACE_NODES] = {{0}}, tensions[MOST_FACE_NODES] = {0};
    for (int k = 0; k < count; k++)
        if (!tension_at(assembly, section, mesh_node(mesh, mesh_face_node(mesh, face, k)), &tensions[k],
                        error))
            return false;
    for (int q = 0; q < count; q++) {
        Skin skin;
        skin_at(mesh, face, q, tensions, &skin);
        if (vector_largest(count, tensions) > 0)
            add_pull(assembly, face, &skin, rise, rim);
        const double level = skin.point.normal[up], time = response_time(assembly, face, &skin.point);
        for (int k = 0; k < count; k++)
            for (int l = 0; l < count; l++)
                stiffness[k][l] += time * skin.area * level *
                                   (heaviness * skin.value[k] * skin.value[l] +
                                    skin.tension * level * vector_dot(3, skin.gradient[k], skin.gradient[l]));
    }
    add_stiffness(assembly, face, rise, stiffness);
    return true;
}

/* [node_count]: whether a node is on a side that ends the surface. The caller frees it. */
static bool *mark_rim(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    bool *rim = NEW(bool, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const BoundaryType type = domain_role(domain, face)->type;
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
            rim[mesh_face_node(mesh, face, k)] |= type != BOUNDARY_SURFACE && type != BOUNDARY_PERIODIC;
    }
    return rim;
}

/* Whether all of a face's edge, which is where the cell's face `other` meets it, is marked. */
static bool edge_marked(const Mesh *mesh, const Face *face, int other, const bool *marks)
{
    bool marked = other / 2 != face->face / 2;
    for (int k = 0; marked && k < element_nodes(mesh->dim - 1); k++)
        if (element_on_face(element_face_node(face->face, k), other))
            marked = marks[mesh_face_node(mesh, face, k)];
    return marked;
}

/* Pulls an edge outward, along its face. On the surface's own faces that stands for the surface beyond an
 * open side. On a solid's it is Young's force, tension cos(angle), and a body feels the opposite. */
static bool pull_edge(Assembly *assembly, const Face *face, int other, const BoundarySection **sections,
                      Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const SideRole *role = domain_role(domain, face);
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int a = element_face_node(face->face, k);
        if (!element_on_face(a, other))
            continue;
        const BoundarySection *section = sections[domain->surface_index[mesh_face_node(mesh, face, k)]];
        Point point;
        double pull[3], tension;
        edge_point(mesh, face, other, a, &point, pull);
        if (!tension_at(assembly, section, point.x, &tension, error))
            return false;
        const double share = role->type == BOUNDARY_SURFACE ? 1 : cos(section->contact_angle);
        vector_scale(3, -share * tension * point.measure * point.ring, pull);
        vector_add(mesh->dim, -1, pull, assembly_force(assembly, face->cell, a));
        if (role->body != NO_BODY)
            rigid_add_force(mesh->dim, assembly->poses + (long)role->body * POSE_SIZE, pull, point.x,
                            assembly->loads + (long)role->body * DIRECTIONS);
    }
    return true;
}

static bool pull_rim(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    bool *open = NEW(bool, mesh->node_count), *wet = NEW(bool, mesh->node_count), ok = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            open[mesh_face_node(mesh, face, k)] |= boundary_is_open(domain_role(domain, face)->type);
            wet[mesh_face_node(mesh, face, k)] |= domain_role(domain, face)->type == BOUNDARY_SURFACE;
        }
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const BoundaryType type = domain_role(domain, face)->type;
        const bool *marks = type == BOUNDARY_SURFACE                         ? open
                            : type == BOUNDARY_WALL || type == BOUNDARY_SLIP ? wet
                                                                             : NULL;
        for (int other = 0; ok && marks && other < 2 * mesh->dim; other++)
            if (edge_marked(mesh, face, other, marks))
                ok = pull_edge(assembly, face, other, sections, error);
    }
    free(open);
    free(wet);
    free(sections);
    return ok;
}

bool assembly_add_surface_terms(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    if (!domain->surface_count)
        return true;
    double *rise = surface_rise_vectors(domain, assembly->given);
    for (long s = 0; assembly->rate_offset && s < domain->surface_count; s++)
        assembly->rate_offset[s] =
            vector_dot(mesh->dim, rise + 3 * s,
                       assembly->velocity + (long)domain->surface_nodes[s] * mesh->dim) -
            assembly->implied_rates[s];
    bool *rim = mark_rim(domain), ok = true, tense = false;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE) {
            ok = add_face(assembly, face, rise, rim, error);
            tense |= domain_role(domain, face)->section->tension != NULL;
        }
    if (domain->setup->method.incompressibility == INCOMPRESSIBILITY_EXACT)
        assembly_add_curvature_correction(assembly, rise);
    free(rise);
    free(rim);
    return ok && (!tense || pull_rim(assembly, error));
}
