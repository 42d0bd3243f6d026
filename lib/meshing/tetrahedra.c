/* Floating bodies are subtracted from the container by OpenCASCADE. For each submerged body, the outer
 * triangulation of its boundary layer mesh is embedded in the volume. The first half of this file is the job
 * that runs in Gmsh's process, and the second half builds its request. */
#include "meshing/tetrahedra.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "gmsh/geo_script.h"
#include "meshing/box.h"
#include "meshing/layer_triangulation.h"
#include "rawmesh/node_sets.h"
#include "rawmesh/physical_groups.h"

/* The columns of a floating body's row in the request. */
enum { FLOATING_PRIMITIVE, FLOATING_HALF, FLOATING_CENTRE = 4, FLOATING_ROTATION = 7, FLOATING_REALS = 10 };
/* The points, lines and surfaces of the embedded triangulations are numbered from this tag, which is above
 * any that a script uses. */
enum { FIRST_TAG = 1 << 24 };

static void cut_floating(Gmsh *gmsh, const double *row)
{
    const double *rotation = row + FLOATING_ROTATION;
    double centre[3] = {0}, half[3] = {0};
    vector_add(3, 1 / gmsh->unit, row + FLOATING_CENTRE, centre);
    vector_add(3, 1 / gmsh->unit, row + FLOATING_HALF, half);
    int *volumes = NULL, *left = NULL, **parts = NULL;
    size_t count = 0, unused = 0, *part_counts = NULL;
    GMSH(ModelOccGetEntities, &volumes, &count, 3);
    int body[2] = {3, model_add_solid(gmsh, (SolidPrimitive)row[FLOATING_PRIMITIVE], half)};
    if (vector_norm(3, rotation) > 0)
        GMSH(ModelOccRotate, body, 2, 0, 0, 0, rotation[0], rotation[1], rotation[2],
             vector_norm(3, rotation));
    GMSH(ModelOccTranslate, body, 2, centre[0], centre[1], centre[2]);
    GMSH(ModelOccCut, volumes, count, body, 2, &left, &unused, &parts, &part_counts, &unused, -1, 1, 1);
}

/* Returns the tag of the surface that lies in the plane x[axis] = value. */
static int surface_at(Gmsh *gmsh, int axis, double value)
{
    int count = 0, nearest = 0;
    const GmshEntity *surfaces = model_entities(gmsh, 2, &count);
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        double low[3], high[3];
        GMSH(ModelGetBoundingBox, 2, surfaces[i].tag, &low[0], &low[1], &low[2], &high[0], &high[1],
             &high[2]);
        const double distance = fabs(low[axis] - value) + fabs(high[axis] - value);
        nearest = distance < least ? surfaces[i].tag : nearest;
        least = fmin(least, distance);
    }
    return nearest;
}

static void set_periodic_sides(Gmsh *gmsh, const double *box, const int *periodic)
{
    for (long a = 0; a < 3; a++) {
        if (!periodic[a])
            continue;
        double affine[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
        affine[4 * a + 3] = box[2 * a + 1] - box[2 * a];
        int copy = surface_at(gmsh, (int)a, box[2 * a + 1]), master = surface_at(gmsh, (int)a, box[2 * a]);
        GMSH(ModelMeshSetPeriodic, 2, &copy, 1, &master, 1, affine, 16);
    }
}

static bool draw_container(Gmsh *gmsh, const Frame *request, Error *error)
{
    const double *box = frame_reals(request, "box", EXTENT(3, 2), NULL);
    if (box) {
        GMSH_VALUE(ModelOccAddBox, box[0], box[2], box[4], box[1] - box[0], box[3] - box[2], box[5] - box[4],
                   -1);
        model_ignore_own_sizes(gmsh);
    } else if (!script_open(gmsh, request, error)) {
        return false;
    }
    int *volumes = NULL;
    size_t drawn = 0;
    const long floating = frame_size(request, "floating", 0);
    if (floating)
        GMSH(ModelOccGetEntities, &volumes, &drawn, 3);
    if (floating && !drawn)
        return fail_input(error,
                          "a floating body can be cut only from OpenCASCADE's shapes; begin the script with "
                          "SetFactory(\"OpenCASCADE\");");
    for (long k = 0; k < floating; k++)
        cut_floating(gmsh, frame_reals(request, "floating", EXTENT(floating, FLOATING_REALS), NULL) +
                               k * FLOATING_REALS);
    if (box || floating)
        GMSH_NO_ARGUMENTS(ModelOccSynchronize);
    if (box)
        set_periodic_sides(gmsh, box, frame_integers(request, "periodic", EXTENT(3), NULL));
    GMSH(ModelMeshClear, NULL, 0);
    return true;
}

/* Returns the tag of the line between two points of a triangulation, and draws it if it is new. The tag is
 * negative if the line runs from `to` to `from`. */
static int boundary_layer_line(Gmsh *gmsh, NodeSets *edges, int from, int to)
{
    const int known = edges->count, tag = FIRST_TAG + node_sets_add(edges, (const int[]){from, to}, 2);
    if (edges->count > known) {
        GMSH_VALUE(ModelGeoAddLine, FIRST_TAG + (from < to ? from : to), FIRST_TAG + (from < to ? to : from),
                   tag);
        GMSH(ModelGeoMeshSetTransfiniteCurve, tag, 2, "Progression", 1);
    }
    return from < to ? tag : -tag;
}

/* Each triangle is a surface of its own, because Gmsh 4.8 cannot subdivide those of a discrete surface. */
static void embed_triangulations(Gmsh *gmsh, const Frame *request, int volume)
{
    const int count = (int)frame_size(request, "triangles", 0);
    const int *row = frame_integers(request, "triangles", EXTENT(count, 4), NULL);
    const double *x = frame_reals(request, "points", EXTENT(ANY_SIZE, 3), NULL);
    if (!count)
        return;
    GMSH(OptionSetNumber, "Geometry.AutoCoherence", 0);
    for (int n = 0; n < frame_size(request, "points", 0); n++, x += 3)
        GMSH_VALUE(ModelGeoAddPoint, x[0] / gmsh->unit, x[1] / gmsh->unit, x[2] / gmsh->unit, 0,
                   FIRST_TAG + n);
    NodeSets edges = {0};
    int *surfaces = NEW(int, count);
    for (int k = 0; k < count; k++, row += 4) {
        int lines[3];
        for (int i = 0; i < 3; i++)
            lines[i] = boundary_layer_line(gmsh, &edges, row[i], row[(i + 1) % 3]);
        int loop = GMSH_VALUE(ModelGeoAddCurveLoop, lines, 3, FIRST_TAG + k, 0);
        surfaces[k] = GMSH_VALUE(ModelGeoAddPlaneSurface, &loop, 1, FIRST_TAG + k);
        GMSH(ModelGeoMeshSetTransfiniteSurface, surfaces[k], "Left", NULL, 0);
    }
    GMSH_NO_ARGUMENTS(ModelGeoSynchronize);
    GMSH(ModelMeshEmbed, 2, surfaces, (size_t)count, 3, volume);
    node_sets_free(&edges);
    free(surfaces);
}

/* Whether the surface is embedded in the volume and in no physical group, so that it is not a thin wall. */
static bool only_places_nodes(Gmsh *gmsh, int volume, GmshEntity surface)
{
    int *embedded = NULL, *groups = NULL;
    size_t size = 0, group_count = 0;
    GMSH(ModelGetPhysicalGroupsForEntity, 2, surface.tag, &groups, &group_count);
    GMSH(ModelMeshGetEmbedded, 3, volume, &embedded, &size);
    bool is_embedded = false;
    for (size_t i = 0; i < size; i += 2)
        is_embedded |= embedded[i] == 2 && embedded[i + 1] == surface.tag;
    return is_embedded && group_count == 0;
}

static bool mesh_container(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    if (!draw_container(gmsh, request, error))
        return false;
    const char *regions = frame_text(request, "regions", NULL);
    script_drop_spare_volumes(gmsh, regions);
    int count = 0;
    const GmshEntity *volumes = model_entities(gmsh, 3, &count);
    if (count != 1)
        return fail_input(error, "a body can be cut only from a single volume, but there are %d; join them",
                          count);
    embed_triangulations(gmsh, request, volumes->tag);
    script_drop_spare_volumes(gmsh, regions);
    SizeField sizes = size_field_load(request);
    model_use_sizes(gmsh, &sizes, 1);
    script_coarsen(gmsh, frame_real(request, "size_factor", 1) * TETRAHEDRON_SIZE_RATIO);
    GMSH_LOGGED(ModelMeshGenerate, 3);
    size_field_free(&sizes);
    if (!script_finish(gmsh, request, 3, true, error))
        return false;
    const int *triangles = frame_integers(request, "triangles", EXTENT(ANY_SIZE, 4), NULL);
    int *node_ids = model_read_nodes(gmsh, raw);
    bool ok = model_read_elements(gmsh, (GmshEntity){3, -1}, node_ids, -1, raw, error);
    const GmshEntity *surfaces = model_entities(gmsh, 2, &count);
    for (int i = 0; ok && i < count; i++) {
        const long triangle = surfaces[i].tag - FIRST_TAG;
        if (triangle < 0 && only_places_nodes(gmsh, volumes->tag, surfaces[i]))
            continue;
        ok = model_read_elements(gmsh, surfaces[i], node_ids,
                                 triangle < 0 ? i : LAYER_OUTER_SIDE - triangles[4 * triangle + 3], raw,
                                 error);
    }
    free(node_ids);
    return ok;
}

/* The bodies' arrays for the request, as they are collected. Lengths are multiplied by `scale`, and each
 * `_size` is the number of values in an array. */
typedef struct {
    double scale, size_factor;
    SizeField sizes;
    double *floating, *points;
    int *triangles;
    long floating_size, points_size, triangles_size;
} BodyArrays;

static void append_floating_body(BodyArrays *arrays, const BoundaryLayer *boundary_layer)
{
    double row[FLOATING_REALS] = {[FLOATING_PRIMITIVE] = shape_primitive(&boundary_layer->body->shape)};
    vector_add(3, arrays->scale, boundary_layer->half_widths, row + FLOATING_HALF);
    vector_add(3, arrays->scale, boundary_layer->body->centre, row + FLOATING_CENTRE);
    vector_copy(3, boundary_layer->body->angle, row + FLOATING_ROTATION);
    for (int i = 0; i < FLOATING_REALS; i++)
        APPEND(arrays->floating, arrays->floating_size, row[i]);
}

/* A triangle's row has its three points, and then its body. */
static void append_triangulation(BodyArrays *arrays, int body, const RawMesh *triangulation)
{
    const int first = (int)(arrays->points_size / 3);
    for (int n = 0; n < 3 * triangulation->node_count; n++)
        APPEND(arrays->points, arrays->points_size, triangulation->nodes[n / 3].x[n % 3]);
    for (const RawElement *element = triangulation->elements;
         element < triangulation->elements + triangulation->element_count; element++)
        for (int i = 0; i < 4; i++)
            APPEND(arrays->triangles, arrays->triangles_size,
                   i < 3 ? first + triangulation->connectivity[element->offset + i] : body);
}

/* Adds the body, and a size source at each node of its triangulation. On a floating hull the sources are made
 * smaller, to allow for the growth between one and the next. */
static bool append_body(BodyArrays *arrays, const BoundaryLayer *boundary_layer, int body, Error *error)
{
    RawMesh triangulation;
    const bool ok = layer_triangulate(boundary_layer, arrays->size_factor, &triangulation, error);
    const double size =
        boundary_layer->size * (boundary_layer->thickness > 0 ? 1 : 1 - boundary_layer->growth) +
        boundary_layer->growth * boundary_layer->thickness / 2;
    for (RawNode *node = triangulation.nodes; ok && node < triangulation.nodes + triangulation.node_count;
         node++) {
        vector_scale(3, arrays->scale, node->x);
        size_field_add(&arrays->sizes, 3, node->x, arrays->scale * size, boundary_layer->growth);
    }
    for (int k = 0; k < boundary_layer->gap_sizes.count; k++) {
        SizeSource source = boundary_layer->gap_sizes.sources[k];
        vector_scale(3, arrays->scale, source.x);
        size_field_add(&arrays->sizes, 3, source.x, arrays->scale * source.size, MAX_SIZE_GROWTH);
    }
    if (ok && boundary_layer->thickness > 0)
        append_triangulation(arrays, body, &triangulation);
    else
        append_floating_body(arrays, boundary_layer);
    raw_mesh_free(&triangulation);
    return ok;
}

static void request_box(const Case *setup, double scale, Frame *request)
{
    Mesh box = {0};
    box_label(&box, 3);
    int periodic[3] = {0};
    double *ends = frame_put_reals(request, "box", EXTENT(3, 2), NULL);
    for (int side = 0; side < 6; side++) {
        const BoundarySection *section = sides_section(setup, &box, side);
        periodic[side / 2] |= section && section->type == BOUNDARY_PERIODIC;
        ends[side] = scale * setup->mesh.box[side / 2][side % 2];
    }
    frame_put_integers(request, "periodic", EXTENT(3), periodic);
    mesh_release(&box);
}

/* OpenCASCADE's tolerances are absolute, so a box is scaled, by a power of two, to about unit size. */
bool tetrahedra_fill(const Case *setup, const char *path, const BoundaryLayer *boundary_layers, double far,
                     double size_factor, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){0};
    const double scale = path ? 1 : ldexp(1, -ilogb(setup->mesh.box[0][1] - setup->mesh.box[0][0]));
    BodyArrays arrays = {.scale = scale, .size_factor = size_factor, .sizes = {.far = scale * far}};
    Frame request = {0};
    bool ok = script_request(setup, path, &request, error);
    for (int body = 0; ok && body < setup->body_count; body++)
        ok = !boundary_layers[body].body || append_body(&arrays, &boundary_layers[body], body, error);
    if (!path)
        request_box(setup, scale, &request);
    if (setup->mesh.regions)
        frame_put_text(&request, "regions", setup->mesh.regions);
    size_field_store(&arrays.sizes, &request);
    frame_put_real(&request, "size_factor", size_factor);
    frame_put_reals(&request, "floating", EXTENT(arrays.floating_size / FLOATING_REALS, FLOATING_REALS),
                    arrays.floating);
    frame_put_reals(&request, "points", EXTENT(arrays.points_size / 3, 3), arrays.points);
    frame_put_integers(&request, "triangles", EXTENT(arrays.triangles_size / 4, 4), arrays.triangles);
    ok = ok && gmsh_run(mesh_container, &request, raw, error);
    for (int n = 0; n < raw->node_count; n++)
        vector_scale(3, 1 / scale, raw->nodes[n].x);
    frame_clear(&request);
    size_field_free(&arrays.sizes);
    free(arrays.floating);
    free(arrays.points);
    free(arrays.triangles);
    return ok;
}
