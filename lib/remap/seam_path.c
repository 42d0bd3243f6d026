/* Finds the cheapest path by the Bellman-Ford algorithm, and smooths it by a local search at each point. */
#include "remap/seam_path.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/periodic_images.h"
#include "mesh/geometry.h"

enum { SMOOTHING_SWEEPS = 30 };

/* The sine of the greatest angle between a clear seam and the normal to the period, and its least distance
 * from a hull in that hull's radii. */
static const double MOST_TILT = 0.25, LEAST_CLEARANCE = 0.5;
/* In one sweep a point moves by at most this fraction of its distance from the boundary. */
static const double MOST_MOVE = 0.25;
/* A point keeps this fraction of its distance from the path's nearer end as its distance from the walls. */
static const double WALL_CLEARANCE = 0.7;

/* The chords between the consecutive nodes of a hull or of the walls, and a circle round them. */
typedef struct {
    int count;
    double (*chords)[2][2];
    double centre[2], radius;
} SeamObstacle;

typedef struct {
    const Domain *domain;
    SeamObstacle *list; /* [body_count + 1]: the hulls, and then the walls with the free surface */
    const double *home;
} SeamObstacles;

static void add_chord(SeamObstacle *obstacle, const double *from, const double *to)
{
    obstacle->chords = list_grow(obstacle->chords, obstacle->count, sizeof *obstacle->chords);
    vector_copy(2, from, obstacle->chords[obstacle->count][0]);
    vector_copy(2, to, obstacle->chords[obstacle->count++][1]);
}

static SeamObstacles obstacles_of(const Domain *domain, const Mesh *mesh, const double *home)
{
    const int bodies = domain->setup->body_count;
    const SeamObstacles all = {domain, NEW(SeamObstacle, bodies + 1), home};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        for (int k = 0; k < 2 && role->type != BOUNDARY_PERIODIC; k++)
            add_chord(&all.list[role->body == NO_BODY ? bodies : role->body],
                      mesh_node(mesh, mesh_face_node(mesh, face, k)),
                      mesh_node(mesh, mesh_face_node(mesh, face, k + 1)));
    }
    for (SeamObstacle *obstacle = all.list; obstacle <= all.list + bodies; obstacle++) {
        for (int k = 0; k < obstacle->count; k++)
            vector_add(2, 1.0 / obstacle->count, obstacle->chords[k][0], obstacle->centre);
        for (int k = 0; k < 2 * obstacle->count; k++)
            obstacle->radius =
                fmax(obstacle->radius, vector_distance(2, obstacle->chords[k / 2][k % 2], obstacle->centre));
    }
    return all;
}

static void obstacles_clear(SeamObstacles *all)
{
    for (int k = 0; k <= all->domain->setup->body_count; k++)
        free(all->list[k].chords);
    free(all->list);
}

static double chord_distance(const double *from, const double *to, const double x[2])
{
    const double chord[2] = {to[0] - from[0], to[1] - from[1]};
    double offset[2] = {x[0] - from[0], x[1] - from[1]};
    vector_add(2, -fmin(1, fmax(0, vector_dot(2, offset, chord) / vector_dot(2, chord, chord))), chord,
               offset);
    return vector_norm(2, offset);
}

/* The distance from x to the nearest image of the obstacle, or `most` if that is less. */
static double obstacle_distance(const Domain *domain, const SeamObstacle *obstacle, const double x[2],
                                double most)
{
    const double laps = periodic_laps(domain, x, obstacle->centre);
    for (int k = 0; k < 3; k++) {
        double image[2] = {x[0], x[1]};
        vector_add(2, laps + (k == 2 ? -1 : k), domain->periods[0], image);
        if (vector_distance(2, image, obstacle->centre) - obstacle->radius < most)
            for (int c = 0; c < obstacle->count; c++)
                most = fmin(most, chord_distance(obstacle->chords[c][0], obstacle->chords[c][1], image));
    }
    return most;
}

/* The least of d / R over the hulls. If `distance` is given, it is lowered to that hull's d. Hulls that are
 * further than FAR radii hardly matter, and count as that far. */
static double hull_clearance(const SeamObstacles *all, const double x[2], double *distance)
{
    static const double FAR = 4;
    double least = FAR;
    for (const SeamObstacle *hull = all->list; hull < all->list + all->domain->setup->body_count; hull++) {
        if (!hull->count)
            continue;
        const double d = obstacle_distance(all->domain, hull, x, least * hull->radius);
        least = d / hull->radius;
        if (distance)
            *distance = fmin(*distance, d);
    }
    return least;
}

static double wall_distance(const SeamObstacles *all, const double x[2])
{
    return obstacle_distance(all->domain, &all->list[all->domain->setup->body_count], x, INFINITY);
}

/* The integrand in the header. */
static double cost_density(const SeamObstacles *all, const double x[2])
{
    const double *period = all->domain->periods[0], clearance = hull_clearance(all, x, NULL);
    const double away = remainder(
        (vector_dot(2, x, period) - vector_dot(2, all->home, period)) / vector_dot(2, period, period), 1);
    return 1 + 1 / (clearance * clearance) + away * away;
}

bool seam_is_clear(const Domain *domain, const Mesh *mesh)
{
    SeamObstacles all = obstacles_of(domain, mesh, NULL);
    const double *period = domain->periods[0];
    bool clear = true;
    for (const Face *face = mesh->faces; clear && face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_PERIODIC)
            continue;
        const double *from = mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                     *to = mesh_node(mesh, mesh_face_node(mesh, face, 2));
        clear = fabs(vector_dot(2, to, period) - vector_dot(2, from, period)) <=
                    MOST_TILT * vector_distance(2, from, to) * vector_norm(2, period) &&
                hull_clearance(&all, mesh_face_middle(mesh, face), NULL) >= LEAST_CLEARANCE;
    }
    obstacles_clear(&all);
    return clear;
}

/* What the search knows of a master node. */
typedef struct {
    double density, cost;
    int from,
        to; /* the last step of the cheapest path to it, as two nodes of one cell; `from` is -1 at a start */
} SeamNode;

/* Tries the steps between neighbouring nodes of a cell, and returns whether any made a path cheaper. */
static bool relax_cell(const Domain *domain, const Mesh *mesh, const SeamAccess *access, int cell,
                       SeamNode *nodes)
{
    const int *own = mesh_cell(mesh, cell);
    bool improved = false;
    for (int a = 0; a < 9; a++) {
        const int start = domain->master[own[a]];
        for (int b = 0; b < 9 && isfinite(nodes[start].cost) && access[start] != SEAM_ENDS; b++) {
            const int end = domain->master[own[b]];
            if (abs(a % 3 - b % 3) > 1 || abs(a / 3 - b / 3) > 1 || access[end] == SEAM_AVOIDS ||
                nodes[end].cost <= nodes[start].cost)
                continue;
            const double cost =
                nodes[start].cost + vector_distance(2, mesh_node(mesh, own[a]), mesh_node(mesh, own[b])) *
                                        (nodes[start].density + nodes[end].density) / 2;
            if (cost < nodes[end].cost) {
                nodes[end] = (SeamNode){nodes[end].density, cost, own[a], own[b]};
                improved = true;
            }
        }
    }
    return improved;
}

/* Returns the end of the cheapest path, or -1. The cells are swept forward and backward in turn. */
static int search(const SeamObstacles *all, const Mesh *mesh, const SeamAccess *access, SeamNode *nodes)
{
    const Domain *domain = all->domain;
    for (int n = 0; n < mesh->node_count; n++) {
        const bool used = domain->master[n] == n && access[n] != SEAM_AVOIDS;
        nodes[n] = (SeamNode){used ? cost_density(all, mesh_node(mesh, n)) : INFINITY,
                              used && access[n] == SEAM_STARTS ? 0 : INFINITY, -1, n};
    }
    bool improved = true;
    for (int sweep = 0; improved; sweep++) {
        improved = false;
        for (int k = 0; k < mesh->cell_count; k++)
            improved |= relax_cell(domain, mesh, access, sweep % 2 ? mesh->cell_count - 1 - k : k, nodes);
    }
    int best = -1;
    for (int n = 0; n < mesh->node_count; n++)
        if (access[n] == SEAM_ENDS && nodes[n].cost < (best < 0 ? INFINITY : nodes[best].cost))
            best = n;
    return best;
}

static void trace_back(SeamPath *path, const Domain *domain, const Mesh *mesh, const SeamNode *nodes)
{
    path->count = 1;
    for (path->first = path->last; nodes[path->first].from >= 0; path->count++)
        path->first = domain->master[nodes[path->first].from];
    path->points = memory_new((size_t)path->count, sizeof *path->points);
    vector_copy(2, mesh_node(mesh, path->last), path->points[path->count - 1]);
    for (int k = path->count - 1, n = path->last; k > 0; k--, n = domain->master[nodes[n].from])
        for (int i = 0; i < 2; i++)
            path->points[k - 1][i] =
                path->points[k][i] + mesh_node(mesh, nodes[n].from)[i] - mesh_node(mesh, nodes[n].to)[i];
}

/* The cost of the two chords that join x to its neighbours. The density is taken at their middles. */
static double local_cost(const SeamObstacles *all, const double *before, const double x[2],
                         const double *after)
{
    return vector_distance(2, before, x) *
               cost_density(all, (double[]){(before[0] + x[0]) / 2, (before[1] + x[1]) / 2}) +
           vector_distance(2, x, after) *
               cost_density(all, (double[]){(after[0] + x[0]) / 2, (after[1] + x[1]) / 2});
}

/* Tries a step to either side, of the length that would make the path straight there. */
static void smooth_point(const SeamObstacles *all, SeamPath *path, int k)
{
    const double *before = path->points[k - 1], *after = path->points[k + 1];
    double *x = path->points[k], normal[2] = {before[1] - after[1], after[0] - before[0]};
    vector_scale(2, 1 / vector_norm(2, normal), normal);
    const double to_wall = wall_distance(all, x), start[2] = {x[0], x[1]};
    const double to_end =
        fmin(vector_distance(2, x, path->points[0]), vector_distance(2, x, path->points[path->count - 1]));
    double room = to_wall, least = local_cost(all, before, x, after);
    hull_clearance(all, x, &room);
    const double step =
        fmin(MOST_MOVE * room, fabs(vector_dot(2, before, normal) - vector_dot(2, x, normal)));
    for (int side = -1; side <= 1; side += 2) {
        const double trial[2] = {start[0] + side * step * normal[0], start[1] + side * step * normal[1]};
        const double cost = local_cost(all, before, trial, after);
        if (cost < least && wall_distance(all, trial) >= fmin(to_wall, WALL_CLEARANCE * to_end)) {
            least = cost;
            vector_copy(2, trial, x);
        }
    }
}

bool seam_path_find(SeamPath *path, const Domain *domain, const Mesh *mesh, const SeamAccess *access,
                    const double home[2])
{
    SeamObstacles all = obstacles_of(domain, mesh, home);
    SeamNode *nodes = NEW(SeamNode, mesh->node_count);
    *path = (SeamPath){.last = search(&all, mesh, access, nodes)};
    if (path->last >= 0)
        trace_back(path, domain, mesh, nodes);
    for (int sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++)
        for (int k = 1; k < path->count - 1; k++)
            smooth_point(&all, path, k);
    free(nodes);
    obstacles_clear(&all);
    return path->last >= 0;
}
