/* Gmsh triangulates a simple solid that has the body's half-widths. Its nodes are then projected along rays
 * from the centre on to the enlarged hull. */
#include "meshing/layer_triangulation.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "gmsh/model.h"

enum { MOST_THICKENINGS = 30, SECTION_SAMPLES = 64 };

/* Draws an ellipsoid's three principal sections. The points with tags 2a + 1 and 2a + 2 are the ends of axis
 * a, and the arc from point p to point q has the tag 8p + q. */
static void draw_arcs(Gmsh *gmsh, const double half_widths[3])
{
    const int centre = GMSH_VALUE(ModelGeoAddPoint, 0, 0, 0, 0, 7);
    for (int p = 0; p < 6; p++) {
        double x[3] = {0};
        x[p / 2] = p % 2 ? half_widths[p / 2] : -half_widths[p / 2];
        GMSH_VALUE(ModelGeoAddPoint, x[0], x[1], x[2], 0, p + 1);
        for (int q = 0; q < p - p % 2; q++) {
            const int major = half_widths[p / 2] > half_widths[q / 2] ? p : q, tag = 8 * (q + 1) + p + 1;
            if (half_widths[p / 2] == half_widths[q / 2])
                GMSH_VALUE(ModelGeoAddCircleArc, q + 1, centre, p + 1, tag, 0, 0, 0);
            else
                GMSH_VALUE(ModelGeoAddEllipseArc, q + 1, centre, major + 1, p + 1, tag, 0, 0, 0);
        }
    }
}

/* Draws eight patches between an ellipsoid's principal sections. They only approximate it, but Gmsh meshes
 * them reliably. */
static void draw_octants(Gmsh *gmsh, const double half_widths[3])
{
    draw_arcs(gmsh, half_widths);
    for (int octant = 0; octant < 8; octant++) {
        const int x = 1 + octant % 2, y = 3 + octant / 2 % 2, z = 5 + octant / 4;
        int loop = GMSH_VALUE(ModelGeoAddCurveLoop, (int[]){8 * x + y, 8 * y + z, -8 * x - z}, 3, -1, 0);
        GMSH_VALUE(ModelGeoAddSurfaceFilling, &loop, 1, -1,
                   half_widths[0] == half_widths[1] && half_widths[1] == half_widths[2] ? 7 : -1);
    }
    GMSH_NO_ARGUMENTS(ModelGeoSynchronize);
}

/* The GmshJob. The request's lengths are in units of a triangle's edge. */
static bool triangulate_solid(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    const double *half_widths = frame_reals(request, "half_widths", EXTENT(3), NULL);
    const SolidPrimitive primitive = (SolidPrimitive)frame_integer(request, "primitive", PRIMITIVE_NONE);
    if (primitive != PRIMITIVE_NONE) {
        model_add_solid(gmsh, primitive, half_widths);
        GMSH_NO_ARGUMENTS(ModelOccSynchronize);
    } else {
        draw_octants(gmsh, half_widths);
    }
    SizeField sizes = size_field_load(request);
    model_use_sizes(gmsh, &sizes, 1);
    GMSH(OptionSetNumber, "Mesh.LcIntegrationPrecision", 1e-4);
    model_ignore_own_sizes(gmsh);
    GMSH(OptionSetNumber, "Mesh.Smoothing", 5);
    GMSH(ModelMeshGenerate, 2);
    int *node_ids = model_read_nodes(gmsh, raw);
    const bool ok = model_read_elements(gmsh, (GmshEntity){2, -1}, node_ids, -1, raw, error);
    free(node_ids);
    size_field_free(&sizes);
    return ok;
}

/* How far x lies outside the hull, along the ray from the body's centre. The columns of the boundary layer
 * mesh follow such rays, and not the hull's normals. */
static double radial_height(const BoundaryLayer *boundary_layer, const double x[3])
{
    double local[3], multiple = 0;
    Error ignored;
    pose_to_body(3, boundary_layer->pose, x, local);
    if (vector_norm(3, local) == 0)
        return -INFINITY;
    const bool found = shape_ray_intersection(&boundary_layer->body->shape, 3, local, &multiple, &ignored);
    return (1 - (found ? multiple : 0)) * vector_distance(3, x, boundary_layer->pose);
}

/* Whether the flat triangle's centroid, or the middle of an edge, is less than 0.4 times as high above the
 * hull as its lowest corner. */
static bool dips_towards_hull(const BoundaryLayer *boundary_layer, const RawMesh *triangulation,
                              const int *corners)
{
    double height = INFINITY, least = INFINITY;
    for (int set = 1; set < 8; set++) {
        double x[3] = {0};
        const int count = __builtin_popcount((unsigned)set);
        for (int i = 0; i < 3; i++)
            vector_add(3, (double)(set >> i & 1) / count, triangulation->nodes[corners[i]].x, x);
        const double above = radial_height(boundary_layer, x);
        height = count == 1 ? fmin(height, above) : height;
        least = fmin(least, above);
    }
    return least < 0.4 * height;
}

/* Replaces each node, which arrives as a direction for boundary_layer_point, by its point on the outer
 * surface. The layer is thickened by 20% at a time at the corners of any triangle that dips towards the
 * hull. */
static bool map_to_outer_surface(const BoundaryLayer *boundary_layer, RawMesh *triangulation, Error *error)
{
    RawNode *directions = COPY(RawNode, triangulation->nodes, triangulation->node_count);
    int *steps = NEW(int, triangulation->node_count);
    bool *thickened = NEW(bool, triangulation->node_count);
    bool ok = true, dipping = true;
    for (int round = 0; ok && dipping && round < MOST_THICKENINGS; round++) {
        for (int n = 0; ok && n < triangulation->node_count; n++) {
            steps[n] += thickened[n];
            thickened[n] = false;
            ok = boundary_layer_point(boundary_layer, directions[n].x,
                                      boundary_layer->thickness * pow(1.2, steps[n]),
                                      triangulation->nodes[n].x, error);
        }
        dipping = false;
        for (long t = 0; ok && t < triangulation->element_count && boundary_layer->thickness > 0; t++) {
            const int *corners = triangulation->connectivity + 3 * t;
            if (!dips_towards_hull(boundary_layer, triangulation, corners))
                continue;
            dipping = true;
            for (int i = 0; i < 3; i++)
                thickened[corners[i]] = true;
        }
    }
    free(directions);
    free(steps);
    free(thickened);
    return ok;
}

/* Adds size sources along an ellipsoid's principal sections, so that an edge turns through about a radian at
 * most. */
static void add_curvature_sources(const double half_widths[3], SizeField *sizes)
{
    for (int k = 0; k < 3 * SECTION_SAMPLES; k++) {
        const double a = half_widths[k % 3], b = half_widths[(k + 1) % 3], c = half_widths[(k + 2) % 3];
        const int sample = k / 3;
        const double angle = 2 * M_PI * sample / SECTION_SAMPLES,
                     speed = hypot(a * sin(angle), b * cos(angle));
        double x[3] = {0};
        x[k % 3] = a * cos(angle);
        x[(k + 1) % 3] = b * sin(angle);
        /* The lesser of the two principal radii of curvature. `speed` is |dx / d angle|. */
        const double radius = fmin(speed * speed, c * c) * speed / (a * b);
        size_field_add(sizes, 3, x, fmax(1.2 * radius, 0.4), TETRAHEDRON_SIZE_RATIO * MAX_SIZE_GROWTH);
    }
}

bool layer_triangulate(const BoundaryLayer *boundary_layer, double size_factor, RawMesh *triangulation,
                       Error *error)
{
    Frame request = {0};
    double *half_widths = frame_put_reals(&request, "half_widths", EXTENT(3), NULL);
    const double edge = size_factor * TETRAHEDRON_SIZE_RATIO * boundary_layer->size;
    /* The half-widths are rounded to single precision, so that the units change none of Gmsh's choices. */
    for (int i = 0; i < 3; i++)
        half_widths[i] = (float)(boundary_layer->half_widths[i] / edge);
    SizeField sizes = {.far = 1};
    for (int k = 0; k < boundary_layer->gap_sizes.count; k++) {
        const SizeSource *source = &boundary_layer->gap_sizes.sources[k];
        double local[3];
        pose_to_body(3, boundary_layer->pose, source->x, local);
        vector_scale(3, 1 / edge, local);
        size_field_add(&sizes, 3, local, source->size / boundary_layer->size,
                       source->growth * TETRAHEDRON_SIZE_RATIO);
    }
    /* A shape with edges is triangulated as its own primitive, so that the triangles keep those edges. Any
     * other is triangulated as the ellipsoid that has its half-widths. */
    const Shape *shape = &boundary_layer->body->shape;
    const SolidPrimitive primitive =
        shape_boundary(shape) == SHAPE_BOUNDARY_SMOOTH ? PRIMITIVE_NONE : shape_primitive(shape);
    if (primitive == PRIMITIVE_NONE)
        add_curvature_sources(half_widths, &sizes);
    size_field_store(&sizes, &request);
    size_field_free(&sizes);
    frame_put_integer(&request, "primitive", primitive);
    const bool ok = gmsh_run(triangulate_solid, &request, triangulation, error);
    raw_mesh_drop_unused_nodes(triangulation);
    for (int n = 0; n < 3 * triangulation->node_count; n++)
        triangulation->nodes[n / 3].x[n % 3] /= half_widths[n % 3];
    frame_clear(&request);
    return ok && map_to_outer_surface(boundary_layer, triangulation, error);
}
