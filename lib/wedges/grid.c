/* Places the wedge mesh's nodes algebraically. Outside the box they lie on a Cartesian grid. Inside it they
 * follow the three steps of papers/paper.md. Demarcation finds the points of the hull that lie towards the
 * box's corners and the middles of its sides. Mapping interpolates quadratically between those points.
 * Interface adjustment moves each interpolated point along its ray on to the true hull. */
#include "wedges/grid.h"

#include "base/vector.h"
#include "case/shape_geometry.h"
#include "fem/element.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"

/* The box's half-width, in units of the body's outer radius, and the least to which a nearby side may reduce
 * it. */
static const double PREFERRED_HALF_WIDTH = 2, MIN_HALF_WIDTH = 1.2;
/* The grid between the box and a side may be compressed to this fraction of its initial width. */
static const double MIN_COMPRESSION = 0.02;
/* The limit on the ratio of the demarcation rays' lengths. A parabola through the ends of three rays that are
 * 45 degrees apart doubles back if an outer ray is 2.83 times as long as the middle one. */
static const double MAX_RAY_RATIO = 2.5;
/* With `mesh = fitted`, the layers are thinner at the hull by this fraction, and as much thicker at the
 * box. */
static const double GRADING = 0.5;

static const char CURE[] = "Set `mesh = rebuild` under [method]";

/* Node `index` of a cube's lattice of width^dim nodes, within [-1, 1]. */
static void lattice_point(int dim, int width, int index, double point[3])
{
    for (int i = 0; i < 3; i++, index /= width)
        point[i] = i < dim ? 2.0 * (index % width) / (width - 1) - 1 : 0;
}

static bool size_box(WedgeGrid *grid, const Case *setup, double *radius, Error *error)
{
    const BodySection *body = setup->bodies;
    if (!shape_outer_radius(&body->shape, grid->dim, radius, error))
        return fail_within(error, "%s: for `mesh = wedges`, but not for `mesh = rebuild`", body->origin);
    grid->half_width = PREFERRED_HALF_WIDTH * *radius;
    for (int face = 0; face < 2 * grid->dim; face++) {
        const int i = face / 2;
        const double distance = (face % 2 ? 1 : -1) * (setup->mesh.box[i][face % 2] - body->centre[i]);
        if (face == 2 * grid->halved_coordinate)
            continue;
        grid->half_width = fmin(grid->half_width, (*radius + distance) / 2);
        if (grid->half_width < MIN_HALF_WIDTH * *radius)
            return fail_input(error, "%s: the wedges' box round '%s' would meet the side '%s'. %s",
                              body->origin, body->name, box_side_name(grid->dim, face), CURE);
    }
    return true;
}

static double cell_size(const MeshSection *mesh, int i)
{
    return mesh->cells[i] ? (mesh->box[i][1] - mesh->box[i][0]) / mesh->cells[i] : mesh->size;
}

/* counts[i] has the numbers of cells along coordinate i, from the container's start to the box's near side,
 * to its far side, and to the container's end. */
static bool count_cells(WedgeGrid *grid, const Case *setup, double radius, Error *error)
{
    const MeshSection *mesh = &setup->mesh;
    const BodySection *body = setup->bodies;
    double finest = INFINITY, counts[3][3] = {{0}}, all_cells = 1, in_box = 1;
    for (int i = 0; i < grid->dim; i++)
        finest = fmin(finest, cell_size(mesh, i));
    /* The number of cells across the box is even, so that the lines which bisect its sides are cell edges. */
    const double across =
        2 * fmax(1, body->cells ? ceil(body->cells / 8.0)
                                : fmax(grid->dim == 2 ? 2 : 1, round(grid->half_width / finest)));
    const double depth = fmax(2, round(across * (grid->half_width - radius) / grid->half_width));
    const double scale = ldexp(2, mesh->refine);
    for (int i = 0; i < grid->dim; i++) {
        const bool is_halved = i == grid->halved_coordinate;
        const double size = cell_size(mesh, i);
        counts[i][0] =
            is_halved ? 0 : fmax(1, round((body->centre[i] - grid->half_width - mesh->box[i][0]) / size));
        counts[i][1] = counts[i][0] + (is_halved ? across / 2 : across);
        counts[i][2] =
            counts[i][1] + fmax(1, round((mesh->box[i][1] - body->centre[i] - grid->half_width) / size));
        all_cells *= counts[i][2];
        in_box *= counts[i][1] - counts[i][0];
    }
    /* Each wedge has `depth` layers of across^(dim - 1) cells. An axis leaves half of the wedges' cells. */
    const double wedges =
        (grid->halved_coordinate == NO_AXIS ? 2 : 1) * grid->dim * depth * pow(across, grid->dim - 1);
    if (!check_cell_count(ldexp(all_cells - in_box + wedges, grid->dim * mesh->refine), error))
        return fail_within(error, "%s", setup->name);
    for (int i = 0; i < grid->dim; i++) {
        grid->first[i] = (int)(scale * counts[i][0]);
        grid->last[i] = (int)(scale * counts[i][1]);
        grid->end[i] = (int)(scale * counts[i][2]);
    }
    grid->depth = (int)(scale * depth);
    return true;
}

bool wedge_grid_plan(WedgeGrid *grid, const Case *setup, Error *error)
{
    const MeshSection *mesh = &setup->mesh;
    const BodySection *body = setup->bodies;
    if (!mesh->box_dim || mesh->map || setup->body_count != 1 || !shape_is_given(&body->shape))
        return fail_input(error,
                          "%s: `mesh = wedges` takes a `box` with no `map`, and one body with a `shape`. %s",
                          setup->name, CURE);
    if (!case_check_dimension(setup, mesh->box_dim, error))
        return false;
    *grid = (WedgeGrid){.dim = mesh->box_dim, .halved_coordinate = NO_AXIS};
    if (mesh->axis != NO_AXIS && body->centre[1 - mesh->axis] == 0 && mesh->box[1 - mesh->axis][0] == 0)
        grid->halved_coordinate = 1 - mesh->axis;
    pose_make(grid->dim, body->centre, body->angle, grid->initial_pose);
    double radius = 0;
    return size_box(grid, setup, &radius, error) && count_cells(grid, setup, radius, error);
}

static bool check_clearance(const WedgeGrid *grid, const Case *setup, const double *pose, Error *error)
{
    for (int face = 0; face < 2 * grid->dim; face++) {
        const int i = face / 2;
        const double edge = setup->mesh.box[i][face % 2] - (face % 2 ? grid->half_width : -grid->half_width);
        if (face != 2 * grid->halved_coordinate &&
            (edge - pose[i]) / (edge - grid->initial_pose[i]) < MIN_COMPRESSION)
            return fail_as(error, FAILURE_WEDGE_LIMIT,
                           "with '%s' at %s, the wedges' box round it would meet the side '%s'. %s, which "
                           "lets a body come near a side",
                           setup->bodies->name, place_name(grid->dim, pose).text,
                           box_side_name(grid->dim, face), CURE);
    }
    return true;
}

/* Linear interpolation, in the form that is exact at both ends. */
static double lerp(double from, double to, double fraction)
{
    return (1 - fraction) * from + fraction * to;
}

/* The node's coordinate i relative to the box, from -1 to 1. */
static double box_coordinate(const WedgeGrid *grid, const WedgeNodeIndex *node_index, int i)
{
    const double fraction = (double)(node_index->line[i] - grid->first[i]) / (grid->last[i] - grid->first[i]);
    return lerp(i == grid->halved_coordinate ? 0 : -1, 1, fraction);
}

/* Coordinate i of a grid line. The box translates with the body, and the lines outside it stay evenly spaced
 * between the box and the container's sides. */
static double line_position(const WedgeGrid *grid, const double ends[2], double centre,
                            const WedgeNodeIndex *node_index, int i)
{
    const int line = node_index->line[i];
    if (line < grid->first[i])
        return lerp(ends[0], centre - grid->half_width, (double)line / grid->first[i]);
    if (line > grid->last[i])
        return lerp(centre + grid->half_width, ends[1],
                    (double)(line - grid->last[i]) / (grid->end[i] - grid->last[i]));
    return centre + grid->half_width * box_coordinate(grid, node_index, i);
}

/* The body at its current rotation. The demarcation points are the nodes of one Q2 element, whose faces are
 * the wedges' inner faces before the interface adjustment. */
typedef struct {
    int dim;
    const Shape *shape;
    double rotation[3][3];
    double demarcation_points[MOST_CELL_NODES][3]; /* relative to the body's centre */
    bool fitted;
    double half_widths[3]; /* set only if `fitted` */
} RotatedHull;

/* Moves a point, given relative to the body's centre, along its ray to the hull. */
static bool move_to_hull(const RotatedHull *hull, double point[3], Error *error)
{
    double local[3] = {0}, multiple = 0;
    for (int i = 0; i < 3; i++)
        vector_add(3, point[i], hull->rotation[i], local);
    const bool ok = shape_ray_intersection(hull->shape, hull->dim, local, &multiple, error);
    vector_scale(3, multiple, point);
    return ok;
}

/* Demarcation: finds where the rays through the box's corners and the middles of its sides meet the hull. */
static bool demarcate(RotatedHull *hull, Error *error)
{
    const int count = element_nodes(hull->dim);
    double nearest = INFINITY;
    for (int n = 0; n < count; n++) {
        lattice_point(hull->dim, 3, n, hull->demarcation_points[n]);
        if (n == count / 2)
            continue;
        if (!move_to_hull(hull, hull->demarcation_points[n], error))
            return false;
        nearest = fmin(nearest, vector_norm(3, hull->demarcation_points[n]));
    }
    for (int n = 0; n < count; n++)
        if (vector_norm(3, hull->demarcation_points[n]) > MAX_RAY_RATIO * nearest)
            vector_scale(3, MAX_RAY_RATIO * nearest / vector_norm(3, hull->demarcation_points[n]),
                         hull->demarcation_points[n]);
    return true;
}

/* The ray for `mesh = fitted`. Rays at equal angles are stretched by the body's half-widths, so that they
 * cluster where a slender hull is most curved. */
static void fitted_ray(const RotatedHull *hull, const double place[3], double ray[3])
{
    double local[3] = {0};
    for (int i = 0; i < 3; i++)
        vector_add(3, tan(M_PI / 4 * place[i]), hull->rotation[i], local);
    for (int i = 0; i < 3; i++)
        local[i] *= hull->half_widths[i];
    for (int i = 0; i < 3; i++)
        ray[i] = vector_dot(3, hull->rotation[i], local);
}

/* Mapping and interface adjustment. `node` arrives as the position on the box, and is moved towards the hull.
 * Every node of the column takes its fraction of the hull node's adjustment; otherwise a sharp body would
 * invert the first layer of cells. */
static bool map_into_wedge(const WedgeGrid *grid, const RotatedHull *hull, const double *centre,
                           const WedgeNodeIndex *node_index, double *node, Error *error)
{
    double place[3] = {0}, inner[3] = {0};
    for (int i = 0; i < grid->dim; i++)
        place[i] = box_coordinate(grid, node_index, i);
    Basis basis;
    element_basis(grid->dim, place, &basis);
    for (int n = 0; n < element_nodes(grid->dim); n++)
        vector_add(3, basis.value[n], hull->demarcation_points[n], inner);
    if (hull->fitted)
        fitted_ray(hull, place, inner);
    if (!move_to_hull(hull, inner, error))
        return false;
    const double even = (double)node_index->layer / grid->depth;
    const double fraction = hull->fitted ? even + GRADING * even * (1 - even) : even;
    for (int i = 0; i < grid->dim; i++)
        if (i != grid->halved_coordinate || node_index->line[i] > 0)
            node[i] = lerp(node[i], centre[i] + inner[i], fraction);
    return true;
}

bool wedge_grid_positions(const WedgeGrid *grid, const Case *setup, const double *pose, int count,
                          const WedgeNodeIndex *node_indices, double *nodes, Error *error)
{
    RotatedHull hull = {
        .dim = grid->dim, .shape = &setup->bodies->shape, .fitted = setup->method.mesh == MESH_FITTED};
    pose_rotation(grid->dim, pose, hull.rotation);
    bool ok = check_clearance(grid, setup, pose, error) && demarcate(&hull, error) &&
              (!hull.fitted || shape_half_widths(hull.shape, hull.dim, hull.half_widths, error));
    for (long n = 0; ok && n < count; n++) {
        double *node = nodes + n * grid->dim;
        for (int i = 0; i < grid->dim; i++)
            node[i] = line_position(grid, setup->mesh.box[i], pose[i], &node_indices[n], i);
        ok = !node_indices[n].layer || map_into_wedge(grid, &hull, pose, &node_indices[n], node, error);
    }
    return ok;
}
