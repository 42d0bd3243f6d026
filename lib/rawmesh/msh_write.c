/* Each labelled side becomes one of Gmsh's entities, which belongs to the physical groups that the side's
 * labels name. All the cells form one more entity, in a group named "fluid". */
#include "rawmesh/msh_write.h"

#include "base/vector.h"
#include "mesh/geometry.h"
#include "rawmesh/element_type.h"
#include "rawmesh/physical_groups.h"

/* Gmsh's numbers for the complete quadratic line, quadrangle and hexahedron, indexed by dimension. */
static const int GMSH_TYPES[] = {0, 8, 10, 12};

/* Whether this is the first membership that names its group, so that each name is written once. */
static bool is_first_named(const Membership *members, int index)
{
    for (int i = 0; i < index; i++)
        if (members[i].name && members[i].number == members[index].number)
            return false;
    return members[index].name != NULL;
}

static void write_names(FILE *file, int dim, const Membership *members, int count, int fluid_group)
{
    int named = 0;
    for (int i = 0; i < count; i++)
        named += is_first_named(members, i);
    fprintf(file, "$PhysicalNames\n%d\n", named + 1);
    for (int i = 0; i < count; i++)
        if (is_first_named(members, i))
            fprintf(file, "%d %d \"%s\"\n", dim - 1, members[i].number, members[i].name);
    fprintf(file, "%d %d \"fluid\"\n$EndPhysicalNames\n", dim, fluid_group);
}

static int group_count(const Membership *members, int count, int side)
{
    int groups = 0;
    for (int i = 0; i < count; i++)
        groups += members[i].side == side;
    return groups;
}

static void write_entity_start(FILE *file, int tag, const double low[3], const double high[3])
{
    fprintf(file, "%d %.17g %.17g %.17g %.17g %.17g %.17g", tag, low[0], low[1], low[2], high[0], high[1],
            high[2]);
}

/* Writes an entity for each side that has a label, and one for the fluid. Returns how many sides have
 * labels. */
static int write_entities(FILE *file, const Mesh *mesh, const Membership *members, int count, int fluid_group)
{
    double low[3], high[3];
    mesh_bounds(mesh, low, high);
    int labelled = 0;
    for (int side = 0; side < mesh->side_count; side++)
        labelled += group_count(members, count, side) > 0;
    fprintf(file, mesh->dim == 2 ? "$Entities\n0 %d 1 0\n" : "$Entities\n0 0 %d 1\n", labelled);
    for (int i = 0; i < count;) {
        const int groups = group_count(members, count, members[i].side);
        write_entity_start(file, members[i].side + 1, low, high);
        fprintf(file, " %d", groups);
        for (int g = 0; g < groups; g++)
            fprintf(file, " %d", members[i++].number);
        fputs(" 0\n", file);
    }
    write_entity_start(file, 1, low, high);
    fprintf(file, " 1 %d 0\n$EndEntities\n", fluid_group);
    return labelled;
}

static void write_nodes(FILE *file, const Mesh *mesh)
{
    const int count = mesh->node_count;
    fprintf(file, "$Nodes\n1 %d 1 %d\n%d 1 0 %d\n", count, count, mesh->dim, count);
    for (int n = 0; n < count; n++)
        fprintf(file, "%d\n", n + 1);
    for (int n = 0; n < count; n++) {
        double x[3];
        vector_pad(mesh->dim, mesh_node(mesh, n), x);
        fprintf(file, "%.17g %.17g %.17g\n", x[0], x[1], x[2]);
    }
    fputs("$EndNodes\n", file);
}

static int face_count(const Mesh *mesh, int side)
{
    int count = 0;
    for (int f = 0; f < mesh->face_count; f++)
        count += mesh->faces[f].side == side;
    return count;
}

/* The face's nodes are ordered so that its normal points out of the fluid. */
static void write_face(FILE *file, const Mesh *mesh, const Face *face, int tag)
{
    fprintf(file, "%d", tag);
    for (int i = 0; i < element_nodes(mesh->dim - 1); i++)
        fprintf(file, " %d", mesh_outward_node(mesh, face, element_node_from_gmsh(mesh->dim - 1, i)) + 1);
    fputc('\n', file);
}

static void write_elements(FILE *file, const Mesh *mesh, const Membership *members, int count, int labelled)
{
    int total = mesh->cell_count, tag = mesh->cell_count;
    for (int side = 0; side < mesh->side_count; side++)
        total += group_count(members, count, side) ? face_count(mesh, side) : 0;
    fprintf(file, "$Elements\n%d %d 1 %d\n", labelled + 1, total, total);
    for (int side = 0; side < mesh->side_count; side++) {
        if (!group_count(members, count, side))
            continue;
        fprintf(file, "%d %d %d %d\n", mesh->dim - 1, side + 1, GMSH_TYPES[mesh->dim - 1],
                face_count(mesh, side));
        for (int f = 0; f < mesh->face_count; f++)
            if (mesh->faces[f].side == side)
                write_face(file, mesh, &mesh->faces[f], ++tag);
    }
    fprintf(file, "%d 1 %d %d\n", mesh->dim, GMSH_TYPES[mesh->dim], mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        fprintf(file, "%d", cell + 1);
        for (int i = 0; i < element_nodes(mesh->dim); i++)
            fprintf(file, " %d", mesh_cell(mesh, cell)[element_node_from_gmsh(mesh->dim, i)] + 1);
        fputc('\n', file);
    }
    fputs("$EndElements\n", file);
}

void msh_write(FILE *file, const Mesh *mesh)
{
    int count = 0, fluid_group = 1;
    Membership *members = sides_memberships(mesh, &count);
    for (int i = 0; i < count; i++)
        fluid_group = members[i].number >= fluid_group ? members[i].number + 1 : fluid_group;
    fputs("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n", file);
    write_names(file, mesh->dim, members, count, fluid_group);
    const int labelled = write_entities(file, mesh, members, count, fluid_group);
    write_nodes(file, mesh);
    write_elements(file, mesh, members, count, labelled);
    sides_free_memberships(members, count);
}
