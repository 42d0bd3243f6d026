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

typedef struct {
    Scanner in;
    RawMesh *raw;
    Error *error;
    bool modern; /* version 4.1 */
    GroupName *names;
    int name_count;
    NodeSets tags;     /* of the nodes, numbered as the sketch's spots */
    NodeSets entities; /* by dimension and tag; in version 2 the groups stand in for them */
    int *entity_sides;
    int entity_count;
} Reader;

/* A dimension and a tag as a NodeSet. That has no order, so each member gets a range of its own. */
static void pair_key(long dim, long tag, int key[3])
{
    const unsigned long bits = (unsigned long)tag;
    key[0] = (int)((unsigned long)dim & 7);
    key[1] = 8 + (int)(bits & 0xfffffff);
    key[2] = (1 << 29) + (int)(bits >> 28 & 0xfffffff);
}

static int group_side(Reader *reader, long dim, long number)
{
    const char *name = "";
    number = labs(number);
    for (int i = 0; i < reader->name_count; i++)
        if (reader->names[i].dim == dim && reader->names[i].number == number)
            name = reader->names[i].name;
    reader->in.failed |= reader->raw->labels.side_count > 2 * MOST_GROUPS;
    return number && !reader->in.failed ? sides_of_group(&reader->raw->labels, name, number) : -1;
}

static void add_entity(Reader *reader, long dim, long tag, int side)
{
    int key[3];
    pair_key(dim, tag, key);
    if (node_sets_add(&reader->entities, key, 3) == reader->entity_count)
        APPEND(reader->entity_sides, reader->entity_count, side);
}

static int entity_side(Reader *reader, long dim, long tag)
{
    int key[3];
    pair_key(dim, tag, key);
    if (node_sets_find(&reader->entities, key, 3) < 0)
        add_entity(reader, dim, tag, reader->modern ? -1 : group_side(reader, dim, tag));
    return reader->entity_sides[node_sets_find(&reader->entities, key, 3)];
}

/* A count that is text even in a binary file. */
static long text_count(Scanner *in)
{
    const bool binary = in->binary;
    in->binary = false;
    const long count = scan_bounded(in, scan_int(in));
    in->binary = binary;
    scan_newline(in);
    return count;
}

static bool read_names(Reader *reader)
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

static void read_entity(Reader *reader, int dim)
{
    Scanner *in = &reader->in;
    const long tag = scan_int(in);
    for (int i = 0; i < (dim ? 6 : 3); i++)
        scan_real(in);
    int side = -1;
    const long groups = scan_size(in);
    in->failed |= groups > MOST_ENTITY_GROUPS;
    for (long i = scan_bounded(in, groups); i > 0; i--)
        side = sides_merge(&reader->raw->labels, side, group_side(reader, dim, scan_int(in)));
    for (long i = dim ? scan_bounded(in, scan_size(in)) : 0; i > 0; i--)
        scan_int(in);
    add_entity(reader, dim, tag, side);
}

static void read_entities(Reader *reader)
{
    long counts[4];
    for (int dim = 0; dim < 4; dim++)
        counts[dim] = scan_bounded(&reader->in, scan_size(&reader->in));
    for (int dim = 0; dim < 4; dim++)
        for (long i = 0; i < counts[dim] && !reader->in.failed; i++)
            read_entity(reader, dim);
}

static void read_tag(Reader *reader)
{
    int key[3];
    pair_key(0, reader->modern ? scan_size(&reader->in) : scan_int(&reader->in), key);
    const int known = reader->tags.count;
    reader->in.failed |= known > INT_MAX / 8 || node_sets_add(&reader->tags, key, 3) != known;
}

static void read_spot(Reader *reader, long parameters)
{
    double x[3];
    for (int i = 0; i < 3; i++)
        x[i] = scan_real(&reader->in);
    for (long i = 0; i < parameters && i < 3; i++)
        scan_real(&reader->in);
    raw_mesh_add_node(reader->raw, 3, x);
}

/* The head of a version 4 section: its count of blocks. */
static long read_blocks(Scanner *in)
{
    const long blocks = scan_bounded(in, scan_size(in));
    for (int i = 0; i < 3; i++)
        scan_size(in);
    return blocks;
}

static void read_nodes(Reader *reader)
{
    Scanner *in = &reader->in;
    for (long i = reader->modern ? 0 : text_count(in); i > 0 && !in->failed; i--) {
        read_tag(reader);
        read_spot(reader, 0);
    }
    for (long block = reader->modern ? read_blocks(in) : 0; block > 0 && !in->failed; block--) {
        const long dim = scan_int(in);
        scan_int(in);
        const long parametric = scan_int(in), count = scan_bounded(in, scan_size(in));
        for (long i = 0; i < count && !in->failed; i++)
            read_tag(reader);
        for (long i = 0; i < count && !in->failed; i++)
            read_spot(reader, parametric ? dim : 0);
    }
}

/* `owner` is the element's entity, or in version 2 its group. */
static bool read_element(Reader *reader, long type, long owner)
{
    int count = 0, spots[MOST_CELL_NODES];
    const ElementType *form = element_type_of_gmsh(type, &count);
    if (reader->in.failed)
        return true;
    if (!form)
        return fail_input(
            reader->error,
            "it has elements of Gmsh's type %ld, which is a pyramid or beyond second order; mesh "
            "it with -order 2, and without pyramids",
            type);
    for (int i = 0; i < count; i++) {
        const long tag = reader->modern ? scan_size(&reader->in) : scan_int(&reader->in);
        int key[3];
        pair_key(0, tag, key);
        spots[i] = node_sets_find(&reader->tags, key, 3);
        if (spots[i] < 0 && !reader->in.failed)
            return fail_input(reader->error, "an element names node %ld, which it lacks; save it again", tag);
    }
    raw_mesh_add_element(reader->raw, form, spots, count, entity_side(reader, form->dim, owner));
    /* Only a bound on memory, as many pieces are faces or repeats. Weaving counts the cells. */
    return check_cell_count(reader->raw->element_count / 8.0, reader->error);
}

static bool read_old_elements(Reader *reader)
{
    Scanner *in = &reader->in;
    long type = 0, tags = 0, run = 0;
    for (long left = text_count(in); left > 0 && !in->failed; left--, run--) {
        if (in->binary && run <= 0) {
            type = scan_int(in);
            run = scan_int(in);
            tags = scan_bounded(in, scan_int(in));
        }
        scan_int(in);
        if (!in->binary) {
            type = scan_int(in);
            tags = scan_bounded(in, scan_int(in));
        }
        const long group = tags ? scan_int(in) : 0;
        for (long i = 1; i < tags; i++)
            scan_int(in);
        if (!read_element(reader, type, group))
            return false;
    }
    return true;
}

static bool read_elements(Reader *reader)
{
    Scanner *in = &reader->in;
    for (long block = read_blocks(in); block > 0 && !in->failed; block--) {
        scan_int(in);
        const long entity = scan_int(in), type = scan_int(in);
        for (long i = scan_bounded(in, scan_size(in)); i > 0 && !in->failed; i--) {
            scan_size(in);
            if (!read_element(reader, type, entity))
                return false;
        }
    }
    return true;
}

static bool read_format(Reader *reader)
{
    Scanner *in = &reader->in;
    const double version = scan_real(in);
    const long binary = scan_int(in), size = scan_int(in);
    reader->modern = fabs(version - 4.1) < 1e-6;
    if (!in->failed && !reader->modern && floor(version) != 2)
        return fail_input(reader->error, "it is in version %g of Gmsh's format; save it with -format msh41",
                          version);
    scan_newline(in);
    in->failed |= size != 4 && size != 8;
    in->size_bytes = (int)size;
    in->binary = binary != 0;
    in->swapped = in->binary && scan_int(in) != 1;
    return true;
}

static bool read_section(Reader *reader, const char *name)
{
    if (strcmp(name, "MeshFormat") == 0)
        return read_format(reader);
    if (strcmp(name, "PhysicalNames") == 0)
        return read_names(reader);
    if (strcmp(name, "Elements") == 0)
        return reader->modern ? read_elements(reader) : read_old_elements(reader);
    if (strcmp(name, "PartitionedEntities") == 0 || strcmp(name, "ParametricNodes") == 0)
        return fail_input(reader->error, "it has a section $%s; save it whole, with -format msh41", name);
    if (strcmp(name, "Entities") == 0 && reader->modern)
        read_entities(reader);
    if (strcmp(name, "Nodes") == 0)
        read_nodes(reader);
    return true;
}

static bool read_sections(Reader *reader)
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

static bool drop_ungrouped(const Reader *reader)
{
    RawMesh *raw = reader->raw;
    bool labelled = false;
    for (int p = 0; p < raw->element_count; p++)
        labelled |= raw->elements[p].side >= 0;
    if (!reader->modern && reader->name_count && raw->element_count && !labelled)
        return fail_input(reader->error, "it has physical names but no element in any group, which is what "
                                         "-save_all does to format 2; save it without -save_all, or with "
                                         "-format msh41");
    raw_mesh_drop_ungrouped(raw);
    return true;
}

/* It stops early at a file with no $ near its start, which is no mesh and may never end. */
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
    Reader reader = {.raw = raw, .error = error};
    bool ok = read_bytes(path, &bytes, error);
    if (ok)
        reader.in = (Scanner){.start = bytes.data, .at = bytes.data, .end = bytes.data + bytes.length};
    ok = ok && read_sections(&reader) && drop_ungrouped(&reader);
    node_sets_free(&reader.tags);
    node_sets_free(&reader.entities);
    free(reader.entity_sides);
    free(reader.names);
    free(bytes.data);
    return ok;
}
