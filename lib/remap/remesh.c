#include "remap/remesh.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "meshing/meshing.h"
#include "meshing/plane_remeshing.h"
#include "remap/boundary_spacing.h"
#include "wedges/wedges.h"

bool remesh_possible(const Domain *domain)
{
    const Case *setup = domain->setup;
    if (wedges_wanted(setup) || setup->mesh.motion)
        return false;
    bool shaped = setup->body_count > 0;
    for (int body = 0; body < setup->body_count; body++)
        shaped &= shape_is_given(&setup->bodies[body].shape);
    return domain->mesh.dim == 2 || (setup->mesh.box_dim == 3 && shaped && !domain->period_count);
}

/* --mesh may have given the run another container than the case's. */
static bool check_is_box(const Domain *domain, const Mesh *worn, Error *error)
{
    for (const Face *face = worn->faces; face < worn->faces + worn->face_count; face++) {
        const double *x = mesh_face_middle(worn, face);
        bool on_box = !face_is_wall(domain, face);
        for (int i = 0; i < 3; i++) {
            const double *ends = domain->setup->mesh.box[i];
            on_box |= fmin(fabs(x[i] - ends[0]), fabs(x[i] - ends[1])) < 1e-6 * (ends[1] - ends[0]);
        }
        if (!on_box)
            return fail_as(error, FAILURE_MESHING,
                           "its side at %s is not on the case's `box`, which is all that can be "
                           "rebuilt in 3D; leave out --mesh",
                           place_name(3, x).text);
    }
    return true;
}

/* The case's own mesh, as if its bodies had started where they now are. */
static bool remake_box(const Case *setup, const double *poses, Frame *fresh, Error *error)
{
    static const double unturned[POSE_SIZE] = {[POSE_TURN] = 1};
    Case moved = *setup;
    moved.bodies = COPY(BodySection, setup->bodies, setup->body_count);
    for (long body = 0; body < setup->body_count; body++) {
        BodySection *section = &moved.bodies[body];
        const double *pose = poses + body * POSE_SIZE;
        section->has_centre = true;
        vector_copy(3, pose, section->centre);
        const double angle = pose_turn_between(3, unturned, pose, section->angle);
        vector_scale(3, angle, section->angle);
    }
    const bool ok = meshing_make(&moved, fresh, error);
    free(moved.bodies);
    return ok;
}

static bool refill_afloat(const HullContactLines2d *waterlines, const Domain *domain, const Frame *frame,
                          const Placement *placement, const Mesh *worn, Frame *fresh, Error *error)
{
    const double *spacing =
        frame_reals(frame, FRAME_REMAP_SPACING, EXTENT(domain->setup->body_count + 1), error);
    Frame boundary = {0};
    Mesh mesh;
    bool ok = spacing &&
              boundary_spacing_redistribute(waterlines, domain, placement, spacing, worn, &boundary, error) &&
              mesh_view(&mesh, &boundary, error);
    mesh.axis = worn->axis;
    ok = ok && remesh_plane(domain->setup, &mesh, frame, fresh, error);
    frame_clear(&boundary);
    return ok;
}

bool remesh(const MeshMotion *motion, const Domain *domain, const Frame *frame, const Placement *placement,
            const Mesh *worn, Frame *fresh, Error *error)
{
    if (worn->dim == 3)
        return check_is_box(domain, worn, error) && remake_box(domain->setup, placement->poses, fresh, error);
    const HullContactLines2d *waterlines = mesh_motion_contact_lines(motion);
    return waterlines ? refill_afloat(waterlines, domain, frame, placement, worn, fresh, error)
                      : remesh_plane(domain->setup, worn, frame, fresh, error);
}
