/* Follows the boundary's faces round its loops, and lays them out again from the new seam. The outer loop has
 * two chains of faces, the walls or the surface, each of which runs from one periodic side to the other. */
#include "remap/seam.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/periodic_images.h"
#include "fem/rigid.h"
#include "mesh/outline.h"
#include "mesh/owned_mesh.h"
#include "rawmesh/physical_groups.h"
#include "remap/seam_path.h"

#include <string.h>

/* The face of the reference cell whose nodes 0, 1 and 2 have the cell on their left. */
enum { FIRST_NODES_FACE = 2 };

typedef struct {
    int count;
    int *faces;        /* [count], in order */
    int periodic_side; /* the side that follows it */
    double span[2];    /* from its start to its end: the period, or minus that */
} SeamChain;

typedef struct {
    const Domain *domain;
    const Mesh *mesh;
    int *next;   /* [face_count]: the face that follows each, with the fluid on the left */
    bool *taken; /* [face_count] */
    SeamChain chains[2];
    SeamCut *cut;
} SeamJob;

static bool is_periodic(const SeamJob *job, int f)
{
    return domain_role(job->domain, &job->mesh->faces[f])->type == BOUNDARY_PERIODIC;
}

static const double *face_node(const SeamJob *job, int f, int index)
{
    return mesh_node(job->mesh, mesh_outward_node(job->mesh, &job->mesh->faces[f], index));
}

static int face_master(const SeamJob *job, int f, int index)
{
    return job->domain->master[mesh_outward_node(job->mesh, &job->mesh->faces[f], index)];
}

/* Fails if two faces start at one node, as they do at the foot of a thin wall. */
static bool link_boundary(SeamJob *job)
{
    const Mesh *mesh = job->mesh;
    int *starting = NEW(int, mesh->node_count);
    bool simple = true;
    for (int f = 0; f < mesh->face_count; f++) {
        int *own = &starting[mesh_outward_node(mesh, &mesh->faces[f], 0)];
        simple &= !*own;
        *own = f + 1;
    }
    for (int f = 0; f < mesh->face_count; f++)
        simple &= (job->next[f] = starting[mesh_outward_node(mesh, &mesh->faces[f], 2)] - 1) >= 0;
    free(starting);
    return simple;
}

/* Fails unless there are exactly two chains, which each span one period. */
static bool find_chains(SeamJob *job)
{
    int count = 0;
    for (int f = 0; f < job->mesh->face_count; f++) {
        job->taken[f] |= is_periodic(job, f);
        if (!is_periodic(job, f) || is_periodic(job, job->next[f]))
            continue;
        if (count == 2)
            return false;
        SeamChain *chain = &job->chains[count++];
        int e = job->next[f];
        for (; !is_periodic(job, e); e = job->next[e]) {
            APPEND(chain->faces, chain->count, e);
            job->taken[e] = true;
        }
        chain->periodic_side = job->mesh->faces[e].side;
        const double laps = periodic_laps(job->domain, face_node(job, f, 2), face_node(job, e, 0));
        vector_add(2, laps, job->domain->periods[0], chain->span);
        if (fabs(laps) != 1 || face_master(job, f, 2) != face_master(job, e, 0))
            return false;
    }
    return count == 2;
}

/* A seam may end between two faces of a chain, unless one is a hull's. The caller frees the result. */
static SeamAccess *find_access(const SeamJob *job)
{
    SeamAccess *access = NEW(SeamAccess, job->mesh->node_count);
    for (int f = 0; f < job->mesh->face_count; f++)
        for (int k = 0; k < 3 && !is_periodic(job, f); k++)
            access[face_master(job, f, k)] = SEAM_AVOIDS;
    for (int c = 0; c < 2; c++)
        for (int k = 0; k < job->chains[c].count; k++)
            access[face_master(job, job->chains[c].faces[k], 0)] = c ? SEAM_ENDS : SEAM_STARTS;
    for (int f = 0; f < job->mesh->face_count; f++)
        for (int k = 0; k < 3 && domain_role(job->domain, &job->mesh->faces[f])->body != NO_BODY; k++)
            access[face_master(job, f, k)] = SEAM_AVOIDS;
    return access;
}

/* Adds a face from `start` through `middle`, which ends at the next node to be added. */
static void add_face(Mesh *boundary, int side, const double *start, const double *middle,
                     const double shift[2])
{
    const int f = boundary->face_count++;
    boundary->cell_count++;
    boundary->faces[f] = (Face){f, FIRST_NODES_FACE, side};
    for (int k = 0; k < 3; k++)
        boundary->cells[9 * f + k] = boundary->node_count + k;
    for (int k = 0; k < 4; k++)
        boundary->nodes[2 * boundary->node_count + k] = (k < 2 ? start : middle)[k % 2] + shift[k % 2];
    boundary->node_count += 2;
}

static void close_loop(Mesh *boundary, int first_node)
{
    boundary->cells[9 * (boundary->face_count - 1) + 2] = first_node;
}

static void copy_face(const SeamJob *job, int f, double laps)
{
    const double *period = job->domain->periods[0];
    const int body = domain_role(job->domain, &job->mesh->faces[f])->body;
    add_face(&job->cut->boundary, job->mesh->faces[f].side, face_node(job, f, 0), face_node(job, f, 1),
             (double[]){laps * period[0], laps * period[1]});
    if (body != NO_BODY)
        job->cut->laps[body] = laps;
}

/* Adds the chain from its node `master`, whose image is to be at x, round to that node again. */
static void add_chain(const SeamJob *job, const SeamChain *chain, int master, const double x[2])
{
    int first = 0;
    while (face_master(job, chain->faces[first], 0) != master)
        first++;
    const double laps = periodic_laps(job->domain, face_node(job, chain->faces[first], 0), x),
                 turn = periodic_laps(job->domain, (double[2]){0}, chain->span);
    for (int k = first; k < first + chain->count; k++)
        copy_face(job, chain->faces[k % chain->count], laps + (k < chain->count ? 0 : turn));
}

static void add_seam(Mesh *boundary, const SeamPath *path, bool backward, int side, const double shift[2])
{
    for (int k = 0; k < path->count - 1; k++) {
        const double *from = path->points[backward ? path->count - 1 - k : k],
                     *to = path->points[backward ? path->count - 2 - k : k + 1];
        add_face(boundary, side, from, (double[]){(from[0] + to[0]) / 2, (from[1] + to[1]) / 2}, shift);
    }
}

/* The path is the side that the first chain starts from. */
static void add_outer_loop(const SeamJob *job, const SeamPath *path)
{
    const SeamChain *chains = job->chains;
    const double *end = path->points[path->count - 1];
    add_chain(job, &chains[0], path->first, path->points[0]);
    add_seam(&job->cut->boundary, path, false, chains[0].periodic_side, chains[0].span);
    add_chain(job, &chains[1], path->last,
              (double[]){end[0] + chains[0].span[0], end[1] + chains[0].span[1]});
    add_seam(&job->cut->boundary, path, true, chains[1].periodic_side, (double[2]){0});
    close_loop(&job->cut->boundary, 0);
}

/* The number of periods that take x into the outline, or NAN. */
static double laps_into(const Domain *domain, const Outline *outer, const double x[2])
{
    double least = INFINITY, most = -INFINITY;
    for (int n = 0; n < 2 * outer->count; n++) {
        least = fmin(least, periodic_laps(domain, x, outer->points[n]));
        most = fmax(most, periodic_laps(domain, x, outer->points[n]));
    }
    for (int k = 0; k <= (int)(most - least); k++) {
        double image[2] = {x[0], x[1]};
        vector_add(2, least + k, domain->periods[0], image);
        if (outline_contains(outer, image))
            return least + k;
    }
    return NAN;
}

static bool add_inner_loops(const SeamJob *job)
{
    Mesh *boundary = &job->cut->boundary;
    Outline outer;
    vector_copy(2, boundary->nodes, mesh_node(boundary, boundary->node_count));
    outline_through(&outer, boundary->face_count, boundary->nodes);
    bool ok = true;
    for (int f = 0; ok && f < job->mesh->face_count; f++) {
        if (job->taken[f])
            continue;
        const double laps = laps_into(job->domain, &outer, face_node(job, f, 0));
        const int first_node = boundary->node_count;
        for (int e = f; !job->taken[e]; e = job->next[e]) {
            job->taken[e] = true;
            copy_face(job, e, laps);
        }
        close_loop(boundary, first_node);
        ok = !isnan(laps);
    }
    outline_clear(&outer);
    return ok;
}

/* A box's first place for the seam is its side. Any other mesh's is taken to be where the seam now starts. */
static void find_home(const SeamJob *job, double home[2])
{
    const MeshSection *section = &job->domain->setup->mesh;
    vector_copy(2, face_node(job, job->chains[0].faces[0], 0), home);
    for (int i = 0; i < 2 && section->box_dim; i++)
        home[i] = section->box[i][job->chains[0].span[i] < 0];
}

static bool cut_along_new_seam(const SeamJob *job)
{
    double home[2];
    SeamPath path;
    SeamAccess *access = find_access(job);
    find_home(job, home);
    const bool found = seam_path_find(&path, job->domain, job->mesh, access, home);
    free(access);
    if (!found)
        return false;
    const double laps = periodic_laps(job->domain, path.points[path.count / 2], home);
    for (int k = 0; k < path.count; k++)
        vector_add(2, laps, job->domain->periods[0], path.points[k]);
    const long most = job->mesh->face_count + 2L * path.count;
    *job->cut = (SeamCut){.boundary = {.dim = 2,
                                       .axis = job->mesh->axis,
                                       .nodes = NEW(double, 4 * most + 2),
                                       .cells = NEW(int, 9 * most),
                                       .faces = NEW(Face, most)},
                          .laps = NEW(double, job->domain->setup->body_count)};
    sides_copy(&job->cut->boundary, job->mesh);
    add_outer_loop(job, &path);
    free(path.points);
    return add_inner_loops(job);
}

/* A line or a joint would be stretched by a period if its body moved to another image. */
bool seam_cut(SeamCut *cut, const Domain *domain, const Mesh *mesh)
{
    const Case *setup = domain->setup;
    *cut = (SeamCut){0};
    if (mesh->dim != 2 || domain->period_count != 1 || !setup->body_count || setup->line_count ||
        setup->joint_count || seam_is_clear(domain, mesh))
        return false;
    SeamJob job = {.domain = domain,
                   .mesh = mesh,
                   .next = NEW(int, mesh->face_count),
                   .taken = NEW(bool, mesh->face_count),
                   .cut = cut};
    const bool ok = link_boundary(&job) && find_chains(&job) && cut_along_new_seam(&job);
    free(job.chains[0].faces);
    free(job.chains[1].faces);
    free(job.next);
    free(job.taken);
    if (!ok)
        seam_cut_clear(cut);
    return ok;
}

void seam_cut_clear(SeamCut *cut)
{
    mesh_release(&cut->boundary);
    free(cut->laps);
    *cut = (SeamCut){0};
}

void seam_move_bodies(const SeamCut *cut, const Domain *domain, const Frame *frame, Frame *rebuilt)
{
    static const char *const poses[] = {FRAME_BODY_POSE, FRAME_MESH_POSE};
    const long count = domain->setup->body_count;
    double *travel = domain_put_reals(domain, rebuilt, FRAME_BODY_TRAVEL,
                                      domain_reals(domain, frame, FRAME_BODY_TRAVEL, NULL));
    for (long body = 0; body < count; body++)
        vector_add(2, -cut->laps[body], domain->periods[0], travel + 3 * body);
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++) {
        const ArraySpec *past = array_spec_of_past(array->name);
        const char *name = past ? past->name : array->name;
        if (array->type != ARRAY_REAL || (strcmp(name, poses[0]) != 0 && strcmp(name, poses[1]) != 0))
            continue;
        double *moved = frame_put_reals(rebuilt, array->name, array->extent, array->data);
        for (long k = 0; k < extent_count(array->extent) / POSE_SIZE; k++)
            vector_add(2, cut->laps[k % count], domain->periods[0], moved + k * POSE_SIZE);
    }
}
