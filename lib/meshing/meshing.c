#include "meshing/meshing.h"

#include "base/memory.h"
#include "mesh/geometry.h"
#include "meshing/box.h"
#include "meshing/msh_read.h"
#include "meshing/weave.h"

static bool read_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error)
{
    Sketch sketch;
    const bool ok = msh_read(path, &sketch, error) && weave(&sketch, false, setup, mesh, error);
    sketch_free(&sketch);
    return ok || fail_within(error, "%s", path);
}

static bool finish(bool ok, Mesh *mesh, Frame *frame, Error *error)
{
    ok = ok && mesh_check_cells(mesh, error);
    if (ok)
        mesh_store(mesh, frame);
    mesh_release(mesh);
    return ok;
}

bool meshing_make(const Case *setup, Frame *frame, Error *error)
{
    Mesh mesh = {0};
    if (setup->mesh.box_dim)
        return finish(box_mesh(&setup->mesh, setup->mesh.refine, &mesh, error), &mesh, frame, error);
    if (!setup->mesh.file)
        return fail_input(error, "%s: there is no mesh; give [mesh] a `box` or a `file`", setup->name);
    char *path = case_path(setup, setup->mesh.file);
    const bool ok = meshing_read(setup, path, frame, error);
    free(path);
    return ok;
}

bool meshing_read(const Case *setup, const char *path, Frame *frame, Error *error)
{
    Mesh mesh = {0};
    return finish(read_mesh(setup, path, &mesh, error), &mesh, frame, error);
}
