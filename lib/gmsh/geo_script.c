/* Meshes the script as it is written. If that gives triangles or tetrahedra, meshes it again more coarsely
 * and subdivides every element into quadrilaterals or hexahedra, which are then smoothed. */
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

enum { SMOOTHING_SWEEPS = 6, ATTEMPTS = 4 };

/* Any valid mesh is accepted, because the script is responsible for the shape of its cells. */
static const double ACCEPTED_QUALITY = 1e-9;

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

static double gmsh_option(Gmsh *gmsh, const char *name)
{
    double value = 0;
    GMSH(OptionGetNumber, name, &value);
    return value;
}

/* Meshes only the script's curves, with no size below `least`, and returns the longest edge. */
static double longest_edge(Gmsh *gmsh, double least)
{
    const double own = gmsh_option(gmsh, "Mesh.MeshSizeMin");
    GMSH(OptionSetNumber, "Mesh.MeshSizeMin", fmax(own, least / gmsh_option(gmsh, "Mesh.MeshSizeFactor")));
    GMSH(ModelMeshGenerate, 1);
    RawMesh curves = {0};
    Error unused;
    int *node_ids = model_read_nodes(gmsh, &curves);
    model_read_elements(gmsh, (GmshEntity){1, -1}, node_ids, -1, &curves, &unused);
    double longest = curves.element_count ? 0 : INFINITY;
    for (const RawElement *element = curves.elements; element < curves.elements + curves.element_count;
         element++)
        longest = fmax(longest, vector_distance(3, curves.nodes[curves.connectivity[element->offset]].x,
                                                curves.nodes[curves.connectivity[element->offset + 1]].x));
    GMSH(ModelMeshClear, NULL, 0);
    GMSH(OptionSetNumber, "Mesh.MeshSizeMin", own);
    raw_mesh_free(&curves);
    free(node_ids);
    return longest;
}

/* A low estimate of the number of cells, so that a huge mesh is refused before it is made. It assumes that
 * the fluid fills an eighth of its bounding box, with cells of the largest size that the script allows. Sizes
 * that are set at points are found by meshing the curves, with a minimum size that keeps this cheap. */
static double estimate_min_cells(Gmsh *gmsh, int dim, int refine)
{
    double low[3], high[3], volume = ldexp(1, dim * refine - 3);
    GMSH(ModelGetBoundingBox, -1, -1, &low[0], &low[1], &low[2], &high[0], &high[1], &high[2]);
    for (int i = 0; i < dim; i++)
        volume *= high[i] - low[i];
    double size = gmsh_option(gmsh, "Mesh.MeshSizeMax") * gmsh_option(gmsh, "Mesh.MeshSizeFactor");
    if (volume > 0 && volume / pow(size, dim) < CASE_MOST_CELLS &&
        gmsh_option(gmsh, "Mesh.MeshSizeExtendFromBoundary") > 0 &&
        model_count_elements(gmsh, dim).split == 0)
        size = fmin(size, longest_edge(gmsh, 0.5 * pow(volume / CASE_MOST_CELLS, 1.0 / dim)));
    return volume / pow(size, dim);
}

int script_open(Gmsh *gmsh, const Frame *request, Error *error)
{
    if (chdir(frame_text(request, "folder", NULL)) != 0)
        return fail_input(error, "cannot open it: %s", strerror(errno));
    gmsh->reading_script = true;
    GMSH(Open, frame_text(request, "path", NULL));
    gmsh->reading_script = false;
    const int dim = gmsh->ModelGetDimension(&gmsh->status);
    if (dim < 2)
        return fail_input(error, "it draws no surface or volume; give the fluid a Plane Surface or a Volume");
    const double size = frame_real(request, "size", 0);
    if (size > 0)
        GMSH(OptionSetNumber, "Mesh.MeshSizeMax", size / gmsh_option(gmsh, "Mesh.MeshSizeFactor"));
    GMSH(OptionSetNumber, "General.NumThreads", 1);
    GMSH(OptionSetNumber, "Mesh.ElementOrder", 1);
    GMSH(OptionSetNumber, "Mesh.SecondOrderIncomplete", 0);
    GMSH(OptionSetNumber, "Mesh.SecondOrderLinear", frame_integer(request, "straight", 0));
    return check_cell_count(estimate_min_cells(gmsh, dim, frame_integer(request, "refine", 0)), error) ? dim
                                                                                                       : 0;
}

void script_coarsen(Gmsh *gmsh, double factor)
{
    GMSH(OptionSetNumber, "Mesh.MeshSizeFactor", factor * gmsh_option(gmsh, "Mesh.MeshSizeFactor"));
    GMSH(OptionSetNumber, "Mesh.SubdivisionAlgorithm", 0);
}

bool script_finish(Gmsh *gmsh, const Frame *request, int dim, bool split, Error *error)
{
    const int refine = frame_integer(request, "refine", 0);
    const ElementCounts counts = model_count_elements(gmsh, dim);
    if (counts.split == 0)
        return fail_as(error, FAILURE_MESHING,
                       "Gmsh could not mesh it, as some surface is too twisted or too coarse");
    if (!check_cell_count(ldexp(split ? counts.split : counts.tensor_elements, dim * refine), error))
        return false;
    /* While subdividing, Gmsh 4.8 reports that it has lost the periodic correspondence of nodes. The nodes
     * still match, so that error is ignored. */
    GMSH(OptionSetNumber, "General.AbortOnError", 0);
    GMSH(OptionSetNumber, "Mesh.SubdivisionAlgorithm", dim - 1);
    for (int level = 0; level < refine + split; level++)
        GMSH_NO_ARGUMENTS(ModelMeshRefine);
    GMSH(ModelMeshSetOrder, 2);
    return true;
}

/* Meshes again with larger elements, ready for subdivision. In 2D, triangles of twice the size are recombined
 * into quadrangles, and subdivision will remove any that remain. Where the script fixes the nodes, as
 * Transfinite does, recombination alone may be enough. Returns whether to subdivide. */
static bool mesh_coarsely(Gmsh *gmsh, int dim, double size_factor, ElementCounts as_scripted)
{
    GMSH(ModelMeshClear, NULL, 0);
    script_coarsen(gmsh, size_factor * (dim == 2 ? 2 : TETRAHEDRON_SIZE_RATIO));
    GMSH(OptionSetNumber, "Mesh.RecombineAll", dim == 2);
    GMSH(OptionSetNumber, "Mesh.RecombinationAlgorithm", 1);
    GMSH(ModelMeshGenerate, dim);
    const ElementCounts coarse = model_count_elements(gmsh, dim);
    return coarse.other_elements > 0 ||
           coarse.tensor_elements < 0.9 * (as_scripted.tensor_elements + as_scripted.other_elements / 2);
}

static bool read_script_mesh(Gmsh *gmsh, int dim, RawMesh *raw, Error *error)
{
    int *node_ids = model_read_nodes(gmsh, raw);
    bool ok = true;
    for (int d = dim - 1; d <= dim; d++) {
        int count = 0;
        const GmshEntity *entities = model_entities(gmsh, d, &count);
        for (int i = 0; ok && i < count; i++)
            ok = model_read_elements(gmsh, entities[i], node_ids, model_side(gmsh, entities[i], raw), raw,
                                     error);
    }
    raw_mesh_drop_ungrouped(raw);
    free(node_ids);
    return ok;
}

/* The GmshJob. A script that calls Mesh itself is not meshed again. */
static bool mesh_script(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    const int dim = script_open(gmsh, request, error);
    if (!dim)
        return false;
    const bool meshed = model_count_elements(gmsh, dim).split > 0;
    if (!meshed)
        GMSH(ModelMeshGenerate, 2);
    /* A volume that is bounded only by triangles is sure to get tetrahedra, so it is not meshed just to find
     * that out. */
    if (!meshed && dim == 3 && model_count_elements(gmsh, 2).tensor_elements > 0)
        GMSH(ModelMeshGenerate, 3);
    const ElementCounts as_scripted = model_count_elements(gmsh, dim);
    const bool split =
        (as_scripted.other_elements > 0 || as_scripted.tensor_elements == 0) &&
        (meshed || mesh_coarsely(gmsh, dim, frame_real(request, "size_factor", 1), as_scripted));
    raw->needs_smoothing = split && !meshed && (dim == 3 || as_scripted.tensor_elements == 0);
    return script_finish(gmsh, request, dim, split, error) && read_script_mesh(gmsh, dim, raw, error);
}

typedef struct {
    const Case *setup;
    const char *path;
} ScriptInput;

/* Whether any line element is curved. */
static bool has_curves(const RawMesh *raw)
{
    bool curved = false;
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++) {
        if (element->type != &ELEMENT_LINE || element->node_count < 3)
            continue;
        ElementMap map;
        raw_mesh_element_map(raw, element, &map);
        curved |= vector_norm(3, map.offsets[2]) > 1e-6 * vector_distance(3, map.nodes[0], map.nodes[1]);
    }
    return curved;
}

/* A coarse element may invert when it is curved to fit the boundary, so each attempt uses smaller
 * elements. */
static bool attempt_script_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const ScriptInput *input = data;
    Frame request = {0};
    RawMesh raw = {0};
    frame_put_real(&request, "size_factor", pow(0.85, attempt));
    bool ok = script_request(input->setup, input->path, &request, error) &&
              gmsh_run(mesh_script, &request, &raw, error);
    if (ok && !raw.needs_smoothing && raw_mesh_dim(&raw) == 2 && has_curves(&raw)) {
        RawMesh straight;
        frame_put_integer(&request, "straight", 1);
        ok = gmsh_run(mesh_script, &request, &straight, error);
        if (ok)
            curve_layers(&straight, &raw);
        raw_mesh_free(&straight);
    }
    ok = ok && convert_to_q2(&raw, input->setup, mesh, error);
    if (ok && raw.needs_smoothing)
        smooth_mesh(mesh, 0, SMOOTHING_SWEEPS);
    raw_mesh_free(&raw);
    frame_clear(&request);
    return ok;
}

bool script_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error)
{
    return best_mesh(attempt_script_mesh, &(ScriptInput){setup, path}, ATTEMPTS, ACCEPTED_QUALITY, mesh,
                     error);
}
