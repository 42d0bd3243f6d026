/* Wraps the calls to Gmsh's C interface that several jobs share. */
#include "gmsh/model.h"

#include "base/memory.h"
#include "base/vector.h"
#include "rawmesh/physical_groups.h"

#include <math.h>

GmshEntity *model_entities(Gmsh *gmsh, int dim, int *count)
{
    int *pairs = NULL;
    size_t size = 0;
    GMSH(ModelGetEntities, &pairs, &size, dim);
    *count = (int)size / 2;
    return (GmshEntity *)pairs;
}

int model_side(Gmsh *gmsh, GmshEntity entity, RawMesh *raw)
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
    /* Gmsh meshes a slender ellipsoid well only if the sphere's poles are on the longest axis. */
    const int longest = half[0] > fmax(half[1], half[2]) ? 0 : half[1] > half[2] ? 1 : 2;
    if (longest < 2)
        GMSH(ModelOccRotate, (int[]){3, tag}, 2, 0, 0, 0, longest == 1, longest == 0, 0, M_PI / 2);
    if (half[1] != half[0] || half[2] != half[0])
        GMSH(ModelOccDilate, (int[]){3, tag}, 2, 0, 0, 0, 1, half[1] / half[0], half[2] / half[0]);
    return tag;
}

typedef struct {
    const SizeField *sizes;
    double factor, unit;
} ScaledSizeField;

#if GMSH_SINCE(9)
static double size_callback(int dim, int tag, double x, double y, double z, double otherwise, void *data)
{
#else
static double size_callback(int dim, int tag, double x, double y, double z, void *data)
{
    const double otherwise = INFINITY;
#endif
    (void)dim;
    (void)tag;
    const ScaledSizeField *scaled = data;
    const double place[3] = {scaled->unit * x, scaled->unit * y, scaled->unit * z};
    return fmin(otherwise, scaled->factor * size_field_at(scaled->sizes, place) / scaled->unit);
}

void model_use_sizes(Gmsh *gmsh, const SizeField *sizes, double factor)
{
    static ScaledSizeField scaled;
    scaled = (ScaledSizeField){sizes, factor, gmsh->unit};
    GMSH(ModelMeshSetSizeCallback, size_callback, &scaled);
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
} ElementBlocks;

static ElementBlocks element_blocks(Gmsh *gmsh, GmshEntity entity)
{
    ElementBlocks blocks = {0};
    size_t **elements = NULL, *node_counts = NULL, unused = 0;
    GMSH(ModelMeshGetElements, &blocks.types, &blocks.count, &elements, &blocks.element_counts, &unused,
         &blocks.nodes, &node_counts, &unused, entity.dim, entity.tag);
    return blocks;
}

ElementCounts model_count_elements(Gmsh *gmsh, int dim)
{
    const ElementBlocks blocks = element_blocks(gmsh, (GmshEntity){dim, -1});
    ElementCounts counts = {0};
    for (size_t b = 0; b < blocks.count; b++) {
        int node_count = 0;
        const ElementType *type = element_type_of_gmsh(blocks.types[b], &node_count);
        *(type == element_type_tensor(dim) ? &counts.tensor_elements : &counts.other_elements) +=
            (double)blocks.element_counts[b];
        counts.split += (double)blocks.element_counts[b] * (type ? type->corner_count : 1 << dim);
    }
    return counts;
}

int *model_read_nodes(Gmsh *gmsh, RawMesh *raw)
{
    size_t *tags = NULL, count = 0, unused = 0, largest = 0;
    double *x = NULL, *parameters = NULL;
    GMSH(ModelMeshGetNodes, &tags, &count, &x, &unused, &parameters, &unused, -1, -1, 0, 0);
    for (size_t n = 0; n < count; n++)
        largest = tags[n] > largest ? tags[n] : largest;
    int *node_ids = NEW(int, largest + 1);
    for (size_t n = 0; n < count; n++) {
        vector_scale(3, gmsh->unit, x + 3 * n);
        node_ids[tags[n]] = raw_mesh_add_node(raw, 3, x + 3 * n);
    }
    return node_ids;
}

bool model_read_elements(Gmsh *gmsh, GmshEntity entity, const int *node_ids, int side, RawMesh *raw,
                         Error *error)
{
    const ElementBlocks blocks = element_blocks(gmsh, entity);
    for (size_t b = 0; b < blocks.count; b++) {
        int count = 0, element_node_ids[MOST_CELL_NODES];
        const ElementType *type = element_type_of_gmsh(blocks.types[b], &count);
        if (!type)
            return fail_input(error, "Gmsh meshes it with pyramids, which cannot be split into hexahedra; "
                                     "recombine all of a volume's surfaces, or none");
        const size_t *nodes = blocks.nodes[b];
        for (size_t e = 0; e < blocks.element_counts[b]; e++) {
            for (int i = 0; i < count; i++)
                element_node_ids[i] = node_ids[*nodes++];
            raw_mesh_add_element(raw, type, element_node_ids, count, side);
            raw->elements[raw->element_count - 1].entity = entity.tag;
        }
    }
    return true;
}
