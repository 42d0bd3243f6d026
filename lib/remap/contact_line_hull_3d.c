#include "remap/contact_line_hull_3d.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/topology_change.h"
#include "remap/harmonic_extension.h"

enum { MOST_SECANT_STEPS = 40 };

/* A hull less steep than LEVEL has no uphill. A node with less than BARRED of a direction holds that one. */
static const double LEVEL = 0.02, BARRED = 1e-3;

/* A node of a floating hull, in the body's axes. */
typedef struct {
    int node, body;
    double built[3];
    double along[3][3]; /* the projector on the hull's tangents */
    double excess;      /* how far out along its ray it was built, where 1 is the true shape */
} Slider;

struct HullContactLines3d {
    const ReferenceMesh *layout;
    int count;
    Slider *sliders;
    HarmonicExtension *spreads[3];
};

static void remove_normals(HullContactLines3d *girdles, const Domain *domain, const int *slider_of)
{
    const Mesh *mesh = &girdles->layout->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < MOST_FACE_NODES && domain_role(domain, face)->type != BOUNDARY_SURFACE; k++) {
            const int index = slider_of[mesh_face_node(mesh, face, k)];
            if (index < 0)
                continue;
            Slider *slider = &girdles->sliders[index];
            double pose[POSE_SIZE] = {0}, normal[3], local[3];
            vector_copy(4, girdles->layout->poses + (long)slider->body * POSE_SIZE + POSE_TURN,
                        pose + POSE_TURN);
            face_node_normal(mesh, face, k, normal);
            pose_to_body(3, pose, normal, local);
            projector_remove(slider->along, local, REFERENCE_MESH_CREASE);
        }
}

static bool list_sliders(HullContactLines3d *girdles, const Domain *domain, int *slider_of, Error *error)
{
    const ReferenceMesh *layout = girdles->layout;
    for (int n = 0; n < layout->mesh.node_count; n++) {
        const int body = layout->roles[n].body;
        slider_of[n] = body != NO_BODY && layout->afloat[body] ? girdles->count++ : -1;
    }
    girdles->sliders = NEW(Slider, girdles->count);
    for (int n = 0; n < layout->mesh.node_count; n++) {
        if (slider_of[n] < 0)
            continue;
        Slider *slider = &girdles->sliders[slider_of[n]];
        *slider =
            (Slider){.node = n, .body = layout->roles[n].body, .along = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        const BodySection *section = &domain->setup->bodies[slider->body];
        pose_to_body(3, layout->poses + (long)slider->body * POSE_SIZE, mesh_node(&layout->mesh, n),
                     slider->built);
        double multiple = 1;
        if (!shape_ray_intersection(&section->shape, 3, slider->built, &multiple, error))
            return fail_within(error, "%s: to float in 3D", section->origin);
        slider->excess = 1 / multiple;
    }
    return true;
}

HullContactLines3d *hull_contact_lines_3d_new(const ReferenceMesh *layout, const Domain *domain, Error *error)
{
    const int count = layout->mesh.node_count;
    HullContactLines3d *girdles = NEW(HullContactLines3d, 1);
    girdles->layout = layout;
    int *slider_of = NEW(int, count);
    bool *held = NEW(bool, count), ok = list_sliders(girdles, domain, slider_of, error);
    if (ok)
        remove_normals(girdles, domain, slider_of);
    for (int i = 0; ok && i < 3; i++) {
        for (int n = 0; n < count; n++)
            held[n] = slider_of[n] < 0 || layout->roles[n].surface ||
                      girdles->sliders[slider_of[n]].along[i][i] < BARRED;
        girdles->spreads[i] = harmonic_extension_new(
            &layout->mesh, &(ExtensionProblem){EXTEND_OVER_FACES, layout->master, held, NULL, 0}, error);
        ok = girdles->spreads[i] != NULL;
    }
    free(slider_of);
    free(held);
    if (!ok)
        hull_contact_lines_3d_free(girdles);
    return ok ? girdles : NULL;
}

void hull_contact_lines_3d_free(HullContactLines3d *girdles)
{
    if (!girdles)
        return;
    for (int i = 0; i < 3; i++)
        harmonic_extension_free(girdles->spreads[i]);
    free(girdles->sliders);
    free(girdles);
}

/* A sphere's nodes need not turn with it. */
static void carrying_pose(const ReferenceMesh *layout, const Placement *placement, int body,
                          double pose[POSE_SIZE])
{
    vector_copy(POSE_SIZE, (layout->round[body] ? layout->poses : placement->poses) + (long)body * POSE_SIZE,
                pose);
    vector_copy(3, placement->poses + (long)body * POSE_SIZE, pose);
}

/* Takes the step's part along the hull's tangents, and then goes along the ray to the hull. */
static bool slide(const Slider *slider, const Shape *shape, const double *pose, const double step[3],
                  double world[3], Error *error)
{
    double local[3], multiple = 1;
    for (int i = 0; i < 3; i++)
        local[i] = slider->built[i] + vector_dot(3, slider->along[i], step);
    const bool ok = shape_ray_intersection(shape, 3, local, &multiple, error);
    vector_scale(3, multiple * slider->excess, local);
    pose_to_world(3, pose, local, world);
    return ok;
}

/* The secant method for the step uphill that brings a waterline's node to its height. */
static bool climb(const HullContactLines3d *girdles, const Slider *slider, const Domain *domain,
                  const double *pose, double height, double step[3], Error *error)
{
    const double radius = girdles->layout->radii[slider->body];
    double rotation[3][3], uphill[3], world[3];
    pose_rotation(3, pose, rotation);
    for (int i = 0; i < 3; i++)
        uphill[i] = vector_dot(3, slider->along[i], rotation[2]);
    double slope = vector_norm(3, uphill), distance = 0, change = 0, miss = 0;
    vector_scale(3, slope > 0 ? 1 / slope : 0, uphill);
    for (int k = 0; k < MOST_SECANT_STEPS; k++) {
        vector_zero(3, step);
        vector_add(3, distance, uphill, step);
        if (!slide(slider, &domain->setup->bodies[slider->body].shape, pose, step, world, error))
            return false;
        slope = k ? (miss - (height - world[2])) / change : slope;
        miss = height - world[2];
        if (fabs(miss) <= 1e-13 * (radius + fabs(height)))
            return true;
        if (!(slope > LEVEL))
            break;
        distance += change = miss / slope;
    }
    return fail_hull_leaves_surface(domain, slider->body, miss > 0, world, error);
}

/* `nodes` holds each node's step, in its body's axes, until that is taken. */
bool hull_contact_lines_3d_place(HullContactLines3d *girdles, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error)
{
    const Slider *end = girdles->sliders + girdles->count;
    double pose[POSE_SIZE];
    bool ok = true;
    for (const Slider *slider = girdles->sliders; ok && slider < end; slider++) {
        const int index = domain->surface_index[slider->node];
        carrying_pose(girdles->layout, placement, slider->body, pose);
        ok = index < 0 || climb(girdles, slider, domain, pose, placement->heights[index],
                                nodes + 3L * slider->node, error);
    }
    for (int i = 0; ok && i < 3; i++)
        harmonic_extension_apply(girdles->spreads[i], &girdles->layout->mesh, 3, nodes + i);
    for (const Slider *slider = girdles->sliders; ok && slider < end; slider++) {
        double *node = nodes + 3L * slider->node;
        carrying_pose(girdles->layout, placement, slider->body, pose);
        ok = slide(slider, &domain->setup->bodies[slider->body].shape, pose, node, node, error);
    }
    return ok;
}
