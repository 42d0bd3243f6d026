/* Divides each wetted hull evenly between its corners, and grades the free surface's faces away from the
 * contact lines by equidistribution. */
#include "remap/boundary_spacing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/owned_mesh.h"

/* Distances from a contact line to a hull's corner, in face lengths. A rebuild puts a node on a corner
 * beyond CORNER_GETS_NODE, and otherwise lets one face span the corner. The next rebuild is due when a
 * corner with a node is nearer than CORNER_TOO_NEAR, or one without is further than CORNER_TOO_FAR. */
static const double CORNER_TOO_NEAR = 0.25, CORNER_GETS_NODE = 0.5, CORNER_TOO_FAR = 0.8;
/* A face of the free surface is longer than the hull's faces by this fraction of its distance from the
 * contact line. */
static const double GROWTH = 0.15;

void boundary_spacing_measure(const HullContactLines2d *contact_lines, const Domain *domain, double *spacing)
{
    const Mesh *mesh = &contact_lines->reference->mesh;
    const int bodies = contact_lines->reference->body_count;
    vector_zero(bodies + 1, spacing);
    for (const BoundaryChain *chain = contact_lines->chains;
         chain < contact_lines->chains + contact_lines->chain_count; chain++) {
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

static bool corner_needs_rebuild(const WettedArc *wetted, const double ends[2], double size)
{
    const double *arc_length = wetted->arc_length, last = arc_length[2L * wetted->chain->count];
    const bool has_corner_node = wetted->slide_limit[0] < last;
    const double margins[2] = {wetted->at_contact_line[0] * size, wetted->at_contact_line[1] * size};
    if (has_corner_node && (wetted->slide_limit[0] - ends[0] < CORNER_TOO_NEAR * margins[0] ||
                            ends[1] - wetted->slide_limit[1] < CORNER_TOO_NEAR * margins[1]))
        return true;
    const double from = ends[0] + CORNER_TOO_FAR * size, to = ends[1] - CORNER_TOO_FAR * size;
    if (!has_corner_node)
        return wetted_arc_next_corner(wetted, from) < to;
    return wetted_arc_next_corner(wetted, from) < wetted->slide_limit[0] - CORNER_TOO_NEAR * size ||
           wetted_arc_next_corner(wetted, wetted->slide_limit[1] + CORNER_TOO_NEAR * size) < to;
}

bool boundary_spacing_needs_rebuild(const HullContactLines2d *contact_lines, const Domain *domain,
                                    const Placement *placement, const double *spacing)
{
    bool needed = false;
    for (const WettedArc *wetted = contact_lines->wetted;
         wetted < contact_lines->wetted + contact_lines->wetted_count; wetted++) {
        double ends[2];
        Error unused;
        needed |= wetted_arc_ends(contact_lines->reference, wetted, domain, placement, ends, &unused) &&
                  corner_needs_rebuild(wetted, ends, spacing[wetted->body]);
    }
    return needed;
}

static int add_node(Mesh *mesh, const double point[2])
{
    mesh->nodes = RESIZE(double, mesh->nodes, 2L * (mesh->node_count + 1));
    vector_copy(2, point, mesh_node(mesh, mesh->node_count));
    return mesh->node_count++;
}

/* Adds a boundary face, as the lower face of a degenerate cell of zero height. */
static void add_face(Mesh *mesh, int side, const int nodes[3])
{
    mesh->cells = RESIZE(int, mesh->cells, 9L * (mesh->cell_count + 1));
    for (int n = 0; n < 9; n++)
        mesh->cells[9L * mesh->cell_count + n] = nodes[n % 3];
    mesh->faces = RESIZE(Face, mesh->faces, mesh->face_count + 1);
    mesh->faces[mesh->face_count++] = (Face){mesh->cell_count++, 2, side};
}

/* The arc lengths along an outline at which the new faces begin and end. */
typedef struct {
    int count;  /* the number of faces */
    double *at; /* [count + 1] */
} FaceBreaks;

static void append_break(FaceBreaks *breaks, double at)
{
    breaks->at = RESIZE(double, breaks->at, ++breaks->count + 1);
    breaks->at[breaks->count] = at;
}

/* Adds new faces between the chain's ends, and marks its old faces for removal with the side -1. The
 * outline is in the axes of `pose`. */
static void replace_faces(Mesh *mesh, const WettedArc *arc, const double *pose, const FaceBreaks *breaks)
{
    const BoundaryChain *chain = arc->chain;
    int nodes[3] = {0, 0, chain_end(chain, 0)};
    for (int k = 0; k < breaks->count; k++) {
        nodes[0] = nodes[2];
        for (int j = 1; j < 3; j++) {
            double local[2], world[2];
            if (j == 1)
                wetted_arc_middle(arc, breaks->at[k], breaks->at[k + 1], local);
            else
                outline_point(&arc->outline, breaks->at[k + 1], local);
            pose_to_world(2, pose, local, world);
            nodes[j] = j == 2 && k == breaks->count - 1 ? chain_end(chain, 1) : add_node(mesh, world);
        }
        add_face(mesh, chain->side, nodes);
    }
    for (int k = 0; k < chain->count; k++)
        mesh->faces[chain->faces[k]].side = -1;
}

/* Rounds to an even number of faces, at least 2, because quadrilateral meshing needs an even number. */
static int even_count(double wanted)
{
    return 2 * (int)fmax(1, round(wanted / 2));
}

static void divide_evenly(FaceBreaks *breaks, double to, double size)
{
    const double from = breaks->at[breaks->count];
    const int count = even_count((to - from) / size);
    for (int j = 1; j <= count; j++)
        append_break(breaks, from + (to - from) * j / count);
}

static void divide_wetted_arc(const WettedArc *wetted, const double ends[2], double size, FaceBreaks *breaks)
{
    double at = wetted_arc_next_corner(wetted, ends[0] + CORNER_GETS_NODE * size);
    while (at < ends[1] - CORNER_GETS_NODE * size) {
        divide_evenly(breaks, at, size);
        at = wetted_arc_next_corner(wetted, at + CORNER_TOO_NEAR * size);
    }
    divide_evenly(breaks, ends[1], size);
}

/* Chooses the breaks so that every face spans the same integral of ds / size(s). The size grows from
 * `end_size` at each end, up to `max_size`. */
static void divide_surface(double length, const double end_size[2], double max_size, FaceBreaks *breaks)
{
    const int samples = 16 * (int)ceil(length / fmin(end_size[0], end_size[1]));
    double *sums = NEW(double, samples + 1);
    const double step = length / samples;
    for (int k = 0; k < samples; k++) {
        const double s = (k + 0.5) * step;
        sums[k + 1] = sums[k] + step / fmin(max_size, fmin(end_size[0] + GROWTH * s,
                                                           end_size[1] + GROWTH * (length - s)));
    }
    const int count = even_count(sums[samples]);
    for (int j = 1, k = 0; j <= count; j++) {
        const double wanted = sums[samples] * j / count;
        while (k < samples - 1 && sums[k + 1] < wanted)
            k++;
        append_break(breaks, step * (k + (wanted - sums[k]) / (sums[k + 1] - sums[k])));
    }
    free(sums);
}

static void respace_surface(const ReferenceMesh *reference, const BoundaryChain *chain, const double *spacing,
                            Mesh *mesh)
{
    const double max_size = spacing[reference->body_count];
    double end_size[2], *points = NEW(double, 4 * chain->count + 2);
    for (int end = 0; end < 2; end++) {
        const int body = reference->roles[chain_end(chain, end)].body;
        end_size[end] = body == NO_BODY ? max_size : spacing[body];
    }
    for (long k = 0; k <= 2L * chain->count; k++)
        vector_copy(2, mesh_node(mesh, chain->nodes[k]), points + 2 * k);
    Outline outline;
    outline_through(&outline, chain->count, points);
    FaceBreaks breaks = {0, NEW(double, 1)};
    divide_surface(outline_length(&outline), end_size, max_size, &breaks);
    replace_faces(mesh, &(WettedArc){.chain = chain, .outline = outline}, (const double[POSE_SIZE]){0},
                  &breaks);
    outline_clear(&outline);
    free(breaks.at);
    free(points);
}

static bool respace_hull(const ReferenceMesh *reference, const WettedArc *wetted, const Domain *domain,
                         const Placement *placement, double size, Mesh *mesh, Error *error)
{
    double ends[2];
    if (!wetted_arc_ends(reference, wetted, domain, placement, ends, error))
        return false;
    FaceBreaks breaks = {0, COPY(double, ends, 1)};
    divide_wetted_arc(wetted, ends, size, &breaks);
    replace_faces(mesh, wetted, placement->poses + (long)wetted->body * POSE_SIZE, &breaks);
    free(breaks.at);
    return true;
}

bool boundary_spacing_redistribute(const HullContactLines2d *contact_lines, const Domain *domain,
                                   const Placement *placement, const double *spacing, const Mesh *distorted,
                                   Frame *boundary, Error *error)
{
    Mesh mesh = mesh_copy(distorted);
    bool ok = true;
    for (const WettedArc *wetted = contact_lines->wetted;
         ok && wetted < contact_lines->wetted + contact_lines->wetted_count; wetted++)
        ok = respace_hull(contact_lines->reference, wetted, domain, placement, spacing[wetted->body], &mesh,
                          error);
    for (const BoundaryChain *chain = contact_lines->chains;
         chain < contact_lines->chains + contact_lines->chain_count; chain++)
        if (domain->roles[chain->side].body == NO_BODY)
            respace_surface(contact_lines->reference, chain, spacing, &mesh);
    int kept = 0;
    for (int f = 0; f < mesh.face_count; f++)
        if (mesh.faces[f].side >= 0)
            mesh.faces[kept++] = mesh.faces[f];
    mesh.face_count = kept;
    mesh_store(&mesh, boundary);
    mesh_release(&mesh);
    return ok;
}
