#include "gmsh/geo_script.h"

#include "base/vector.h"
#include "gmsh/best_mesh.h"
#include "gmsh/layer_curving.h"
#include "mesh/smoothing.h"
#include "rawmesh/q2_conversion.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SWEEPS = 6, ATTEMPTS = 4 };

/* Any sound mesh will do: its shape is the script's affair. */
static const double GOOD = 1e-9;

bool script_request(const Case *setup, const char *path, Frame *request, Error *error)
{
    frame_put_real(request, "size", setup->mesh.size);
    frame_put_integer(request, "refine", setup->mesh.refine);
    if (!path)
        return true;
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return fail_input(error, "cannot open it: %s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return fail_input(error, "it is a folder; name the script itself");
    char *here = *path == '/' ? NULL : getcwd(NULL, 0);
    frame_put_text(request, "folder", here ? here : "/");
    frame_put_text(request, "path", path);
    free(here);
    return true;
}

static double option(Gmsh *gmsh, const char *name)
{
    double value = 0;
    GMSH(OptionGetNumber, name, &value);
    return value;
}

/* The longest edge on the script's curves, when none may be shorter than `least`. */
static double longest_edge(Gmsh *gmsh, double least)
{
    const double own = option(gmsh, "Mesh.MeshSizeMin");
    GMSH(OptionSetNumber, "Mesh.MeshSizeMin", fmax(own, least / option(gmsh, "Mesh.MeshSizeFactor")));
    GMSH(ModelMeshGenerate, 1);
    RawMesh curves = {0};
    Error unused;
    int *spots = model_take_nodes(gmsh, &curves);
    model_take_elements(gmsh, (Entity){1, -1}, spots, -1, &curves, &unused);
    double longest = curves.element_count ? 0 : INFINITY;
    for (const RawElement *piece = curves.elements; piece < curves.elements + curves.element_count; piece++)
        longest = fmax(longest, vector_distance(3, curves.nodes[curves.connectivity[piece->offset]].x,
                                                curves.nodes[curves.connectivity[piece->offset + 1]].x));
    GMSH(ModelMeshClear, NULL, 0);
    GMSH(OptionSetNumber, "Mesh.MeshSizeMin", own);
    raw_mesh_free(&curves);
    free(spots);
    return longest;
}

/* For a fluid that fills an eighth of its bounding box, from the largest size that the script allows. The
 * sizes at its points show in a mesh of its curves, which is stopped from going far beyond the limit. */
static double fewest_cells(Gmsh *gmsh, int dim, int refine)
{
    double low[3], high[3], volume = ldexp(1, dim * refine - 3);
    GMSH(ModelGetBoundingBox, -1, -1, &low[0], &low[1], &low[2], &high[0], &high[1], &high[2]);
    for (int i = 0; i < dim; i++)
        volume *= high[i] - low[i];
    double size = option(gmsh, "Mesh.MeshSizeMax") * option(gmsh, "Mesh.MeshSizeFactor");
    if (volume > 0 && volume / pow(size, dim) < CASE_MOST_CELLS &&
        option(gmsh, "Mesh.MeshSizeExtendFromBoundary") > 0 && model_census(gmsh, dim).split == 0)
        size = fmin(size, longest_edge(gmsh, 0.5 * pow(volume / CASE_MOST_CELLS, 1.0 / dim)));
    return volume / pow(size, dim);
}

int script_open(Gmsh *gmsh, const Frame *request, Error *error)
{
    if (chdir(frame_text(request, "folder", NULL)) != 0)
        return fail_input(error, "cannot open it: %s", strerror(errno));
    gmsh->reading = true;
    GMSH(Open, frame_text(request, "path", NULL));
    gmsh->reading = false;
    const int dim = gmsh->ModelGetDimension(&gmsh->status);
    if (dim < 2)
        return fail_input(error, "it draws no surface or volume; give the fluid a Plane Surface or a Volume");
    const double size = frame_real(request, "size", 0);
    if (size > 0)
        GMSH(OptionSetNumber, "Mesh.MeshSizeMax", size / option(gmsh, "Mesh.MeshSizeFactor"));
    GMSH(OptionSetNumber, "General.NumThreads", 1);
    GMSH(OptionSetNumber, "Mesh.ElementOrder", 1);
    GMSH(OptionSetNumber, "Mesh.SecondOrderIncomplete", 0);
    GMSH(OptionSetNumber, "Mesh.SecondOrderLinear", frame_integer(request, "straight", 0));
    return check_cell_count(fewest_cells(gmsh, dim, frame_integer(request, "refine", 0)), error) ? dim : 0;
}

void script_coarsen(Gmsh *gmsh, double factor)
{
    GMSH(OptionSetNumber, "Mesh.MeshSizeFactor", factor * option(gmsh, "Mesh.MeshSizeFactor"));
    GMSH(OptionSetNumber, "Mesh.SubdivisionAlgorithm", 0);
}

bool script_finish(Gmsh *gmsh, const Frame *request, int dim, bool split, Error *error)
{
    const int refine = frame_integer(request, "refine", 0);
    const Census census = model_census(gmsh, dim);
    if (census.split == 0)
        return fail_as(error, FAILURE_MESHING,
                       "Gmsh could not mesh it, as some surface is too twisted or too coarse");
    if (!check_cell_count(ldexp(split ? census.split : census.tensors, dim * refine), error))
        return false;
    /* Gmsh 4.8 loses track of periodic partners as it splits, and says so, though the nodes still match. */
    GMSH(OptionSetNumber, "General.AbortOnError", 0);
    GMSH(OptionSetNumber, "Mesh.SubdivisionAlgorithm", dim - 1);
    for (int level = 0; level < refine + split; level++)
        GMSH_PLAIN(ModelMeshRefine);
    GMSH(ModelMeshSetOrder, 2);
    return true;
}

/* Triangles are paired into quadrangles, at twice the size, and all are then split, which leaves no triangle.
 * Where the script fixes the nodes, as Transfinite does, pairing may be enough. Returns whether to split. */
static bool mesh_coarsely(Gmsh *gmsh, int dim, double shrink, Census asked)
{
    GMSH(ModelMeshClear, NULL, 0);
    script_coarsen(gmsh, shrink * (dim == 2 ? 2 : TETRAHEDRON_CELLS));
    GMSH(OptionSetNumber, "Mesh.RecombineAll", dim == 2);
    GMSH(OptionSetNumber, "Mesh.RecombinationAlgorithm", 1);
    GMSH(ModelMeshGenerate, dim);
    const Census got = model_census(gmsh, dim);
    return got.others > 0 || got.tensors < 0.9 * (asked.tensors + asked.others / 2);
}

static bool take_mesh(Gmsh *gmsh, int dim, RawMesh *raw, Error *error)
{
    int *spots = model_take_nodes(gmsh, raw);
    bool ok = true;
    for (int d = dim - 1; d <= dim; d++) {
        int count = 0;
        const Entity *entities = model_entities(gmsh, d, &count);
        for (int i = 0; ok && i < count; i++)
            ok =
                model_take_elements(gmsh, entities[i], spots, model_side(gmsh, entities[i], raw), raw, error);
    }
    raw_mesh_drop_ungrouped(raw);
    free(spots);
    return ok;
}

static bool mesh_script(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    const int dim = script_open(gmsh, request, error);
    if (!dim)
        return false;
    const bool meshed = model_census(gmsh, dim).split > 0;
    if (!meshed)
        GMSH(ModelMeshGenerate, 2);
    /* A volume inside triangles alone will get tetrahedra, which need not be made to be known. */
    if (!meshed && dim == 3 && model_census(gmsh, 2).tensors > 0)
        GMSH(ModelMeshGenerate, 3);
    const Census asked = model_census(gmsh, dim);
    const bool split = (asked.others > 0 || asked.tensors == 0) &&
                       (meshed || mesh_coarsely(gmsh, dim, frame_real(request, "shrink", 1), asked));
    raw->needs_smoothing = split && !meshed && (dim == 3 || asked.tensors == 0);
    return script_finish(gmsh, request, dim, split, error) && take_mesh(gmsh, dim, raw, error);
}

typedef struct {
    const Case *setup;
    const char *path;
} Plan;

static bool has_curves(const RawMesh *raw)
{
    bool curved = false;
    for (const RawElement *piece = raw->elements; piece < raw->elements + raw->element_count; piece++) {
        if (piece->type != &ELEMENT_LINE || piece->node_count < 3)
            continue;
        ElementMap map;
        raw_mesh_element_map(raw, piece, &map);
        curved |= vector_norm(3, map.offsets[2]) > 1e-6 * vector_distance(3, map.nodes[0], map.nodes[1]);
    }
    return curved;
}

/* A coarse element may fold when it is bent to the boundary, so each attempt has smaller ones. */
static bool try_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const Plan *plan = data;
    Frame request = {0};
    RawMesh raw = {0};
    frame_put_real(&request, "shrink", pow(0.85, attempt));
    bool ok = script_request(plan->setup, plan->path, &request, error) &&
              gmsh_run(mesh_script, &request, &raw, error);
    if (ok && !raw.needs_smoothing && raw_mesh_dim(&raw) == 2 && has_curves(&raw)) {
        RawMesh straight;
        frame_put_integer(&request, "straight", 1);
        ok = gmsh_run(mesh_script, &request, &straight, error);
        if (ok)
            curve_layers(&straight, &raw);
        raw_mesh_free(&straight);
    }
    ok = ok && convert_to_q2(&raw, plan->setup, mesh, error);
    if (ok && raw.needs_smoothing)
        smooth_mesh(mesh, 0, SWEEPS);
    raw_mesh_free(&raw);
    frame_clear(&request);
    return ok;
}

bool script_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error)
{
    return best_mesh(try_mesh, &(Plan){setup, path}, ATTEMPTS, GOOD, mesh, error);
}
