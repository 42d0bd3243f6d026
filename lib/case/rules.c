/* One function for each kind of section. Each failure names the line of the key at fault. */
#include "case/rules.h"

#include "case/gauge_rules.h"
#include "case/keys.h"
#include "case/surface_rules.h"
#include "case/table_function.h"

#include <math.h>
#include <string.h>

void *section_fields(Case *setup, const Section *section)
{
    int index = 0;
    for (const Section *earlier = setup->document->sections; earlier < section; earlier++)
        index += earlier->kind == section->kind;
    if (section->kind == SECTION_TABLE)
        return &setup->tables[index];
    if (section->kind == SECTION_GAUGE)
        return &setup->gauges[index];
    if (section->kind == SECTION_BOUNDARY)
        return &setup->boundaries[index];
    if (section->kind == SECTION_BODY)
        return &setup->bodies[index];
    if (section->kind == SECTION_LINE)
        return &setup->lines[index];
    if (section->kind == SECTION_JOINT)
        return &setup->joints[index];
    void *const fields[SECTION_KINDS] = {
        [SECTION_MESH] = &setup->mesh,           [SECTION_FLUID] = &setup->fluid,
        [SECTION_TIME] = &setup->time,           [SECTION_METHOD] = &setup->method,
        [SECTION_OUTPUT] = &setup->output_every, [SECTION_GAS] = &setup->gas,
        [SECTION_FRAME] = &setup->frame};
    return fields[section->kind];
}

/* Fails with the message, at the key's line if the section has that key, and otherwise at the heading's. */
static bool refuse(const Section *section, const char *key, const char *message, Error *error)
{
    const Entry *entry = section_find(section, key);
    if (entry)
        return fail_input(error, "%s: [%s] %s: %s", entry->origin, section->title, entry->key, message);
    return fail_input(error, "%s: [%s]: %s", section->origin, section->title, message);
}

static bool check_requested_cells(const MeshSection *mesh, const Section *section, Error *error)
{
    double cells = pow(mesh->box_dim == 3 ? 8 : 4, mesh->refine);
    for (int i = 0; i < mesh->box_dim; i++)
        if (mesh->cells[i] || mesh->size > 0)
            cells *= mesh->cells[i] ? mesh->cells[i] : ceil((mesh->box[i][1] - mesh->box[i][0]) / mesh->size);
    return cells <= CASE_MOST_CELLS ||
           fail_input(error, "%s: [mesh] asks for %.3g cells, and the limit is %d; use a coarser mesh",
                      section->origin, cells, CASE_MOST_CELLS);
}

static bool finish_mesh(MeshSection *mesh, const Section *section, Error *error)
{
    const Entry *box = section_find(section, "box");
    mesh->box_dim = box ? box->components / 2 : 0;
    if (box && mesh->file)
        return refuse(section, "file", "give either a box or a file, not both", error);
    if (box && mesh->regions)
        return refuse(section, "regions",
                      "it chooses among the physical groups of a file, and a box has none", error);
    if (!box && mesh->cells[0])
        return refuse(section, "cells", "it goes with a box; for a file, give size or refine", error);
    if (mesh->cells[0] && mesh->size > 0)
        return refuse(section, "size", "give either cells or size, not both", error);
    if (box && !mesh->cells[0] && mesh->size == 0)
        return refuse(section, "box", "give cells or size with it", error);
    if (mesh->map && !mesh->cells[0])
        return refuse(section, "map", "it moves the points of a box; give box and cells with it", error);
    return check_requested_cells(mesh, section, error);
}

/* A constant viscosity and a yield stress of zero need no formulas. The rough value of a viscosity that
 * varies is that at the origin and a rate of 1, or else 1. It serves only until the flow gives a better one.
 */
static void fold_constant_viscosity(FluidSection *fluid)
{
    Error unused;
    double value = 0;
    if (fluid->viscosity_law) {
        const bool known = expression_at_rate(fluid->viscosity_law, 0, NULL, 0, 1, &value, &unused);
        fluid->viscosity = known && value > 0 && isfinite(value) ? value : 1;
    }
    if (fluid->viscosity_law && !fluid->viscosity_law->uses) {
        expression_free(fluid->viscosity_law);
        fluid->viscosity_law = NULL;
    }
    if (expression_is_zero(fluid->yield_stress)) {
        expression_free(fluid->yield_stress);
        fluid->yield_stress = NULL;
    }
}

static bool finish_fluid(FluidSection *fluid, const Section *section, Error *error)
{
    fold_constant_viscosity(fluid);
    const bool has_density = section_find(section, "density");
    if (fluid->reynolds > 0) {
        if (has_density || fluid->viscosity > 0)
            return refuse(section, "reynolds", "give either it, or density and viscosity, not both", error);
        fluid->density = 1;
        fluid->viscosity = 1 / fluid->reynolds;
        return true;
    }
    if (fluid->viscosity == 0)
        return refuse(section, "", "viscosity is missing; give density and viscosity, or reynolds", error);
    return has_density || refuse(section, "", "density is missing; 0 gives creeping flow", error);
}

static bool finish_gas(GasSection *gas, const Section *section, Error *error)
{
    gas->given = true;
    if (gas->enclosed == 0)
        gas->enclosed = gas->pressure;
    return gas->pressure > 0 ||
           refuse(section, "", "pressure is missing; give the absolute pressure outside, such as 101325",
                  error);
}

/* A side makes one kind of wave: regular, a sea, a solitary wave, or a given elevation. */
static bool check_wave_maker(const BoundarySection *side, const Section *section, Error *error)
{
    const bool solitary = side->theory == THEORY_SOLITARY;
    if (!side->spectrum && (section_find(section, "peakedness") || section_find(section, "seed")))
        return refuse(section, section_find(section, "seed") ? "seed" : "peakedness",
                      "it describes a sea; add spectrum = jonswap, or remove it", error);
    if (side->elevation && (side->spectrum || side->wave_height > 0))
        return refuse(section, "elevation", "it gives the whole wave; remove it, or wave_height and spectrum",
                      error);
    if ((side->elevation || side->spectrum) && section_find(section, "theory") && side->theory != THEORY_AIRY)
        return refuse(section, "theory",
                      "a sea or an elevation is a sum of Airy's linear waves; remove this key", error);
    if (solitary && (side->wave_height == 0 || side->period > 0))
        return refuse(section, "theory", "a solitary wave needs a wave_height, and has no period", error);
    const bool only_current = section_find(section, "current") && !side->spectrum && side->wave_height == 0;
    return side->elevation || solitary || only_current || (side->wave_height > 0 && side->period > 0) ||
           refuse(section, "type",
                  "a side that makes waves needs both wave_height and period, or an elevation", error);
}

/* If `type` is not given, the first key that belongs to certain types implies the first of them. */
static bool finish_boundary(const Case *setup, BoundarySection *boundary, const Section *section,
                            Error *error)
{
    const char *const *type_names = key_find(SECTION_BOUNDARY, "type")->choices;
    bool typed = section_find(section, "type");
    if (!typed && is_surface_of_fill(setup->document, section)) {
        boundary->type = BOUNDARY_SURFACE;
        typed = true;
    }
    boundary->has_contact_angle = section_find(section, "contact_angle");
    for (const Key *key = keys_of(SECTION_BOUNDARY); key->name; key++) {
        const Entry *entry = section_find(section, key->name);
        if (!entry || !key->types)
            continue;
        const BoundaryType suited = (BoundaryType)__builtin_ctz(key->types);
        boundary->type = typed ? boundary->type : suited;
        typed = true;
        if (boundary->type == BOUNDARY_SURFACE && strcmp(key->name, "pinned") == 0)
            return refuse(section, "pinned", "give it for the wall or the body that holds the contact line",
                          error);
        if (!(key->types >> boundary->type & 1U)) {
            note_input(error, "it goes with type = %s, not %s; remove it, or change the type",
                       type_names[suited], type_names[boundary->type]);
            return fail_at(error, section, entry);
        }
    }
    if (boundary->type == BOUNDARY_VELOCITY && !boundary->velocity)
        return refuse(section, "type", "give the velocity too, as in velocity = 1, 0", error);
    if (boundary->type == BOUNDARY_TRACTION && !boundary->traction)
        return refuse(section, "type", "give the traction too, as in traction = 1, 0", error);
    return boundary->type != BOUNDARY_WAVE || check_wave_maker(boundary, section, error);
}

static bool finish_body(const Case *setup, BodySection *body, const Section *section, Error *error)
{
    body->has_centre = section_find(section, "centre");
    body->has_mass_centre = section_find(section, "mass_centre");
    body->has_contact_angle = section_find(section, "contact_angle");
    if (document_find(setup->document, SECTION_BOUNDARY, body->name))
        return refuse(section, "", "a [boundary] has the same name; remove or rename one", error);
    if (!isnan(body->density) && !isnan(body->mass))
        return refuse(section, "mass", "give either density or mass, not both", error);
    if (body->cells && (body->cells < 4 || body->cells > 10000))
        return refuse(section, "cells", "a body takes from 4 to 10000 cells round it", error);
    return true;
}

static bool finish_time(TimeSection *time, const Section *section, Error *error)
{
    time->steady = section->entry_count == 0;
    if (!time->steady && (time->step == 0 || !section_find(section, "end")))
        return refuse(section, "", "give both step and end, or no [time] at all for the steady state", error);
    if (time->end > 1e9 * time->step)
        return refuse(section, "step", "that is more than 1e9 steps; lengthen it, or shorten end", error);
    return true;
}

/* The other methods' stability is known only under BDF2, so it is the time scheme of a case that chooses one
 * of them and does not give `time`. */
static void finish_method(MethodSection *method, const Section *section)
{
    const bool all_default =
        method->incompressibility == INCOMPRESSIBILITY_EXACT && method->convection == CONVECTION_STABLE &&
        method->linearisation == LINEARISATION_PREDICTED && method->iteration == ITERATION_AUTO &&
        method->surface == SURFACE_SUPG && method->body == BODY_IMPLICIT &&
        method->coupling == COUPLING_ACCELERATED && method->mesh == MESH_REBUILD;
    if (method->time == SCHEME_AUTO && !all_default && !section_find(section, "time"))
        method->time = SCHEME_BDF2;
}

bool rules_finish_section(Case *setup, const Section *section, Error *error)
{
    void *fields = section_fields(setup, section);
    switch (section->kind) {
    case SECTION_MESH:
        return finish_mesh(fields, section, error);
    case SECTION_FLUID:
        return finish_fluid(fields, section, error);
    case SECTION_GAS:
        return finish_gas(fields, section, error);
    case SECTION_GAUGE:
        return gauge_rules_finish(setup, fields, section, error);
    case SECTION_BOUNDARY:
        return finish_boundary(setup, fields, section, error);
    case SECTION_BODY:
        return finish_body(setup, fields, section, error);
    case SECTION_TIME:
        return finish_time(fields, section, error);
    case SECTION_METHOD:
        finish_method(fields, section);
        return true;
    default:
        return true;
    }
}

bool rules_check_frame(const Case *setup, Error *error)
{
    const Section *section = document_find(setup->document, SECTION_FRAME, "");
    if (!section)
        return true;
    if (!setup->frame.position && !setup->frame.angle)
        return refuse(section, "", "give the tank's position or its angle, as in angle = 0.1*sin(2*t)",
                      error);
    if (setup->time.steady)
        return refuse(section, "", "a tank that moves has no steady state; add a [time] section", error);
    if (expression_is_zero(setup->frame.angle))
        return true;
    if (setup->mesh.axis != NO_AXIS)
        return refuse(section, "angle",
                      "a tank that tilts is not axisymmetric; make the case 3D, or remove it", error);
    for (int k = 0; k < setup->boundary_count; k++)
        if (setup->boundaries[k].type == BOUNDARY_PERIODIC)
            return refuse(section, "angle",
                          "the forces of a rotation are not periodic; remove it, or the periodic sides",
                          error);
    return true;
}

bool rules_finish_current(Case *setup, Error *error)
{
    BoundarySection *sides = setup->boundaries;
    bool flows = false;
    for (const BoundarySection *side = sides; side < sides + setup->boundary_count; side++) {
        if (flows && side->current != 0)
            return refuse(document_find(setup->document, SECTION_BOUNDARY, side->name), "current",
                          "another side gives the current already, and it leaves through the side opposite; "
                          "remove one",
                          error);
        flows |= side->current != 0;
    }
    for (BoundarySection *side = sides; side < sides + setup->boundary_count; side++)
        side->passes_current =
            flows && side->absorb > 0 && (side->type == BOUNDARY_WALL || side->type == BOUNDARY_SLIP);
    return true;
}

static bool is_free(const BodySection *body)
{
    bool free = false;
    for (int direction = 0; direction < DIRECTIONS; direction++)
        free |= body->free[direction];
    return free;
}

/* A key that has nothing to act on, such as `surface` in a case with no free surface, is accepted, so that a
 * preset suits any case. A key that cannot do what it says is refused. */
bool rules_check_method(const Case *setup, const Section *section, Error *error)
{
    const MethodSection *method = &setup->method;
    if (section_find(section, "penalty") && method->incompressibility == INCOMPRESSIBILITY_EXACT)
        return refuse(section, "penalty",
                      "it goes with incompressibility = penalty or augmented; set one, or remove it", error);
    if (linearisation_is_gradient(method->linearisation) && method->iteration == ITERATION_NEWTON)
        return refuse(section, "linearisation",
                      "iteration = newton takes both factors of the convection as unknown; use iteration = "
                      "picard, or a linearisation without _gradient",
                      error);
    const bool needs_time_steps = method->body != BODY_IMPLICIT || method->coupling == COUPLING_PLAIN;
    for (int body = 0; setup->time.steady && needs_time_steps && body < setup->body_count; body++)
        if (is_free(&setup->bodies[body]))
            return refuse(
                section, method->body == BODY_IMPLICIT ? "coupling" : "body",
                "rkf, adams and the plain iteration move a free body by its inertia, and this case seeks a "
                "steady state; set body = implicit and coupling = accelerated, or add a [time] section",
                error);
    return true;
}
