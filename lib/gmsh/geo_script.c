/* Meshes the script as it is written. If that gives triangles or tetrahedra, meshes it again more coarsely
 * and subdivides every element into quadrilaterals or hexahedra, which are then smoothed. */
#include "gmsh/geo_script.h"

#include "base/vector.h"
#include "gmsh/best_mesh.h"
#include "gmsh/layer_curving.h"
#include "rawmesh/user_mesh.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ATTEMPTS = 4, FIELD_TAGS = 1001 };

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
    GMSH_LOGGED(ModelMeshGenerate, 1);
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
    return longest / gmsh->unit;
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

void script_drop_spare_volumes(Gmsh *gmsh, const char *regions)
{
    RawMesh raw = {0};
    int count = 0, spare = 0;
    GmshEntity *volumes = model_entities(gmsh, 3, &count);
    for (int i = 0; i < count; i++)
        model_side(gmsh, volumes[i], &raw);
    for (int i = 0; i < count; i++) {
        const int side = model_side(gmsh, volumes[i], &raw);
        if (regions ? !regions_include(regions, &raw.labels, side) : side < 0)
            volumes[spare++] = volumes[i];
    }
    if (spare > 0 && spare < count)
        GMSH(ModelRemoveEntities, (int *)volumes, 2 * (size_t)spare, 0);
    raw_mesh_free(&raw);
}

/* Has every BoundaryLayer field make quadrangles, which subdivision keeps in layers, and returns whether
 * there is such a field. Gmsh 4.8 cannot list the fields, so each tag is tried. Every tag but those of such
 * fields logs an error. */
static bool ask_for_layers_of_quadrangles(Gmsh *gmsh)
{
    gmsh_start_log(gmsh);
    for (int tag = 0; tag < FIELD_TAGS; tag++)
        gmsh->ModelMeshFieldSetNumber(tag, "Quads", 1, &gmsh->status);
    char **lines = NULL;
    size_t errors = 0;
    GMSH(LoggerGet, &lines, &errors);
    GMSH_NO_ARGUMENTS(LoggerStop);
    return errors < FIELD_TAGS;
}

int script_open(Gmsh *gmsh, const Frame *request, Error *error)
{
    if (chdir(frame_text(request, "folder", NULL)) != 0)
        return fail_input(error, "cannot open it: %s", strerror(errno));
    gmsh->reading_script = true;
    GMSH_LOGGED(Open, frame_text(request, "path", NULL));
    GMSH_NO_ARGUMENTS(ModelMeshUnpartition);
    script_drop_spare_volumes(gmsh, NULL);
    const int dim = gmsh->ModelGetDimension(&gmsh->status);
    if (dim < 2)
        return fail_input(error, "it draws no surface or volume; give the fluid a Plane Surface or a Volume");
    gmsh->unit = gmsh_option(gmsh, "Mesh.ScalingFactor");
    if (!(gmsh->unit > 0))
        return fail_input(error, "its Mesh.ScalingFactor is %g; make it positive", gmsh->unit);
    const double cap =
        frame_real(request, "size", 0) / (gmsh->unit * gmsh_option(gmsh, "Mesh.MeshSizeFactor"));
    if (cap > 0 && cap < gmsh_option(gmsh, "Mesh.MeshSizeMax"))
        GMSH(OptionSetNumber, "Mesh.MeshSizeMax", cap);
    GMSH(OptionSetNumber, "General.NumThreads", 1);
    GMSH(OptionSetNumber, "Mesh.ElementOrder", 1);
    GMSH(OptionSetNumber, "Mesh.SecondOrderIncomplete", 0);
    GMSH(OptionSetNumber, "Mesh.SecondOrderLinear", 0);
    const double cells = estimate_min_cells(gmsh, dim, frame_integer(request, "refine", 0));
    gmsh->reading_script = false;
    return check_cell_count(cells, error) ? dim : 0;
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
 * Transfinite does, recombination alone may be enough. A mesh with boundary layers is not recombined, because
 * Gmsh would cut their skewed quadrangles into triangles. Returns whether to subdivide. */
static bool mesh_coarsely(Gmsh *gmsh, int dim, bool layered, double size_factor, ElementCounts as_scripted)
{
    GMSH(ModelMeshClear, NULL, 0);
    script_coarsen(gmsh, size_factor * (dim == 2 ? 2 : TETRAHEDRON_SIZE_RATIO));
    GMSH(OptionSetNumber, "Mesh.RecombineAll", dim == 2 && !layered);
    GMSH(OptionSetNumber, "Mesh.RecombinationAlgorithm", 1);
    GMSH_LOGGED(ModelMeshGenerate, dim);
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

/* A GmshJob that finishes and reads the mesh that Gmsh holds. */
static bool finish_mesh(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    const int dim = gmsh->ModelGetDimension(&gmsh->status);
    return script_finish(gmsh, request, dim, frame_integer(request, "split", 0), error) &&
           read_script_mesh(gmsh, dim, raw, error);
}

/* Finishes one mesh twice, with curved edges and with straight ones. Meshing twice would not do, because
 * Gmsh's boundary layers depend on addresses in memory. */
static bool finish_with_curved_layers(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    if (!gmsh_run_on_copy(gmsh, finish_mesh, request, raw, error))
        return false;
    if (!has_curves(raw))
        return true;
    RawMesh straight = {0};
    GMSH(OptionSetNumber, "Mesh.SecondOrderLinear", 1);
    const bool ok = finish_mesh(gmsh, request, &straight, error);
    if (ok)
        curve_layers(&straight, raw);
    raw_mesh_free(&straight);
    return ok;
}

/* A GmshJob. A script that calls Mesh itself is not meshed again. */
static bool mesh_script(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    const int dim = script_open(gmsh, request, error);
    if (!dim)
        return false;
    const bool meshed = model_count_elements(gmsh, dim).split > 0;
    const bool layered = !meshed && dim == 2 && ask_for_layers_of_quadrangles(gmsh);
    gmsh->reading_script = true;
    if (!meshed)
        GMSH_LOGGED(ModelMeshGenerate, 2);
    /* Newer versions of Gmsh only warn of curves that cross, and leave their surface empty. */
    if (!meshed && model_count_elements(gmsh, 2).split == 0)
        return fail_input(error,
                          "Gmsh left its surfaces with no elements; check that their curves do not cross");
    /* A volume that is bounded only by triangles is sure to get tetrahedra, so it is not meshed just to find
     * that out. */
    if (!meshed && dim == 3 && model_count_elements(gmsh, 2).tensor_elements > 0)
        GMSH_LOGGED(ModelMeshGenerate, 3);
    gmsh->reading_script = false;
    const ElementCounts as_scripted = model_count_elements(gmsh, dim);
    const bool split =
        (as_scripted.other_elements > 0 || as_scripted.tensor_elements == 0) &&
        (meshed || mesh_coarsely(gmsh, dim, layered, frame_real(request, "size_factor", 1), as_scripted));
    raw->needs_smoothing = split && !meshed && (dim == 3 || as_scripted.tensor_elements == 0);
    Frame finishing = {0};
    frame_put_integer(&finishing, "refine", frame_integer(request, "refine", 0));
    frame_put_integer(&finishing, "split", split);

    const bool ok = dim == 2 && !raw->needs_smoothing
                        ? finish_with_curved_layers(gmsh, &finishing, raw, error)
                        : finish_mesh(gmsh, &finishing, raw, error);
    frame_clear(&finishing);
    return ok;
}

static bool mesh_script_repeatably(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    return gmsh_run_on_empty_heap(gmsh, mesh_script, request, raw, error);
}

/* A GmshJob that gives no mesh, but only finds whether Gmsh can mesh the script as it is written. */
static bool try_script(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    (void)raw;
    const int dim = script_open(gmsh, request, error);
    gmsh->reading_script = true;
    if (dim)
        GMSH_LOGGED(ModelMeshGenerate, dim);
    return dim > 0;
}

/* After a job has failed, replaces its error by one of bad input if the script itself is the cause. */
static void blame_script(const Frame *request, Error *error)
{
    RawMesh raw;
    Error own = {0};
    if (!gmsh_run(try_script, request, &raw, &own))
        *error = own;
    if (own.failure == FAILURE_MESHING)
        note_input(error,
                   "%.900s on the script as it is written; check its geometry and its options. "
                   "Mesh.Algorithm = 8 crashes Gmsh 4.8, and is not needed to get quadrilaterals",
                   own.message);
    raw_mesh_free(&raw);
}

typedef struct {
    const Case *setup;
    const char *path;
} ScriptInput;

/* A coarse element may invert when it is curved to fit the boundary, so each attempt uses smaller
 * elements. */
static bool attempt_script_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const ScriptInput *input = data;
    Frame request = {0};
    RawMesh raw = {0};
    frame_put_real(&request, "size_factor", pow(0.85, attempt));

    bool ok = script_request(input->setup, input->path, &request, error) &&
              gmsh_run(mesh_script_repeatably, &request, &raw, error);
    if (!ok && attempt == 0 && error->failure == FAILURE_MESHING)
        blame_script(&request, error);

    ok = ok && user_mesh_convert(&raw, input->setup, mesh, error);
    raw_mesh_free(&raw);
    frame_clear(&request);
    return ok;
}

bool script_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error)
{
    return best_mesh(attempt_script_mesh, &(ScriptInput){setup, path}, ATTEMPTS, ACCEPTED_QUALITY, mesh,
                     error);
}
