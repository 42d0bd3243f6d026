#include "remap/boundary_spacing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/owned_mesh.h"

/* In faces, from a waterline. A corner gets a node if it is further than PINNED, and else the waterline's
 * face is drawn across it. That lasts until it is nearer than CROWDED, or further than ADRIFT. */
static const double CROWDED = 0.25, PINNED = 0.5, ADRIFT = 0.8;
/* Along the surface, a face is longer than the hull's by this share of its distance from the waterline. */
static const double GROWTH = 0.15;

void boundary_spacing_measure(const HullContactLines2d *waterlines, const Domain *domain, double *spacing)
{
    const Mesh *mesh = &waterlines->layout->mesh;
    const int bodies = waterlines->layout->body_count;
    vector_zero(bodies + 1, spacing);
    for (const BoundaryChain *chain = waterlines->chains;
         chain < waterlines->chains + waterlines->chain_count; chain++) {
        const int body = domain->roles[chain->side].body;
        double longest = 0, sum = 0;
        for (long k = 0; k < chain->count; k++) {
            const double length = vector_distance(2, mesh_node(mesh, chain->nodes[2 * k]),
                                                  mesh_node(mesh, chain->nodes[2 * k + 2]));
            longest = fmax(longest, length);
            sum += length;
        }
        double *own = spacing + (body == NO_BODY ? bodies : body);
        *own = fmax(*own, body == NO_BODY ? longest : sum / chain->count);
    }
}

static bool corner_due(const WettedArc *wetted, const double ends[2], double size)
{
    const double *along = wetted->along, last = along[2L * wetted->chain->count];
    const bool pinned = wetted->hold[0] < last;
    const double margins[2] = {wetted->afloat[0] * size, wetted->afloat[1] * size};
    if (pinned && (wetted->hold[0] - ends[0] < CROWDED * margins[0] ||
                   ends[1] - wetted->hold[1] < CROWDED * margins[1]))
        return true;
    const double from = ends[0] + ADRIFT * size, to = ends[1] - ADRIFT * size;
    if (!pinned)
        return wetted_arc_next_corner(wetted, from) < to;
    return wetted_arc_next_corner(wetted, from) < wetted->hold[0] - CROWDED * size ||
           wetted_arc_next_corner(wetted, wetted->hold[1] + CROWDED * size) < to;
}

bool boundary_spacing_needs_rebuild(const HullContactLines2d *waterlines, const Domain *domain,
                                    const Placement *placement, const double *spacing)
{
    bool due = false;
    for (const WettedArc *wetted = waterlines->wetted; wetted < waterlines->wetted + waterlines->wetted_count;
         wetted++) {
        double ends[2];
        Error unused;
        due |= wetted_arc_ends(waterlines->layout, wetted, domain, placement, ends, &unused) &&
               corner_due(wetted, ends, spacing[wetted->body]);
    }
    return due;
}

static int add_node(Mesh *mesh, const double point[2])
{
    mesh->nodes = RESIZE(double, mesh->nodes, 2L * (mesh->node_count + 1));
    vector_copy(2, point, mesh_node(mesh, mesh->node_count));
    return mesh->node_count++;
}

/* As the lower face of a cell of no height. */
static void add_face(Mesh *mesh, int side, const int nodes[3])
{
    mesh->cells = RESIZE(int, mesh->cells, 9L * (mesh->cell_count + 1));
    for (int n = 0; n < 9; n++)
        mesh->cells[9L * mesh->cell_count + n] = nodes[n % 3];
    mesh->faces = RESIZE(Face, mesh->faces, mesh->face_count + 1);
    mesh->faces[mesh->face_count++] = (Face){mesh->cell_count++, 2, side};
}

/* The distances along an outline at which the new faces end. */
typedef struct {
    int count;  /* of faces */
    double *at; /* [count + 1] */
} Cuts;

static void cut(Cuts *cuts, double at)
{
    cuts->at = RESIZE(double, cuts->at, ++cuts->count + 1);
    cuts->at[cuts->count] = at;
}

/* Puts new faces between the chain's ends, and gives its own the side -1. The outline is in `pose`'s axes. */
static void lay_faces(Mesh *mesh, const WettedArc *run, const double *pose, const Cuts *cuts)
{
    const BoundaryChain *chain = run->chain;
    int nodes[3] = {0, 0, chain_end(chain, 0)};
    for (int k = 0; k < cuts->count; k++) {
        nodes[0] = nodes[2];
        for (int j = 1; j < 3; j++) {
            double local[2], world[2];
            if (j == 1)
                wetted_arc_middle(run, cuts->at[k], cuts->at[k + 1], local);
            else
                outline_point(&run->outline, cuts->at[k + 1], local);
            pose_to_world(2, pose, local, world);
            nodes[j] = j == 2 && k == cuts->count - 1 ? chain_end(chain, 1) : add_node(mesh, world);
        }
        add_face(mesh, chain->side, nodes);
    }
    for (int k = 0; k < chain->count; k++)
        mesh->faces[chain->faces[k]].side = -1;
}

/* The mesher takes faces in pairs. */
static int even_count(double wanted)
{
    return 2 * (int)fmax(1, round(wanted / 2));
}

static void cut_evenly(Cuts *cuts, double to, double size)
{
    const double from = cuts->at[cuts->count];
    const int count = even_count((to - from) / size);
    for (int j = 1; j <= count; j++)
        cut(cuts, from + (to - from) * j / count);
}

static void cut_hull(const WettedArc *wetted, const double ends[2], double size, Cuts *cuts)
{
    double at = wetted_arc_next_corner(wetted, ends[0] + PINNED * size);
    while (at < ends[1] - PINNED * size) {
        cut_evenly(cuts, at, size);
        at = wetted_arc_next_corner(wetted, at + CROWDED * size);
    }
    cut_evenly(cuts, ends[1], size);
}

/* So that each face spans the same integral of ds / size. `near` is the size at each end. */
static void cut_surface(double length, const double near[2], double far, Cuts *cuts)
{
    const int samples = 16 * (int)ceil(length / fmin(near[0], near[1]));
    double *sums = NEW(double, samples + 1);
    const double step = length / samples;
    for (int k = 0; k < samples; k++) {
        const double s = (k + 0.5) * step;
        sums[k + 1] = sums[k] + step / fmin(far, fmin(near[0] + GROWTH * s, near[1] + GROWTH * (length - s)));
    }
    const int count = even_count(sums[samples]);
    for (int j = 1, k = 0; j <= count; j++) {
        const double wanted = sums[samples] * j / count;
        while (k < samples - 1 && sums[k + 1] < wanted)
            k++;
        cut(cuts, step * (k + (wanted - sums[k]) / (sums[k + 1] - sums[k])));
    }
    free(sums);
}

static void respace_surface(const ReferenceMesh *layout, const BoundaryChain *chain, const double *spacing,
                            Mesh *mesh)
{
    const double far = spacing[layout->body_count];
    double near[2], *points = NEW(double, 4 * chain->count + 2);
    for (int end = 0; end < 2; end++) {
        const int body = layout->roles[chain_end(chain, end)].body;
        near[end] = body == NO_BODY ? far : spacing[body];
    }
    for (long k = 0; k <= 2L * chain->count; k++)
        vector_copy(2, mesh_node(mesh, chain->nodes[k]), points + 2 * k);
    Outline outline;
    outline_through(&outline, chain->count, points);
    Cuts cuts = {0, NEW(double, 1)};
    cut_surface(outline_length(&outline), near, far, &cuts);
    lay_faces(mesh, &(WettedArc){.chain = chain, .outline = outline}, (const double[POSE_SIZE]){0}, &cuts);
    outline_clear(&outline);
    free(cuts.at);
    free(points);
}

static bool respace_hull(const ReferenceMesh *layout, const WettedArc *wetted, const Domain *domain,
                         const Placement *placement, double size, Mesh *mesh, Error *error)
{
    double ends[2];
    if (!wetted_arc_ends(layout, wetted, domain, placement, ends, error))
        return false;
    Cuts cuts = {0, COPY(double, ends, 1)};
    cut_hull(wetted, ends, size, &cuts);
    lay_faces(mesh, wetted, placement->poses + (long)wetted->body * POSE_SIZE, &cuts);
    free(cuts.at);
    return true;
}

bool boundary_spacing_redistribute(const HullContactLines2d *waterlines, const Domain *domain,
                                   const Placement *placement, const double *spacing, const Mesh *worn,
                                   Frame *boundary, Error *error)
{
    Mesh mesh = mesh_copy(worn);
    bool ok = true;
    for (const WettedArc *wetted = waterlines->wetted;
         ok && wetted < waterlines->wetted + waterlines->wetted_count; wetted++)
        ok = respace_hull(waterlines->layout, wetted, domain, placement, spacing[wetted->body], &mesh, error);
    for (const BoundaryChain *chain = waterlines->chains;
         chain < waterlines->chains + waterlines->chain_count; chain++)
        if (domain->roles[chain->side].body == NO_BODY)
            respace_surface(waterlines->layout, chain, spacing, &mesh);
    int kept = 0;
    for (int f = 0; f < mesh.face_count; f++)
        if (mesh.faces[f].side >= 0)
            mesh.faces[kept++] = mesh.faces[f];
    mesh.face_count = kept;
    mesh_store(&mesh, boundary);
    mesh_release(&mesh);
    return ok;
}
