/* Meshes the case's container, and passes it to the 2D or 3D mesher if any body has still to be
 * subtracted. */
#include "meshing/meshing.h"

#include "base/memory.h"
#include "base/path.h"
#include "case/shape_geometry.h"
#include "case/surface_rules.h"
#include "gmsh/geo_script.h"
#include "mesh/geometry.h"
#include "meshing/box.h"
#include "meshing/lost_layers.h"
#include "meshing/placement_errors.h"
#include "meshing/plane_meshing.h"
#include "meshing/volume_meshing.h"
#include "rawmesh/msh_read.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"
#include "rawmesh/user_mesh.h"
#include "wedges/wedges.h"

#include <math.h>
#include <stdlib.h>

static bool read_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error)
{
    RawMesh raw;
    const bool ok = msh_read(path, &raw, error) && user_mesh_convert(&raw, setup, mesh, error);
    raw_mesh_free(&raw);
    return ok;
}

static bool needs_cutting(const Case *setup, const Mesh *mesh)
{
    bool any = false;
    for (int body = 0; !setup->fluid.fill && body < setup->body_count; body++)
        any |= sides_lack_body(mesh, &setup->bodies[body]);
    return any;
}

static bool check_cuttable(const Case *setup, const char *script, int dim, Error *error)
{
    if (dim == 3 && !script && (!setup->mesh.box_dim || setup->mesh.map))
        return fail_input(error,
                          "%s: in 3D a body's `shape` can be cut only from a .geo, or from a box without "
                          "`map`; or draw the body in the mesh, as a side of its name",
                          setup->name);
    return case_check_dimension(setup, dim, error);
}

/* Adds a side with no faces for the surface of a `fill`, and for each body that has still to be cut out.
 * remap then meshes the liquid as it starts the run. */
static void add_dry_sides(const Case *setup, Mesh *mesh)
{
    if (setup->fluid.fill)
        sides_find_or_add(mesh, FILL_SURFACE_NAME);
    for (int body = 0; body < setup->body_count; body++)
        if (sides_lack_body(mesh, &setup->bodies[body]))
            sides_with_name(mesh, -1, setup->bodies[body].name);
}

/* Replaces the container's mesh, which has been refined `halvings` times, by a mesh with the bodies
 * subtracted. `script` is the path of the container's .geo, or NULL. */
static bool cut_bodies(const Case *setup, const char *script, int halvings, Mesh *mesh, Error *error)
{
    Mesh container = *mesh;
    *mesh = (Mesh){0};
    const bool ok =
        check_cuttable(setup, script, container.dim, error) &&
        (container.dim == 2 ? plane_mesh_subtract_bodies(setup, &container, halvings, mesh, error)
                            : volume_mesh_subtract_bodies(setup, script, &container, mesh, error));
    if (ok && setup->mesh.file)
        lost_layers_warn(setup, &container, mesh);
    mesh_release(&container);
    return ok;
}

static bool make_from_box(const Case *setup, Mesh *mesh, Error *error)
{
    const MeshSection *section = &setup->mesh;
    if (!needs_cutting(setup, &(Mesh){0}))
        return box_mesh(section, section->refine, mesh, error);
    /* This mesh only describes the container to the mesher that subtracts the bodies. If `size` is given, one
     * cell is enough. Only a mapped box is refined, since its sides may be curved. */
    MeshSection coarse = *section;
    for (int a = 0; a < section->box_dim && section->size > 0; a++)
        coarse.cells[a] = 1;
    const int halvings = section->map ? section->refine : 0;
    return box_mesh(&coarse, halvings, mesh, error) && cut_bodies(setup, NULL, halvings, mesh, error);
}

static bool make_from_file(const Case *setup, const char *path, Mesh *mesh, Error *error)
{
    const bool script = path_has_extension(path, "geo");
    const int refine = setup->mesh.refine;
    if (!(script ? script_mesh(setup, path, mesh, error) : read_mesh(setup, path, mesh, error)))
        return fail_within(error, "%s", path);
    if (needs_cutting(setup, mesh))
        return cut_bodies(setup, script ? path : NULL, script ? refine : 0, mesh, error);
    bool ok = script || check_cell_count(ldexp(mesh->cell_count, mesh->dim * refine), error);
    for (int level = 0; ok && !script && level < refine; level++)
        ok = refine_uniformly(mesh, error);
    return (ok && mesh_check_cells(mesh, error)) || fail_within(error, "%s", path);
}

static bool store_and_release(bool ok, Mesh *mesh, Frame *frame)
{
    if (ok)
        mesh_store(mesh, frame);
    mesh_release(mesh);
    return ok;
}

static bool make_mesh(const Case *setup, Mesh *mesh, Error *error)
{
    char *path = setup->mesh.file ? case_path(setup, setup->mesh.file) : NULL;
    const bool ok = path ? make_from_file(setup, path, mesh, error) : make_from_box(setup, mesh, error);
    free(path);
    return ok && mesh_check_cells(mesh, error);
}

/* A body that cannot be cut out may be in the air, or only graze the surface. If the surface can be tracked,
 * such bodies are left to remap, which reports any that really are misplaced. Any other fault of the input
 * stands. */
static bool make_without_bodies(const Case *setup, const Error *cause, Mesh *mesh)
{
    if (cause->status == STATUS_BAD_INPUT && !placement_may_be_dry(cause))
        return false;
    Case bare = *setup;
    bare.bodies = NEW(BodySection, setup->body_count);
    bare.body_count = 0;
    for (int body = 0; body < setup->body_count; body++)
        if (!shape_is_given(&setup->bodies[body].shape))
            bare.bodies[bare.body_count++] = setup->bodies[body];
    mesh_release(mesh);
    Error unused;
    const bool ok = bare.body_count < setup->body_count && case_allows_tracking(setup, 2) &&
                    make_mesh(&bare, mesh, &unused) && mesh->dim == 2;
    free(bare.bodies);
    if (ok)
        add_dry_sides(setup, mesh);
    return ok;
}

bool meshing_make(const Case *setup, Frame *frame, Error *error)
{
    if (wedges_wanted(setup))
        return wedges_make(setup, frame, error);
    if (!setup->mesh.box_dim && !setup->mesh.file)
        return fail_input(error, "%s: there is no mesh; give [mesh] a `box` or a `file`", setup->name);
    Mesh mesh = {0};
    const bool ok = make_mesh(setup, &mesh, error) || make_without_bodies(setup, error, &mesh);
    if (ok && setup->fluid.fill)
        add_dry_sides(setup, &mesh);
    return store_and_release(ok, &mesh, frame);
}

bool meshing_read(const Case *setup, const char *path, Frame *frame, Error *error)
{
    Mesh mesh = {0};
    const bool ok = read_mesh(setup, path, &mesh, error) ||
                    fail_within(error, "%s", path_is_standard(path) ? "standard input" : path);
    if (ok && setup && (setup->fluid.fill || case_allows_tracking(setup, mesh.dim)))
        add_dry_sides(setup, &mesh);
    return store_and_release(ok, &mesh, frame);
}
