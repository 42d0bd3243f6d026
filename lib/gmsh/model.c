#include "gmsh/model.h"

#include "base/memory.h"
#include "rawmesh/physical_groups.h"

#include <math.h>

Entity *model_entities(Gmsh *gmsh, int dim, int *count)
{
    int *pairs = NULL;
    size_t size = 0;
    GMSH(ModelGetEntities, &pairs, &size, dim);
    *count = (int)size / 2;
    return (Entity *)pairs;
}

int model_side(Gmsh *gmsh, Entity entity, RawMesh *raw)
{
    int *groups = NULL, side = -1;
    size_t count = 0;
    GMSH(ModelGetPhysicalGroupsForEntity, entity.dim, entity.tag, &groups, &count);
    for (size_t i = 0; i < count; i++) {
        char *name = NULL;
        GMSH(ModelGetPhysicalName, entity.dim, abs(groups[i]), &name);
        side = sides_merge(&raw->labels, side, sides_of_group(&raw->labels, name, abs(groups[i])));
    }
    return side;
}

int model_add_solid(Gmsh *gmsh, SolidPrimitive primitive, const double half[3])
{
    if (primitive == PRIMITIVE_CYLINDER)
        return GMSH_VALUE(ModelOccAddCylinder, 0, 0, -half[2], 0, 0, 2 * half[2], half[0], -1, 2 * M_PI);
    if (primitive == PRIMITIVE_BOX)
        return GMSH_VALUE(ModelOccAddBox, -half[0], -half[1], -half[2], 2 * half[0], 2 * half[1], 2 * half[2],
                          -1);
    const int tag = GMSH_VALUE(ModelOccAddSphere, 0, 0, 0, half[0], -1, -M_PI / 2, M_PI / 2, 2 * M_PI);
    /* Gmsh meshes a slender one well only if its poles are at its tips. */
    const int longest = half[0] > fmax(half[1], half[2]) ? 0 : half[1] > half[2] ? 1 : 2;
    if (longest < 2)
        GMSH(ModelOccRotate, (int[]){3, tag}, 2, 0, 0, 0, longest == 1, longest == 0, 0, M_PI / 2);
    if (half[1] != half[0] || half[2] != half[0])
        GMSH(ModelOccDilate, (int[]){3, tag}, 2, 0, 0, 0, 1, half[1] / half[0], half[2] / half[0]);
    return tag;
}

typedef struct {
    const SizeField *sizes;
    double factor;
} Scaled;

#if GMSH_SINCE(9)
static double size_at(int dim, int tag, double x, double y, double z, double otherwise, void *data)
{
#else
static double size_at(int dim, int tag, double x, double y, double z, void *data)
{
    const double otherwise = INFINITY;
#endif
    (void)dim;
    (void)tag;
    const Scaled *scaled = data;
    return fmin(otherwise, scaled->factor * size_field_at(scaled->sizes, (const double[]){x, y, z}));
}

void model_use_sizes(Gmsh *gmsh, const SizeField *sizes, double factor)
{
    static Scaled scaled;
    scaled = (Scaled){sizes, factor};
    GMSH(ModelMeshSetSizeCallback, size_at, &scaled);
}

void model_ignore_own_sizes(Gmsh *gmsh)
{
    GMSH(OptionSetNumber, "Mesh.MeshSizeFromPoints", 0);
    GMSH(OptionSetNumber, "Mesh.MeshSizeExtendFromBoundary", 0);
}

/* An entity's elements, in a block for each type. */
typedef struct {
    size_t count, *element_counts, **nodes;
    int *types;
} Blocks;

static Blocks blocks_of(Gmsh *gmsh, Entity entity)
{
    Blocks blocks = {0};
    size_t **elements = NULL, *node_counts = NULL, unused = 0;
    GMSH(ModelMeshGetElements, &blocks.types, &blocks.count, &elements, &blocks.element_counts, &unused,
         &blocks.nodes, &node_counts, &unused, entity.dim, entity.tag);
    return blocks;
}

Census model_census(Gmsh *gmsh, int dim)
{
    const Blocks blocks = blocks_of(gmsh, (Entity){dim, -1});
    Census census = {0};
    for (size_t b = 0; b < blocks.count; b++) {
        int node_count = 0;
        const ElementType *form = element_type_of_gmsh(blocks.types[b], &node_count);
        *(form == element_type_tensor(dim) ? &census.tensors : &census.others) +=
            (double)blocks.element_counts[b];
        census.split += (double)blocks.element_counts[b] * (form ? form->corner_count : 1 << dim);
    }
    return census;
}

int *model_take_nodes(Gmsh *gmsh, RawMesh *raw)
{
    size_t *tags = NULL, count = 0, unused = 0, largest = 0;
    double *x = NULL, *parameters = NULL;
    GMSH(ModelMeshGetNodes, &tags, &count, &x, &unused, &parameters, &unused, -1, -1, 0, 0);
    for (size_t n = 0; n < count; n++)
        largest = tags[n] > largest ? tags[n] : largest;
    int *spots = NEW(int, largest + 1);
    for (size_t n = 0; n < count; n++)
        spots[tags[n]] = raw_mesh_add_node(raw, 3, x + 3 * n);
    return spots;
}

bool model_take_elements(Gmsh *gmsh, Entity entity, const int *spots, int side, RawMesh *raw, Error *error)
{
    const Blocks blocks = blocks_of(gmsh, entity);
    for (size_t b = 0; b < blocks.count; b++) {
        int count = 0, links[MOST_CELL_NODES];
        const ElementType *form = element_type_of_gmsh(blocks.types[b], &count);
        if (!form)
            return fail_input(error, "Gmsh meshes it with pyramids, which cannot be split into hexahedra; "
                                     "recombine all of a volume's surfaces, or none");
        const size_t *nodes = blocks.nodes[b];
        for (size_t e = 0; e < blocks.element_counts[b]; e++) {
            for (int i = 0; i < count; i++)
                links[i] = spots[*nodes++];
            raw_mesh_add_element(raw, form, links, count, side);
        }
    }
    return true;
}
