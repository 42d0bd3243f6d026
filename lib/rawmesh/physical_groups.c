/* Each function searches or rewrites the text of the labels directly. */
#include "rawmesh/physical_groups.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/shape_geometry.h"
#include "mesh/owned_mesh.h"

#include <limits.h>
#include <string.h>

/* The labels from this side's on. */
static Mesh labels_from(const Mesh *mesh, int side)
{
    Mesh rest = {.sides = mesh->sides};
    for (; side > 0; side--)
        rest.sides = strchr(rest.sides, '\n') + 1;
    return rest;
}

/* A copy of the side's line of labels, without its newline. The caller frees it. */
static char *side_line(const Mesh *mesh, int side)
{
    const char *line = labels_from(mesh, side).sides;
    return text_format("%.*s", (int)strcspn(line, "\n"), line);
}

int sides_find_or_add(Mesh *mesh, const char *labels)
{
    const size_t length = strlen(labels);
    const char *line = mesh->sides;
    for (int side = 0; side < mesh->side_count; side++, line = strchr(line, '\n') + 1)
        if (strncmp(line, labels, length) == 0 && line[length] == '\n')
            return side;
    mesh_take_sides(mesh, text_format("%s%s\n", mesh->side_count ? mesh->sides : "", labels));
    return mesh->side_count++;
}

int sides_of_group(Mesh *mesh, const char *name, long number)
{
    char *labels = text_format("%s%s%ld", name, *name ? "\t" : "", number);
    for (size_t i = 0; name[i]; i++)
        labels[i] = (char)((unsigned char)name[i] < ' ' ? ' ' : name[i]);
    const int side = sides_find_or_add(mesh, labels);
    free(labels);
    return side;
}

int sides_import(Mesh *mesh, const Mesh *from, int side)
{
    char *line = side_line(from, side);
    side = sides_find_or_add(mesh, line);
    free(line);
    return side;
}

void sides_copy(Mesh *mesh, const Mesh *from)
{
    mesh_take_sides(mesh, from->side_count ? text_format("%s", from->sides) : NULL);
    mesh->side_count = from->side_count;
}

int sides_merge(Mesh *mesh, int first, int second)
{
    if (first < 0 || second < 0 || first == second)
        return first > second ? first : second;
    char *a = side_line(mesh, first), *b = side_line(mesh, second);
    char *both = text_format("%s%s%s", a, *a && *b ? "\t" : "", b);
    const char *last = strrchr(b, '\t');
    const int side =
        mesh_side_has_label(mesh, first, last ? last + 1 : b) ? first : sides_find_or_add(mesh, both);
    free(both);
    free(b);
    free(a);
    return side;
}

/* The label's value if it is a group's number, or -1 if it is a name. */
static int label_number(const char *label)
{
    const size_t digits = strspn(label, "0123456789");
    const long number = digits && digits < 11 && !label[digits] ? strtol(label, NULL, 10) : -1;
    return number < INT_MAX / 2 ? (int)number : -1;
}

/* The number of the group that has this name, or else one more than the largest number in use. */
static int group_number(const Membership *members, int count, const char *name)
{
    int largest = 0;
    for (int i = 0; i < count; i++) {
        if (members[i].number >= 0 && members[i].name && strcmp(members[i].name, name) == 0)
            return members[i].number;
        largest = members[i].number > largest ? members[i].number : largest;
    }
    return largest + 1;
}

Membership *sides_memberships(const Mesh *mesh, int *count)
{
    Membership *members = NEW(Membership, mesh->side_count ? strlen(mesh->sides) : 0);
    *count = 0;
    Mesh later = labels_from(mesh, 0);
    for (int side = 0; side < mesh->side_count; side++, later = labels_from(&later, 1)) {
        char *line = side_line(&later, 0), *rest = NULL;
        bool awaits_number = false;
        for (char *label = strtok_r(line, "\t", &rest); label; label = strtok_r(NULL, "\t", &rest)) {
            const int number = label_number(label);
            if (number >= 0 && awaits_number)
                members[*count - 1].number = number;
            else
                members[(*count)++] =
                    (Membership){side, number, number >= 0 ? NULL : text_format("%s", label)};
            awaits_number = number < 0;
        }
        free(line);
    }
    for (int i = 0; i < *count; i++)
        if (members[i].number < 0 && members[i].name)
            members[i].number = group_number(members, *count, members[i].name);
    return members;
}

void sides_free_memberships(Membership *members, int count)
{
    for (int i = 0; i < count; i++)
        free(members[i].name);
    free(members);
}

int sides_with_name(Mesh *mesh, int side, const char *name)
{
    if (side >= 0 && mesh_side_has_label(mesh, side, name))
        return side;
    int count = 0;
    Membership *members = sides_memberships(mesh, &count);
    char *line = side < 0 ? text_format("%s", "") : side_line(mesh, side);
    Text labels = {0};
    text_append(&labels, "%s%s%s", line, *line ? "\t" : "", name);
    if (label_number(name) < 0)
        text_append(&labels, "\t%d", group_number(members, count, name));
    side = sides_find_or_add(mesh, labels.data);
    free(labels.data);
    free(line);
    sides_free_memberships(members, count);
    return side;
}

typedef struct {
    int side, number;
    char *line;
} SortedSide;

static int compare_sides(const void *left, const void *right)
{
    const SortedSide *a = left, *b = right;
    return a->number != b->number ? (a->number > b->number) - (a->number < b->number)
                                  : strcmp(a->line, b->line);
}

void sides_compact(Mesh *mesh)
{
    int member_count = 0, count = 0;
    Membership *members = sides_memberships(mesh, &member_count);
    int *number = NEW(int, mesh->side_count), *new_index = NEW(int, mesh->side_count);
    SortedSide *sorted = NEW(SortedSide, mesh->side_count);
    for (int side = 0; side < mesh->side_count; side++)
        number[side] = INT_MAX;
    for (int i = member_count - 1; i >= 0; i--)
        number[members[i].side] = members[i].number;
    for (int f = 0; f < mesh->face_count; f++) {
        const int side = mesh->faces[f].side;
        if (!new_index[side]++)
            sorted[count++] = (SortedSide){side, number[side], side_line(mesh, side)};
    }
    qsort(sorted, (size_t)count, sizeof *sorted, compare_sides);
    Text text = {0};
    for (int i = 0; i < count; i++) {
        text_append(&text, "%s\n", sorted[i].line);
        new_index[sorted[i].side] = i;
        free(sorted[i].line);
    }
    for (int f = 0; f < mesh->face_count; f++)
        mesh->faces[f].side = new_index[mesh->faces[f].side];
    mesh_take_sides(mesh, text.data);
    mesh->side_count = count;
    free(sorted);
    free(new_index);
    free(number);
    sides_free_memberships(members, member_count);
}

bool sides_is_labelled(const Mesh *mesh, int side)
{
    return side >= 0 && !mesh_side_has_label(mesh, side, "");
}

const BoundarySection *sides_section(const Case *setup, const Mesh *mesh, int side)
{
    for (int i = 0; i < setup->boundary_count; i++)
        if (mesh_side_has_label(mesh, side, setup->boundaries[i].name))
            return &setup->boundaries[i];
    return NULL;
}

bool sides_lack_body(const Mesh *mesh, const BodySection *body)
{
    bool lacks = shape_is_given(&body->shape);
    Mesh rest = labels_from(mesh, 0);
    for (int side = 0; side < mesh->side_count; side++, rest = labels_from(&rest, 1))
        lacks &= !mesh_side_has_label(&rest, 0, body->name);
    return lacks;
}

int sides_body(const Case *setup, const Mesh *mesh, int side)
{
    const Mesh rest = labels_from(mesh, side);
    for (int body = 0; side >= 0 && body < setup->body_count; body++)
        if (mesh_side_has_label(&rest, 0, setup->bodies[body].name))
            return body;
    return -1;
}

bool sides_is_named(const Case *setup, const Mesh *mesh, int side)
{
    return sides_section(setup, mesh, side) || sides_body(setup, mesh, side) >= 0;
}
