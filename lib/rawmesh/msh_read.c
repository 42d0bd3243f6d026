/* The whole file is read into memory and parsed one $Section at a time. Every count is checked against the
 * bytes that remain, so a damaged file cannot cause a huge allocation. A syntax error only sets the scanner's
 * `failed` flag, which is reported at the end of the section. */
#include "rawmesh/msh_read.h"

#include "base/list.h"
#include "base/path.h"
#include "base/text.h"
#include "rawmesh/node_sets.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/scanner.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LINE_SIZE = 512, MOST_GROUPS = 2000, MOST_ENTITY_GROUPS = 64 };
static const long MOST_BYTES = 4L << 30;

typedef struct {
    long dim, number;
    char name[LINE_SIZE];
} GroupName;

/* What the elements of one of the file's entities are given. */
typedef struct {
    int side;       /* or -1 */
    int entity;     /* its own tag, or that of the entity of which it is a partition */
    long partition; /* from 1; or 0 if the entity is no part of one, as an interface between two is not */
} EntityLabels;

typedef struct {
    Scanner in;
    RawMesh *raw;
    Error *error;
    bool is_version_4; /* the format is version 4.1, not 2 */
    GroupName *names;
    int name_count;
    NodeSets tags;     /* the nodes' tags, numbered as the raw mesh's nodes are */
    NodeSets entities; /* Gmsh's entities, by dimension and tag; in version 2, the physical groups */
    EntityLabels *entity_labels; /* [entity_count] */
    int entity_count;
    long partition_count;
} MshReader;

/* Encodes a dimension and a tag as three integers, for use as a key of NodeSets. A set ignores the order of
 * its members, so each of the three is given a range of values of its own. */
static void pair_key(long dim, long tag, int key[3])
{
    const unsigned long bits = (unsigned long)tag;
    key[0] = (int)((unsigned long)dim & 7);
    key[1] = 8 + (int)(bits & 0xfffffff);
    key[2] = (1 << 29) + (int)(bits >> 28 & 0xfffffff);
}

/* The side that stands for a physical group. */
static int group_side(MshReader *reader, long dim, long number)
{
    const char *name = "";
    number = labs(number);
    for (int i = 0; i < reader->name_count; i++)
        if (reader->names[i].dim == dim && reader->names[i].number == number)
            name = reader->names[i].name;
    reader->in.failed |= reader->raw->labels.side_count > 2 * MOST_GROUPS;
    return reader->in.failed ? -1 : sides_of_group(&reader->raw->labels, name, number);
}

static void add_entity(MshReader *reader, long dim, long tag, EntityLabels labels)
{
    int key[3];
    pair_key(dim, tag, key);
    if (node_sets_add(&reader->entities, key, 3) == reader->entity_count)
        APPEND(reader->entity_labels, reader->entity_count, labels);
}

/* An entity that the file has not declared has no side in version 4.1. In version 2 the tag is that of a
 * physical group. */
static EntityLabels labels_of_entity(MshReader *reader, long dim, long tag)
{
    int key[3];
    pair_key(dim, tag, key);
    if (node_sets_find(&reader->entities, key, 3) < 0)
        add_entity(reader, dim, tag,
                   (EntityLabels){reader->is_version_4 ? -1 : group_side(reader, dim, tag), (int)tag, 0});
    return reader->entity_labels[node_sets_find(&reader->entities, key, 3)];
}

/* Reads a count, which is written as text even in a binary file. */
static long text_count(Scanner *in)
{
    const bool binary = in->binary;
    in->binary = false;
    const long count = scan_bounded(in, scan_int(in));
    in->binary = binary;
    scan_newline(in);
    return count;
}

static bool read_names(MshReader *reader)
{
    const long count = text_count(&reader->in);
    if (count + reader->name_count > MOST_GROUPS)
        return fail_input(reader->error, "it has %ld physical names, and the limit is %d; join some groups",
                          count, MOST_GROUPS);
    char line[LINE_SIZE];
    for (long i = 0; i < count && scan_line(&reader->in, line, sizeof line); i++) {
        char *rest = NULL;
        GroupName group = {.dim = strtol(line, &rest, 10)};
        group.number = strtol(rest, &rest, 10);
        rest += strspn(rest, " \t");
        rest += *rest == '"';
        for (int c = 0; rest[c] && rest[c] != '"'; c++)
            group.name[c] = rest[c];
        APPEND(reader->names, reader->name_count, group);
    }
    return true;
}

/* Reads the rest of an entity's record: its bounding box, physical groups and bounding entities. Returns the
 * side that has those groups, or -1. */
static int read_entity_groups(MshReader *reader, int dim)
{
    Scanner *in = &reader->in;
    for (int i = 0; i < (dim ? 6 : 3); i++)
        scan_real(in);
    int side = -1;
    const long groups = scan_size(in);
    in->failed |= groups > MOST_ENTITY_GROUPS;
    for (long i = scan_bounded(in, groups); i > 0; i--)
        side = sides_merge(&reader->raw->labels, side, group_side(reader, dim, scan_int(in)));
    for (long i = dim ? scan_bounded(in, scan_size(in)) : 0; i > 0; i--)
        scan_int(in);
    return side;
}

static void read_entities(MshReader *reader)
{
    long counts[4];
    for (int dim = 0; dim < 4; dim++)
        counts[dim] = scan_bounded(&reader->in, scan_size(&reader->in));
    for (int dim = 0; dim < 4; dim++)
        for (long i = 0; i < counts[dim] && !reader->in.failed; i++) {
            const long tag = scan_int(&reader->in);
            add_entity(reader, dim, tag, (EntityLabels){read_entity_groups(reader, dim), (int)tag, 0});
        }
}

/* Reads one record of $PartitionedEntities. An interface
 * between partitions has a parent of a higher dimension, and is in no group, although Gmsh lists the
 * parent's. */
static void read_partitioned_entity(MshReader *reader, int dim)
{
    Scanner *in = &reader->in;
    const long tag = scan_int(in), parent_dim = scan_int(in), parent = scan_int(in);
    long partition = 0;
    for (long i = scan_bounded(in, scan_size(in)); i > 0; i--)
        partition = scan_int(in);
    const int side = read_entity_groups(reader, dim);
    add_entity(reader, dim, tag,
               parent_dim == dim ? (EntityLabels){side, (int)parent, partition}
                                 : (EntityLabels){-1, (int)parent, 0});
}

static void read_partitioned_entities(MshReader *reader)
{
    Scanner *in = &reader->in;
    reader->partition_count = scan_size(in);
    for (long i = 2 * scan_bounded(in, scan_size(in)); i > 0; i--)
        scan_int(in);
    long counts[4];
    for (int dim = 0; dim < 4; dim++)
        counts[dim] = scan_bounded(in, scan_size(in));
    for (int dim = 0; dim < 4; dim++)
        for (long i = 0; i < counts[dim] && !in->failed; i++)
            read_partitioned_entity(reader, dim);
}

/* Reads the next node's tag. A repeated tag is an error. */
static void read_node_tag(MshReader *reader)
{
    int key[3];
    pair_key(0, reader->is_version_4 ? scan_size(&reader->in) : scan_int(&reader->in), key);
    const int known = reader->tags.count;
    reader->in.failed |= known > INT_MAX / 8 || node_sets_add(&reader->tags, key, 3) != known;
}

/* Reads a node's position, and skips the `parameters` parametric coordinates that follow it. */
static void read_node_position(MshReader *reader, long parameters)
{
    double x[3];
    for (int i = 0; i < 3; i++)
        x[i] = scan_real(&reader->in);
    for (long i = 0; i < parameters && i < 3; i++)
        scan_real(&reader->in);
    raw_mesh_add_node(reader->raw, 3, x);
}

/* Reads the header of a version 4.1 section, and returns its count of blocks. */
static long read_block_count(Scanner *in)
{
    const long blocks = scan_bounded(in, scan_size(in));
    for (int i = 0; i < 3; i++)
        scan_size(in);
    return blocks;
}

static void read_nodes(MshReader *reader)
{
    Scanner *in = &reader->in;
    for (long i = reader->is_version_4 ? 0 : text_count(in); i > 0 && !in->failed; i--) {
        read_node_tag(reader);
        read_node_position(reader, 0);
    }
    for (long block = reader->is_version_4 ? read_block_count(in) : 0; block > 0 && !in->failed; block--) {
        const long dim = scan_int(in);
        scan_int(in);
        const long parametric = scan_int(in), count = scan_bounded(in, scan_size(in));
        for (long i = 0; i < count && !in->failed; i++)
            read_node_tag(reader);
        for (long i = 0; i < count && !in->failed; i++)
            read_node_position(reader, parametric ? dim : 0);
    }
}

/* Reads an element's nodes. `owner` is the tag of its entity, or in version 2 of its physical group, in which
 * case `entity` is the former. */
static bool read_element(MshReader *reader, long gmsh_type, long owner, long entity)
{
    int count = 0, nodes[MOST_CELL_NODES];
    const ElementType *type = element_type_of_gmsh(gmsh_type, &count);
    if (reader->in.failed)
        return true;
    if (!type)
        return fail_input(
            reader->error,
            "it has elements of Gmsh's type %ld, which is a pyramid or beyond second order; mesh "
            "it with -order 2, and without pyramids",
            gmsh_type);
    for (int i = 0; i < count; i++) {
        const long tag = reader->is_version_4 ? scan_size(&reader->in) : scan_int(&reader->in);
        int key[3];
        pair_key(0, tag, key);
        nodes[i] = node_sets_find(&reader->tags, key, 3);
        if (nodes[i] < 0 && !reader->in.failed)
            return fail_input(reader->error,
                              "an element names node %ld, which the file does not define; save it again",
                              tag);
    }
    const EntityLabels labels = labels_of_entity(reader, type->dim, owner);
    raw_mesh_add_element(reader->raw, type, nodes, count, labels.side);
    reader->raw->elements[reader->raw->element_count - 1].entity =
        reader->is_version_4 ? labels.entity : (int)entity;
    /* This check only bounds the memory, since many elements are faces or repeats. The conversion to Q2
     * applies the limit to the true count of cells. */
    return check_cell_count(reader->raw->element_count / 8.0, reader->error);
}

/* In a binary file of version 2, one header gives the type and the count of tags for a batch of elements. An
 * element's first tag is its physical group, and its second is its entity. */
static bool read_elements_v2(MshReader *reader)
{
    Scanner *in = &reader->in;
    long gmsh_type = 0, tags = 0, batch_left = 0;
    for (long left = text_count(in); left > 0 && !in->failed; left--, batch_left--) {
        if (in->binary && batch_left <= 0) {
            gmsh_type = scan_int(in);
            batch_left = scan_int(in);
            tags = scan_bounded(in, scan_int(in));
        }
        scan_int(in);
        if (!in->binary) {
            gmsh_type = scan_int(in);
            tags = scan_bounded(in, scan_int(in));
        }
        const long group = tags ? scan_int(in) : 0, entity = tags > 1 ? scan_int(in) : 0;
        for (long i = 2; i < tags; i++)
            scan_int(in);
        if (!read_element(reader, gmsh_type, group, entity))
            return false;
    }
    return true;
}

/* A file that holds one partition of several is recognised by its elements of the highest dimension, since
 * newer versions of Gmsh list every partition's entities in it. */
static bool read_elements_v4(MshReader *reader)
{
    Scanner *in = &reader->in;
    long highest_dim = -1, first_partition = 0;
    bool single = false;
    for (long block = read_block_count(in); block > 0 && !in->failed; block--) {
        const long dim = scan_int(in), entity = scan_int(in), gmsh_type = scan_int(in);
        const long partition = labels_of_entity(reader, dim, entity).partition;
        if (partition && dim > highest_dim) {
            highest_dim = dim;
            first_partition = partition;
            single = true;
        }
        single &= !partition || dim < highest_dim || partition == first_partition;
        for (long i = scan_bounded(in, scan_size(in)); i > 0 && !in->failed; i--) {
            scan_size(in);
            if (!read_element(reader, gmsh_type, entity, entity))
                return false;
        }
    }
    return in->failed || reader->partition_count < 2 || !single ||
           fail_input(reader->error,
                      "it holds only one of the mesh's %ld partitions; save them in one file, "
                      "without -part_split or Mesh.PartitionSplitMeshFiles",
                      reader->partition_count);
}

static bool read_format(MshReader *reader)
{
    Scanner *in = &reader->in;
    const double version = scan_real(in);
    const long binary = scan_int(in), size = scan_int(in);
    reader->is_version_4 = fabs(version - 4.1) < 1e-6;
    if (!in->failed && !reader->is_version_4 && floor(version) != 2)
        return fail_input(reader->error, "it is in version %g of Gmsh's format; save it with -format msh41",
                          version);
    scan_newline(in);
    in->failed |= size != 4 && size != 8;
    in->size_bytes = (int)size;
    in->binary = binary != 0;
    in->swapped = in->binary && scan_int(in) != 1;
    return true;
}

static bool read_section(MshReader *reader, const char *name)
{
    if (strcmp(name, "MeshFormat") == 0)
        return read_format(reader);
    if (strcmp(name, "PhysicalNames") == 0)
        return read_names(reader);
    if (strcmp(name, "Elements") == 0)
        return reader->is_version_4 ? read_elements_v4(reader) : read_elements_v2(reader);
    if (strcmp(name, "PartitionedEntities") == 0 && reader->is_version_4)
        read_partitioned_entities(reader);
    if (strcmp(name, "ParametricNodes") == 0)
        return fail_input(reader->error, "it has a section $%s; save it with -format msh41", name);
    if (strcmp(name, "Entities") == 0 && reader->is_version_4)
        read_entities(reader);
    if (strcmp(name, "Nodes") == 0)
        read_nodes(reader);
    return true;
}

static bool read_sections(MshReader *reader)
{
    Scanner *in = &reader->in;
    char line[LINE_SIZE], closing[LINE_SIZE + 4];
    in->at += strncmp(in->at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    if (!scan_line(in, line, sizeof line) ||
        (strcmp(line, "$MeshFormat") != 0 && strcmp(line, "$Comments") != 0))
        return fail_input(reader->error, "it is not a Gmsh mesh, as it does not begin with $MeshFormat; save "
                                         "one with gmsh -2 -format msh41, or name a script NAME.geo");
    do {
        if (line[0] != '$')
            continue;
        if (!read_section(reader, line + 1))
            return false;
        snprintf(closing, sizeof closing, "$End%s", line + 1);
        if (!in->failed)
            scan_past(in, closing);
        if (in->failed)
            return fail_input(reader->error,
                              "it is cut short or damaged in %.40s, near byte %ld; save it again", line,
                              (long)(in->at - in->start));
    } while (scan_line(in, line, sizeof line));
    return true;
}

/* Version 2 writes 0 both for group 0 and for no group. Gmsh saves elements that are in no group only when it
 * leaves out all the groups, so 0 is a group if any element has another. */
static bool drop_ungrouped(const MshReader *reader)
{
    RawMesh *raw = reader->raw;
    bool labelled = reader->is_version_4;
    for (int e = 0; e < raw->element_count && !labelled; e++)
        labelled = !mesh_side_has_label(&raw->labels, raw->elements[e].side, "0");
    for (int e = 0; e < raw->element_count && !labelled; e++)
        raw->elements[e].side = -1;
    if (reader->name_count && raw->element_count && !labelled)
        return fail_input(reader->error, "it has physical names but no element in any group, which is what "
                                         "-save_all does to format 2; save it without -save_all, or with "
                                         "-format msh41");
    raw_mesh_drop_ungrouped(raw);
    return true;
}

/* Reads the whole input. Stops early if there is no $ in the first 256 bytes, since such an input is not a
 * mesh and may never end. */
static bool read_bytes(const char *path, Text *bytes, Error *error)
{
    FILE *file = path_is_standard(path) ? stdin : fopen(path, "rbe");
    if (!file)
        return fail_input(error, "cannot open it: %s", strerror(errno));
    do {
        bytes->capacity = 2 * bytes->capacity + 65536;
        bytes->data = RESIZE(char, bytes->data, bytes->capacity + 1);
        bytes->length += fread(bytes->data + bytes->length, 1, bytes->capacity - bytes->length, file);
        bytes->data[bytes->length] = 0;
    } while (bytes->length == bytes->capacity && (long)bytes->length < MOST_BYTES &&
             memchr(bytes->data, '$', 256));
    const int failure = ferror(file) ? errno : 0;
    if (file != stdin)
        fclose(file);
    if ((long)bytes->length >= MOST_BYTES)
        return fail_input(error, "it is beyond the limit of 4 GiB; use a coarser mesh");
    return !failure || fail_input(error, "cannot read it: %s", strerror(failure));
}

bool msh_read(const char *path, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){0};
    Text bytes = {0};
    MshReader reader = {.raw = raw, .error = error};
    bool ok = read_bytes(path, &bytes, error);
    if (ok)
        reader.in = (Scanner){.start = bytes.data, .at = bytes.data, .end = bytes.data + bytes.length};
    ok = ok && read_sections(&reader) && drop_ungrouped(&reader);
    node_sets_free(&reader.tags);
    node_sets_free(&reader.entities);
    free(reader.entity_labels);
    free(reader.names);
    free(bytes.data);
    return ok;
}
