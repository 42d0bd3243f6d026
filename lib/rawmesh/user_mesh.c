/* Works on the raw elements' labels. A group lies in the fluid if the finished mesh contains one of its
 * elements. */
#include "rawmesh/user_mesh.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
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

/* A face lies in the fluid, and not on its boundary, if there is fluid all round it at this fraction of its
 * size. */
static const double INSIDE_FRACTION = 0.1;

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

/* Sets x to the element's centre, and returns the length of its first edge. */
static double element_centre(const RawMesh *raw, const RawElement *element, double x[3])
{
    ElementMap map;
    double barycentric[ELEMENT_TYPE_VERTICES];
    raw_mesh_element_map(raw, element, &map);
    element_type_centre(element->type, ~0U, barycentric);
    element_map_at(&map, barycentric, x);
    return vector_distance(3, map.nodes[0], map.nodes[1]);
}

/* Whether the mesh contains the points at that distance from x along each axis. */
static bool is_well_inside(const Locator *locator, int dim, const double x[3], double distance)
{
    bool inside = true;
    for (int k = 0; inside && k < 2 * dim; k++) {
        double point[3] = {x[0], x[1], x[2]};
        point[k / 2] += k % 2 ? distance : -distance;
        Location location;
        inside = locator_holds(locator, point, &location);
    }
    return inside;
}

/* Returns a labelled face that lies in the fluid but has a node that no cell uses, and sets x to its centre.
 * Returns NULL if there is none. The hull of a body that has a shape is passed over, since that body is cut
 * out later. */
static const RawElement *find_loose_face(const RawMesh *raw, const Case *setup, const Mesh *mesh, double x[3])
{
    const RawElement *const end = raw->elements + raw->element_count, *found = NULL;
    bool *used = NEW(bool, raw->node_count);
    for (const RawElement *element = raw->elements; element < end; element++)
        for (int i = 0; i < element->node_count && element->type->dim == mesh->dim; i++)
            used[raw->connectivity[element->offset + i]] = true;
    Locator *locator = locator_new(mesh);
    for (const RawElement *element = raw->elements; element < end && !found; element++) {
        if (element->type->dim != mesh->dim - 1 || element->side < 0)
            continue;
        bool loose = false;
        for (int i = 0; i < element->type->corner_count; i++)
            loose |= !used[raw->connectivity[element->offset + i]];
        const int body = loose ? sides_body(setup, &raw->labels, element->side) : -1;
        if (loose && (body < 0 || !shape_is_given(&setup->bodies[body].shape)) &&
            is_well_inside(locator, mesh->dim, x, INSIDE_FRACTION * element_centre(raw, element, x)))
            found = element;
    }
    locator_free(locator);
    free(used);
    return found;
}

/* The flow would pass through such a face, as through the outline of a disc that was never subtracted. That
 * is an error if the case names it, and otherwise draws a warning. */
static bool check_loose_faces(const RawMesh *raw, const Case *setup, const Mesh *mesh, Error *error)
{
    double x[3];
    const RawElement *face = find_loose_face(raw, setup, mesh, x);
    if (!face)
        return true;
    bool *listed = NEW(bool, raw->labels.side_count);
    listed[face->side] = true;
    Text groups = {0};
    list_groups(&raw->labels, listed, &groups);
    Error problem;
    note_input(&problem,
               "%.500s lies in the fluid near %s, but the cells overlap it and ignore it; subtract what it "
               "encloses, "
               "with BooleanDifference or as a second loop, or make it a thin wall with %s",
               groups.data, place_name(mesh->dim, x).text,
               mesh->dim == 2 ? "Curve{...} In Surface{...}" : "Surface{...} In Volume{...}");
    free(groups.data);
    free(listed);
    const bool named = sides_is_named(setup, &raw->labels, face->side);
    if (named)
        *error = problem;
    else
        fprintf(stderr, "%s: warning: %s: %s\n", program_invocation_short_name, setup->name, problem.message);
    return !named;
}

/* Sets regions [side_count] for the sides whose cells are in the mesh, which those inside a body are not. */
static void find_fluid_regions(const RawMesh *raw, const Mesh *mesh, bool *regions)
{
    Locator *locator = locator_new(mesh);
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++) {
        if (element->type->dim < mesh->dim || element->side < 0 || regions[element->side])
            continue;
        double x[3];
        element_centre(raw, element, x);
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
        unnamed[side] = unnamed[side] && !sides_is_named(setup, mesh, side);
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
    if (!mesh_check_cells(mesh, error) || !glue_pieces(mesh, error) ||
        (setup && !check_loose_faces(raw, setup, mesh, error)))
        return false;
    if (setup && !regions)
        note_regions(raw, setup, mesh);
    if (setup)
        note_thin_walls(setup, mesh);
    return true;
}
