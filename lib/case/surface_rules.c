/* The keys `fill` and `finest` and the section [gas] describe a tracked surface, which can take any shape. A
 * case that can only have a surface of heights is refused if it has one of them. */
#include "case/surface_rules.h"

#include <string.h>

static const Entry *find_fill(const Document *document)
{
    return section_find(document_find(document, SECTION_FLUID, ""), "fill");
}

bool is_surface_of_fill(const Document *document, const Section *section)
{
    return section->kind == SECTION_BOUNDARY && strcmp(section->name, FILL_SURFACE_NAME) == 0 &&
           find_fill(document);
}

bool surface_rules_add_section(Document *document, Error *error)
{
    const Entry *fill = find_fill(document);
    return !fill || document_open(document, SECTION_BOUNDARY, FILL_SURFACE_NAME, fill->origin, error);
}

static bool body_may_move(const BodySection *body)
{
    bool moves = !expression_is_zero(body->velocity) || !expression_is_zero(body->spin);
    for (int direction = 0; direction < DIRECTIONS; direction++)
        moves |= body->free[direction];
    return moves;
}

/* A height can be pinned to a fixed point only. */
static bool refuse_pinned_bodies(const Case *setup, const char *obstacle, const char *cure, Error *error)
{
    for (const BodySection *body = setup->bodies; body < setup->bodies + setup->body_count; body++)
        if (body->pinned && body_may_move(body)) {
            const Section *section = document_find(setup->document, SECTION_BODY, body->name);
            note_input(
                error,
                "%s the surface is a height, which cannot be pinned to a body that moves; %s, or hold the "
                "body still with free = none, or remove pinned",
                obstacle, cure);
            return fail_at(error, section, section_find(section, "pinned"));
        }
    return true;
}

/* Fails if the case asks for a tracked surface, and names the key that does so. */
static bool refuse_tracking(const Case *setup, const char *obstacle, const char *cure, Error *error)
{
    const Document *document = setup->document;
    const Entry *fill = find_fill(document);
    const Entry *finest = section_find(document_find(document, SECTION_MESH, ""), "finest");
    const Section *gas = document_find(document, SECTION_GAS, "");
    if (!fill && !finest && !gas)
        return refuse_pinned_bodies(setup, obstacle, cure, error);
    const char *origin = fill ? fill->origin : finest ? finest->origin : gas->origin;
    const char *key = fill ? "[fluid] fill" : finest ? "[mesh] finest" : "[gas]";
    return fail_input(
        error, "%s: %s: it needs a surface of any shape, but %s the surface is a height; %s, or %s", origin,
        key, obstacle, cure,
        fill ? "remove fill, mesh only the liquid, and give its top type = surface" : "remove it");
}

static bool check_side_with_fill(const BoundarySection *side, Error *error)
{
    const bool is_named_surface = strcmp(side->name, FILL_SURFACE_NAME) == 0;
    if (side->type == BOUNDARY_SURFACE && !is_named_surface)
        return fail_input(
            error,
            "%s: [boundary %s]: with [fluid] fill the mesh is the container, so none of its sides "
            "is a free surface; put the surface's keys under [boundary surface], and make this "
            "side a wall, or open it with type = outflow",
            side->origin, side->name);
    if (side->type != BOUNDARY_SURFACE && is_named_surface)
        return fail_input(error,
                          "%s: [boundary surface]: with [fluid] fill this is the name of the free surface; "
                          "remove its type, or give the container's side another name",
                          side->origin);
    return !side->height ||
           fail_input(error,
                      "%s: [boundary surface] height: [fluid] fill already gives the surface's shape; remove "
                      "height, and write it there, as in fill = y < 0.1*cos(x)",
                      side->origin);
}

/* In a case with no other free surface, a section that gives a contact angle and no type is the surface. */
static void infer_surface(Case *setup)
{
    for (int i = 0; i < setup->boundary_count; i++)
        if (setup->boundaries[i].type == BOUNDARY_SURFACE)
            return;
    for (int i = 0; i < setup->boundary_count; i++) {
        BoundarySection *side = &setup->boundaries[i];
        const Section *section = document_find(setup->document, SECTION_BOUNDARY, side->name);
        if (side->type == BOUNDARY_WALL && side->has_contact_angle && !section_find(section, "type") &&
            !section_find(section, "pinned"))
            side->type = BOUNDARY_SURFACE;
    }
}

static bool refuse_contact_angle(const Case *setup, SectionKind kind, const char *name, Error *error)
{
    const Section *section = document_find(setup->document, kind, name);
    note_input(error, "a contact angle acts through surface tension, and the case has none; give the free "
                      "surface a tension, or remove the angle");
    return fail_at(error, section, section_find(section, "contact_angle"));
}

/* A tension of zero counts as given, so that it can be the end of a sweep. */
static bool check_contact_angles(const Case *setup, Error *error)
{
    for (int i = 0; i < setup->boundary_count; i++)
        if (setup->boundaries[i].tension)
            return true;
    for (int i = 0; i < setup->boundary_count; i++) {
        const BoundarySection *side = &setup->boundaries[i];
        if (side->has_contact_angle && (side->type != BOUNDARY_SURFACE || setup->fluid.fill))
            return refuse_contact_angle(setup, SECTION_BOUNDARY, side->name, error);
    }
    for (int i = 0; i < setup->body_count; i++)
        if (setup->bodies[i].has_contact_angle)
            return refuse_contact_angle(setup, SECTION_BODY, setup->bodies[i].name, error);
    return true;
}

bool surface_rules_finish(Case *setup, Error *error)
{
    infer_surface(setup);
    for (int i = 0; i < setup->boundary_count; i++) {
        const BoundarySection *side = &setup->boundaries[i];
        if (setup->fluid.fill && !check_side_with_fill(side, error))
            return false;
        if (side->type == BOUNDARY_PERIODIC &&
            !refuse_tracking(setup, "between periodic sides", "give those sides another type", error))
            return false;
    }
    if (setup->mesh.motion && !refuse_tracking(setup, "with [mesh] motion", "remove motion", error))
        return false;
    return check_contact_angles(setup, error);
}

bool surface_rules_check_dimension(const Case *setup, int dim, Error *error)
{
    return dim == 2 || refuse_tracking(setup, "in 3D", "use a plane or axisymmetric mesh", error);
}

bool surface_rules_check_run(const Case *setup, Error *error)
{
    const MethodSection *method = &setup->method;
    const Section *gas = document_find(setup->document, SECTION_GAS, "");
    if (setup->time.steady && gas)
        return fail_input(
            error,
            "%s: [gas]: in a steady solve there are no pockets of gas; add a [time] section, or remove it",
            gas->origin);
    if (setup->time.steady && !setup->fluid.fill &&
        !refuse_pinned_bodies(setup, "in a steady solve", "add a [time] section", error))
        return false;
    if (method->mesh != MESH_REBUILD)
        return refuse_tracking(setup, "on the paper's meshes, wedges and fitted,",
                               "set [method] mesh = rebuild", error);
    if (method->surface == SURFACE_HERMITE || method->surface == SURFACE_CAPTURING)
        return refuse_tracking(setup, "with surface = hermite or capturing", "set [method] surface = supg",
                               error);
    return true;
}

bool case_suits_tracking(const Case *setup, int dim)
{
    const MethodSection *method = &setup->method;
    bool surface = false, periodic = false;
    for (int i = 0; i < setup->boundary_count; i++) {
        surface |= setup->boundaries[i].type == BOUNDARY_SURFACE;
        periodic |= setup->boundaries[i].type == BOUNDARY_PERIODIC;
    }
    return surface && !periodic && dim == 2 && !setup->mesh.motion && method->mesh == MESH_REBUILD &&
           method->surface != SURFACE_HERMITE && method->surface != SURFACE_CAPTURING;
}

bool case_allows_tracking(const Case *setup, int dim)
{
    return case_suits_tracking(setup, dim) && (!setup->time.steady || setup->fluid.fill);
}
