/* The surface's tension, as minus the integral of tension div_s t, which holds both the curvature and
 * Marangoni's stress; the pull at its rim; and its stiffness. */
#include "fluid/assembly.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/rim.h"
#include "fem/rigid.h"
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
    if (assembly->clock.levels)
        return 1 / assembly->clock.weights[0];
    const Mesh *mesh = &assembly->domain->mesh;
    const double length = vector_distance(mesh->dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                          mesh_node(mesh, mesh_face_node(mesh, face, 2)));
    double v[3];
    point_vector(mesh, point, assembly->velocity, v);
    return vector_norm(3, v) > 0 ? length / vector_norm(3, v) : 0;
}

/* A change of velocity will raise the surface, and so change the weight and tension that the fluid feels. The
 * term acts on the change since the last pass, so it steers the passes but leaves their limit alone. In
 * pseudo-time each pass is a step of its own, and the term acts on the whole velocity. */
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
                                     ? 0
                                     : vector_dot(dim, trial, assembly->velocity + (long)nodes[b] * dim);
            vector_add(dim, stiffness[k][l] * risen, test, assembly_force(assembly, face->cell, a));
            for (int i = 0; i < dim; i++)
                for (int j = 0; j < dim; j++)
                    *assembly_entry(assembly, face->cell, a, i, b, j) += stiffness[k][l] * test[i] * trial[j];
        }
}

static bool add_face(Assembly *assembly, const Face *face, const double *rise, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int count = element_nodes(mesh->dim - 1), up = mesh->dim - 1;
    const double heaviness = fmax(0, -assembly->still.gradient[up]);
    double stiffness[MOST_FACE_NODES][MOST_FACE_NODES] = {{0}};
    for (int q = 0; q < count; q++) {
        Point point;
        double tension, value[MOST_FACE_NODES], gradient[MOST_FACE_NODES][3];
        face_point(mesh, face, q, &point);
        if (!tension_at(assembly, domain_role(assembly->domain, face)->section, point.x, &tension, error))
            return false;
        const double area = point.measure * point.ring, level = point.normal[up];
        const double time = response_time(assembly, face, &point);
        for (int k = 0; k < count; k++) {
            const int a = element_face_node(face->face, k);
            double *force = assembly_force(assembly, face->cell, a);
            value[k] = point.basis->value[a];
            point_face_gradient(&point, a, gradient[k]);
            vector_add(mesh->dim, -tension * area, gradient[k], force);
            if (mesh->axis != NO_AXIS)
                force[1 - mesh->axis] -= tension * value[k] * 2 * M_PI * point.measure;
        }
        for (int k = 0; k < count; k++)
            for (int l = 0; l < count; l++)
                stiffness[k][l] += time * area * level *
                                   (heaviness * value[k] * value[l] +
                                    tension * level * vector_dot(3, gradient[k], gradient[l]));
    }
    add_stiffness(assembly, face, rise, stiffness);
    return true;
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
    const BoundarySection **sections = rim_sections(domain);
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

bool assembly_surface(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    if (!domain->surface_count)
        return true;
    double *rise = rim_rise(domain, assembly->given);
    bool ok = true, tense = false;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE) {
            ok = add_face(assembly, face, rise, error);
            tense |= domain_role(domain, face)->section->tension != NULL;
        }
    if (domain->setup->method.incompressibility == INCOMPRESSIBILITY_EXACT)
        assembly_prop_surface(assembly, rise);
    free(rise);
    return ok && (!tense || pull_rim(assembly, error));
}
