#include "meshing/plane_remeshing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"
#include "meshing/boundary_division.h"
#include "meshing/plane_meshing.h"
#include "rawmesh/physical_groups.h"

/* A cell is the hulls' doing, not the user's, if it is no smaller than this share of what they ask for. */
static const double EXPLAINED = 0.6;

/* The rows of the cells that are smaller than the hulls account for, after that of the largest cell. So no
 * patch of fine cells stays behind where a body once was. */
static void note_sizes(const RegionBoundary *border, const Mesh *worn, Frame *fresh)
{
    double *rows = size_field_of_cells(worn), *kept = NEW(double, 3L * (worn->cell_count + 1));
    SizeField hulls = {.far = INFINITY};
    add_boundary_size_sources(border, &hulls);
    /* A boundary that was laid afresh hangs on cells of no height, whose size is only rounding. */
    double low[3], high[3];
    const double least = 1e-6 * mesh_bounds(worn, low, high);
    long count = 1;
    for (const double *row = rows; row < rows + 3L * worn->cell_count; row += 3) {
        if (row[2] > kept[2])
            vector_copy(3, row, kept);
        if (row[2] > least && row[2] < EXPLAINED * size_field_at(&hulls, (const double[]){row[0], row[1], 0}))
            vector_copy(3, row, kept + 3 * count++);
    }
    frame_put_reals(fresh, FRAME_REMAP_SIZES, EXTENT(count, 3), kept);
    size_field_free(&hulls);
    free(kept);
    free(rows);
}

static SizeField refill_sizes(const Case *setup, const RegionBoundary *border, const Mesh *worn,
                              const Frame *frame, Frame *fresh)
{
    const double far = ldexp(setup->mesh.size, -setup->mesh.refine);
    if (setup->mesh.box_dim && far > 0)
        return (SizeField){.far = far};
    const double *noted = frame_reals(frame, FRAME_REMAP_SIZES, EXTENT(ANY_SIZE, 3), NULL);
    if (noted)
        frame_put_reals(fresh, FRAME_REMAP_SIZES, EXTENT(frame_size(frame, FRAME_REMAP_SIZES, 0), 3), noted);
    else
        note_sizes(border, worn, fresh);
    return plane_size_field(frame_reals(fresh, FRAME_REMAP_SIZES, EXTENT(ANY_SIZE, 3), NULL),
                            (int)frame_size(fresh, FRAME_REMAP_SIZES, 0), 1, far);
}

/* Weaving drops and reorders sides. */
static void restore_sides(const Mesh *worn, Mesh *mesh)
{
    Mesh labels = {0};
    sides_copy(&labels, worn);
    for (Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        face->side = sides_import(&labels, mesh, face->side);
    sides_copy(mesh, &labels);
    mesh_release(&labels);
}

bool remesh_plane(const Case *setup, const Mesh *worn, const Frame *frame, Frame *fresh, Error *error)
{
    RegionBoundary border;
    region_boundary_of_mesh(&border, setup, worn, true);
    SizeField sizes = refill_sizes(setup, &border, worn, frame, fresh);
    Mesh mesh;
    const bool ok = plane_mesh(&border, &sizes, &mesh, error);
    if (ok) {
        restore_sides(worn, &mesh);
        mesh_store(&mesh, fresh);
    }
    mesh_release(&mesh);
    size_field_free(&sizes);
    region_boundary_free(&border);
    return ok;
}
