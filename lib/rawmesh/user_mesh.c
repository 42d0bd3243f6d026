/* Works on the raw elements' labels. A group lies in the fluid if the finished mesh contains one of its
 * elements. */
#include "rawmesh/user_mesh.h"

#include "base/memory.h"
#include "base/text.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "mesh/smoothing.h"
#include "rawmesh/gluing.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { SMOOTHING_SWEEPS = 6 };

/* What may stand between two names in a list. */
static const char SEPARATORS[] = ", \t\"'";

/* If the list starts with one of the side's labels, returns the length of the longest such, and otherwise 0.
 * A label may itself contain commas. */
static size_t leading_label(const char *list, const Mesh *labels, int side)
{
    size_t longest = 0;
    for (size_t length = 1; list[length - 1]; length++) {
        const char *after = list + length + strspn(list + length, SEPARATORS + 1);
        if (*after && *after != ',')
            continue;
        char *name = text_format("%.*s", (int)length, list);
        longest = mesh_side_has_label(labels, side, name) ? length : longest;
        free(name);
    }
    return longest;
}

/* Moves *list past its first name, which is the longest that is a label. Returns a copy of the name, which
 * the caller frees, or NULL at the end of the list. */
static char *next_name(const char **list, const Mesh *labels)
{
    const char *start = *list + strspn(*list, SEPARATORS);
    size_t length = 0;
    for (int side = 0; side < labels->side_count; side++) {
        const size_t own = leading_label(start, labels, side);
        length = own > length ? own : length;
    }
    length = length ? length : strcspn(start, ",");
    *list = start + length;
    return length ? text_format("%.*s", (int)length, start) : NULL;
}

bool regions_include(const char *regions, const Mesh *labels, int side)
{
    bool included = false;
    for (char *name; (name = next_name(&regions, labels)); free(name))
        included |= side >= 0 && mesh_side_has_label(labels, side, name);
    return included;
}

/* Lists the physical groups of the sides for which `listed` is set, each once, and returns how many there
 * are. */
static int list_groups(const Mesh *labels, const bool *listed, Text *list)
{
    int count = 0, groups = 0;
    Membership *members = sides_memberships(labels, &count);
    text_append(list, "%s", "");
    for (int i = 0; i < count; i++) {
        bool is_new = listed[members[i].side];
        for (int j = 0; j < i && is_new; j++)
            is_new = !listed[members[j].side] || members[j].number != members[i].number;
        if (!is_new)
            continue;
        text_append(list, "%s", groups++ ? ", " : "");
        if (members[i].name)
            text_append(list, "'%s'", members[i].name);
        else
            text_append(list, "%d", members[i].number);
    }
    sides_free_memberships(members, count);
    return groups;
}

/* `is_region` [side_count] tells which sides the cells have. */
static bool check_region_names(const Mesh *labels, const bool *is_region, const char *regions, Error *error)
{
    bool ok = true;
    for (char *name; ok && (name = next_name(&regions, labels)); free(name)) {
        ok = false;
        for (int side = 0; side < labels->side_count; side++)
            ok |= is_region[side] && mesh_side_has_label(labels, side, name);
        Text list = {0};
        if (!ok && list_groups(labels, is_region, &list))
            note_input(error, "it has no region '%.200s'; in [mesh] `regions`, choose among %.1400s", name,
                       list.data);
        else if (!ok)
            note_input(
                error,
                "it has no region '%.200s', nor any other; give it a Physical Surface (in 3D a Physical "
                "Volume), or remove [mesh] `regions`",
                name);
        free(list.data);
    }
    return ok;
}

static bool choose_regions(RawMesh *raw, const char *regions, Error *error)
{
    const int dim = raw_mesh_dim(raw);
    bool *chosen = NEW(bool, raw->labels.side_count);
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++)
        if (element->type->dim == dim && element->side >= 0)
            chosen[element->side] = true;
    const bool ok = check_region_names(&raw->labels, chosen, regions, error);
    for (int side = 0; side < raw->labels.side_count; side++)
        chosen[side] = chosen[side] && regions_include(regions, &raw->labels, side);
    for (RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++)
        if (element->type->dim == dim && element->side >= 0 && !chosen[element->side])
            element->side = -1;
    raw_mesh_drop_ungrouped(raw);
    free(chosen);
    return ok;
}

/* Sets regions [side_count] for the sides whose cells are in the mesh, which those inside a body are not. */
static void find_fluid_regions(const RawMesh *raw, const Mesh *mesh, bool *regions)
{
    Locator *locator = locator_new(mesh);
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++) {
        if (element->type->dim < mesh->dim || element->side < 0 || regions[element->side])
            continue;
        ElementMap map;
        double barycentric[ELEMENT_TYPE_VERTICES], x[3];
        raw_mesh_element_map(raw, element, &map);
        element_type_centre(element->type, ~0U, barycentric);
        element_map_at(&map, barycentric, x);
        Location location;
        regions[element->side] = locator_holds(locator, x, &location);
    }
    locator_free(locator);
}

static void note_regions(const RawMesh *raw, const Case *setup, const Mesh *mesh)
{
    bool *regions = NEW(bool, raw->labels.side_count);
    find_fluid_regions(raw, mesh, regions);
    Text list = {0};
    if (list_groups(&raw->labels, regions, &list) > 1)
        fprintf(stderr,
                "%s: warning: %s: the regions %s were all taken as fluid; list those that are in [mesh] "
                "`regions`\n",
                program_invocation_short_name, setup->name, list.data);
    free(list.data);
    free(regions);
}

/* A group that is embedded in the fluid may have been drawn only to place nodes. */
static void note_thin_walls(const Case *setup, const Mesh *mesh)
{
    bool *unnamed = NEW(bool, mesh->side_count);
    find_thin_walls(mesh, unnamed);
    for (int side = 0; side < mesh->side_count; side++)
        unnamed[side] =
            unnamed[side] && !sides_section(setup, mesh, side) && sides_body(setup, mesh, side) < 0;
    Text list = {0};
    if (list_groups(mesh, unnamed, &list))
        fprintf(
            stderr,
            "%s: warning: %s: %s has fluid on both sides, and was taken as a thin wall; give it a [boundary] "
            "section if it is one, or else take it out of its physical group\n",
            program_invocation_short_name, setup->name, list.data);
    free(list.data);
    free(unnamed);
}

bool user_mesh_convert(RawMesh *raw, const Case *setup, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    const char *regions = setup ? setup->mesh.regions : NULL;
    if ((regions && !choose_regions(raw, regions, error)) || !convert_to_q2(raw, setup, mesh, error))
        return false;
    if (raw->needs_smoothing)
        smooth_mesh(mesh, 0, SMOOTHING_SWEEPS);
    if (!mesh_check_cells(mesh, error) || !glue_pieces(mesh, error))
        return false;
    if (setup && !regions)
        note_regions(raw, setup, mesh);
    if (setup)
        note_thin_walls(setup, mesh);
    return true;
}
