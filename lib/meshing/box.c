/* Builds the box as a raw mesh on a uniform lattice of nodes, applies the map, and converts the result to
 * Q2. */
#include "meshing/box.h"

#include "base/vector.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"

double box_cell_count(const MeshSection *section, int axis)
{
    if (section->cells[axis])
        return section->cells[axis];
    return fmax(1, ceil((section->box[axis][1] - section->box[axis][0]) / section->size - 1e-6));
}

void box_label(Mesh *labels, int dim)
{
    for (int side = 0; side < 2 * dim; side++)
        sides_of_group(labels, box_side_name(dim, side), side + 1);
}

static void add_lattice_nodes(RawMesh *raw, const MeshSection *section, const int counts[3])
{
    const int total = (2 * counts[0] + 1) * (2 * counts[1] + 1) * (2 * counts[2] + 1);
    for (int n = 0; n < total; n++) {
        double x[3] = {0};
        for (int a = 0, rest = n; a < section->box_dim; rest /= 2 * counts[a++] + 1) {
            const double *ends = section->box[a];
            const int last = 2 * counts[a], i = rest % (last + 1);
            x[a] = i == last ? ends[1] : ends[0] + (ends[1] - ends[0]) * i / last;
        }
        raw_mesh_add_node(raw, 3, x);
    }
}

static void add_box_cell(RawMesh *raw, int dim, const int counts[3], int cell)
{
    const int at[3] = {cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1]};
    int node_ids[MOST_CELL_NODES] = {0}, face_node_ids[MOST_FACE_NODES] = {0};
    for (int n = 0; n < element_nodes(dim); n++)
        node_ids[n] =
            2 * at[0] + n % 3 +
            (2 * counts[0] + 1) * (2 * at[1] + n / 3 % 3 + (2 * counts[1] + 1) * (2 * at[2] + n / 9));
    raw_mesh_add_tensor_element(raw, dim, node_ids, -1);
    for (int face = 0; face < 2 * dim; face++) {
        if (at[face / 2] != (face % 2 ? counts[face / 2] - 1 : 0))
            continue;
        for (int i = 0; i < element_nodes(dim - 1); i++)
            face_node_ids[i] = node_ids[element_face_node(face, i)];
        raw_mesh_add_tensor_element(raw, dim - 1, face_node_ids, face);
    }
}

static bool apply_map(RawMesh *raw, const MeshSection *section, Error *error)
{
    for (int n = 0; n < raw->node_count && section->map; n++) {
        const RawNode unmapped = raw->nodes[n];
        if (!expression_at(section->map, section->box_dim, unmapped.x, 0, raw->nodes[n].x, error))
            return false;
    }
    return true;
}

/* A map that is steep within a cell, such as y^3 at 0, would invert the cell if its midside nodes followed
 * the map exactly. So each is moved parallel to its chord until it is between 0.35 and 0.65 of the way along.
 * A quadratic edge folds outside 0.25 to 0.75. */
static void limit_midside_nodes(RawMesh *raw, int dim, const int counts[3])
{
    for (int a = 0, stride = 1; a < dim; stride *= 2 * counts[a++] + 1)
        for (int n = 0; n < raw->node_count; n++) {
            if (n / stride % (2 * counts[a] + 1) % 2 == 0)
                continue;
            const double *before = raw->nodes[n - stride].x, *after = raw->nodes[n + stride].x;
            double *x = raw->nodes[n].x, chord[3], from_start[3];
            for (int i = 0; i < 3; i++) {
                chord[i] = after[i] - before[i];
                from_start[i] = x[i] - before[i];
            }
            const double fraction = vector_dot(3, from_start, chord) / vector_dot(3, chord, chord);
            if (fraction > 0 && fraction < 1 && fabs(fraction - 0.5) > 0.15)
                vector_add(3, fmin(fmax(fraction, 0.35), 0.65) - fraction, chord, x);
        }
}

bool box_mesh(const MeshSection *section, int refine, Mesh *mesh, Error *error)
{
    const int dim = section->box_dim;
    *mesh = (Mesh){0};
    double total = 1;
    for (int a = 0; a < dim; a++)
        total *= ldexp(box_cell_count(section, a), refine);
    if (!check_cell_count(total, error))
        return false;
    int counts[3] = {1, 1, 0};
    for (int a = 0; a < dim; a++)
        counts[a] = (int)ldexp(box_cell_count(section, a), refine);
    RawMesh raw = {0};
    box_label(&raw.labels, dim);
    add_lattice_nodes(&raw, section, counts);
    for (int cell = 0; cell < (int)total; cell++)
        add_box_cell(&raw, dim, counts, cell);
    bool ok = apply_map(&raw, section, error);
    if (ok && section->map)
        limit_midside_nodes(&raw, dim, counts);
    ok = ok && convert_to_q2(&raw, NULL, mesh, error);
    raw_mesh_free(&raw);
    return ok;
}
