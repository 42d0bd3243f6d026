/* Chooses the mesher. In 2D the present boundary is filled with new cells. In 3D the case's box is meshed
 * again, with the bodies at their present poses. */
#include "remap/remesh.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/arrays.h"
#include "mesh/geometry.h"
#include "meshing/meshing.h"
#include "meshing/plane_remeshing.h"
#include "remap/boundary_spacing.h"
#include "remap/seam.h"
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

/* Fails unless every wall lies on the case's box, because --mesh may have given the run another container. */
static bool check_is_box(const Domain *domain, const Mesh *distorted, Error *error)
{
    for (const Face *face = distorted->faces; face < distorted->faces + distorted->face_count; face++) {
        const double *x = mesh_face_middle(distorted, face);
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

/* Meshes the case as if its bodies had started at `poses`. */
static bool remesh_box(const Case *setup, const double *poses, Frame *rebuilt, Error *error)
{
    static const double identity_pose[POSE_SIZE] = {[POSE_TURN] = 1};
    Case moved = *setup;
    moved.bodies = COPY(BodySection, setup->bodies, setup->body_count);
    for (long body = 0; body < setup->body_count; body++) {
        BodySection *section = &moved.bodies[body];
        const double *pose = poses + body * POSE_SIZE;
        section->has_centre = true;
        vector_copy(3, pose, section->centre);
        const double angle = pose_turn_between(3, identity_pose, pose, section->angle);
        vector_scale(3, angle, section->angle);
    }
    const bool ok = meshing_make(&moved, rebuilt, error);
    free(moved.bodies);
    return ok;
}

static bool remesh_with_floating_bodies(const HullContactLines2d *contact_lines, const Domain *domain,
                                        const Frame *frame, const Placement *placement, const Mesh *distorted,
                                        Frame *rebuilt, Error *error)
{
    const double *spacing = domain_reals(domain, frame, FRAME_REMAP_SPACING, error);
    Frame boundary = {0};
    Mesh mesh;
    bool ok = spacing &&
              boundary_spacing_redistribute(contact_lines, domain, placement, spacing, distorted, &boundary,
                                            error) &&
              mesh_view(&mesh, &boundary, error);
    mesh.axis = distorted->axis;
    ok = ok && remesh_plane(domain->setup, &mesh, frame, rebuilt, error);
    frame_clear(&boundary);
    return ok;
}

static bool remesh_with_submerged_bodies(const Domain *domain, const Frame *frame, const Mesh *distorted,
                                         Frame *rebuilt, Error *error)
{
    SeamCut cut;
    const bool moves = seam_cut(&cut, domain, distorted);
    if (moves)
        seam_move_bodies(&cut, domain, frame, rebuilt);
    const bool ok = remesh_periodic_plane(
        domain->setup, distorted, moves || frame_find(frame, FRAME_BODY_TRAVEL) ? domain->periods[0] : NULL,
        moves ? &cut.boundary : NULL, frame, rebuilt, error);
    seam_cut_clear(&cut);
    return ok;
}

bool remesh(const MeshMotion *motion, const Domain *domain, const Frame *frame, const Placement *placement,
            const Mesh *distorted, Frame *rebuilt, Error *error)
{
    if (distorted->dim == 3)
        return check_is_box(domain, distorted, error) &&
               remesh_box(domain->setup, placement->poses, rebuilt, error);
    const HullContactLines2d *contact_lines = mesh_motion_contact_lines(motion);
    return contact_lines ? remesh_with_floating_bodies(contact_lines, domain, frame, placement, distorted,
                                                       rebuilt, error)
                         : remesh_with_submerged_bodies(domain, frame, distorted, rebuilt, error);
}
