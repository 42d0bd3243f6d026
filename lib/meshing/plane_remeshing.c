/* Extracts the old mesh's boundary, recovers the size field that the user asked for, and calls plane_mesh. */
#include "meshing/plane_remeshing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/clock.h"
#include "fem/rigid.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"
#include "meshing/body_subtraction.h"
#include "meshing/boundary_division.h"
#include "meshing/plane_meshing.h"
#include "rawmesh/physical_groups.h"

/* A cell's size is attributed to the hulls, and not to the user, if it is at least this fraction of the size
 * that their faces call for. */
static const double HULL_SIZE_FRACTION = 0.6;

/* Records the centre and size of the largest cell, and then of each cell that is smaller than the hulls
 * explain. Leaving out the others means that no patch of fine cells remains where a body once was. */
static void record_user_sizes(const RegionBoundary *boundary, const Mesh *old_mesh, Frame *new_frame)
{
    double *rows = size_field_of_cells(old_mesh), *kept = NEW(double, 3L * (old_mesh->cell_count + 1));
    SizeField boundary_sizes = {.far = INFINITY};
    add_boundary_size_sources(boundary, &boundary_sizes);
    /* A boundary that was respaced (remap/boundary_spacing.h) comes attached to cells of zero height, whose
     * sizes are only rounding error. */
    double low[3], high[3];
    const double least = 1e-6 * mesh_bounds(old_mesh, low, high);
    long count = 1;
    for (const double *row = rows; row < rows + 3L * old_mesh->cell_count; row += 3) {
        if (row[2] > kept[2])
            vector_copy(3, row, kept);
        if (row[2] > least &&
            row[2] < HULL_SIZE_FRACTION * size_field_at(&boundary_sizes, (const double[]){row[0], row[1], 0}))
            vector_copy(3, row, kept + 3 * count++);
    }
    frame_put_reals(new_frame, FRAME_REMAP_SIZES, EXTENT(count, 3), kept);
    size_field_free(&boundary_sizes);
    free(kept);
    free(rows);
}

static SizeField remeshing_sizes(const Case *setup, const RegionBoundary *boundary, const Mesh *old_mesh,
                                 const Frame *frame, Frame *new_frame)
{
    const double far = ldexp(setup->mesh.size, -setup->mesh.refine);
    if (setup->mesh.box_dim && far > 0)
        return (SizeField){.far = far};
    const double *recorded = frame_reals(frame, FRAME_REMAP_SIZES, EXTENT(ANY_SIZE, 3), NULL);
    if (recorded)
        frame_put_reals(new_frame, FRAME_REMAP_SIZES, EXTENT(frame_size(frame, FRAME_REMAP_SIZES, 0), 3),
                        recorded);
    else
        record_user_sizes(boundary, old_mesh, new_frame);
    return plane_size_field(frame_reals(new_frame, FRAME_REMAP_SIZES, EXTENT(ANY_SIZE, 3), NULL),
                            (int)frame_size(new_frame, FRAME_REMAP_SIZES, 0), 1, far);
}

/* The conversion to Q2 drops unused sides and reorders the rest. This restores the old mesh's numbering. */
static void restore_sides(const Mesh *old_mesh, Mesh *mesh)
{
    Mesh labels = {0};
    sides_copy(&labels, old_mesh);
    int *imported = NEW(int, mesh->side_count); /* 1 + each side's old number, once it is known */
    for (Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!imported[face->side])
            imported[face->side] = 1 + sides_import(&labels, mesh, face->side);
        face->side = imported[face->side] - 1;
    }
    free(imported);
    sides_copy(mesh, &labels);
    mesh_release(&labels);
}

/* The recorded sizes are those of the first period, and the region may now reach into the two next to it. */
static void repeat_user_sizes(const Frame *new_frame, const double period[2], SizeField *sizes)
{
    const double *rows = frame_reals(new_frame, FRAME_REMAP_SIZES, EXTENT(ANY_SIZE, 3), NULL);
    for (long k = 1; rows && k < frame_size(new_frame, FRAME_REMAP_SIZES, 0); k++)
        for (int laps = -1; laps <= 1; laps += 2)
            size_field_add(sizes, 2,
                           (double[]){rows[3 * k] + laps * period[0], rows[3 * k + 1] + laps * period[1]},
                           rows[3 * k + 2], MAX_SIZE_GROWTH);
}

static void take_cut_boundary(RegionBoundary *boundary, const Case *setup, const Mesh *cut)
{
    region_boundary_free(boundary);
    region_boundary_of_mesh(boundary, setup, cut, true);
    for (BoundaryCurve *part = boundary->curves; part < boundary->curves + boundary->count; part++)
        if (part->type == BOUNDARY_PERIODIC)
            outline_clear(&part->faces);
}

/* The old mesh is that of the newest earlier time level. NULL if there is none. */
static const double *poses_of_old_mesh(const Case *setup, const Frame *frame)
{
    Clock clock;
    return clock_view(&clock, frame, &(Error){0}) && clock.levels
               ? clock_past(&clock, frame, FRAME_BODY_POSE, EXTENT(setup->body_count, POSE_SIZE), NULL)
               : NULL;
}

bool remesh_plane(const Case *setup, const Mesh *old_mesh, const Frame *frame, Frame *new_frame, Error *error)
{
    return remesh_periodic_plane(setup, old_mesh, NULL, NULL, frame, new_frame, error);
}

bool remesh_periodic_plane(const Case *setup, const Mesh *old_mesh, const double *period, const Mesh *cut,
                           const Frame *frame, Frame *new_frame, Error *error)
{
    RegionBoundary boundary;
    region_boundary_of_mesh(&boundary, setup, old_mesh, true);
    SizeField sizes = remeshing_sizes(setup, &boundary, old_mesh, frame, new_frame);
    if (period)
        repeat_user_sizes(new_frame, period, &sizes);
    if (cut)
        take_cut_boundary(&boundary, setup, cut);
    const double *poses = boundary.granular ? poses_of_old_mesh(setup, frame) : NULL;
    if (poses)
        redraw_hulls(&boundary, setup, poses, period, sizes.far);
    Mesh mesh;
    const bool ok = plane_mesh(&boundary, &sizes, &mesh, error);
    if (ok) {
        restore_sides(old_mesh, &mesh);
        mesh_store(&mesh, new_frame);
    }
    mesh_release(&mesh);
    size_field_free(&sizes);
    region_boundary_free(&boundary);
    return ok;
}
