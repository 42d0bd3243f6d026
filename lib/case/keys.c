/* One table for each kind of section, and the look-ups in them. */
#include "case/keys.h"

#include "base/text.h"
#include "case/sections.h"

#include <stdlib.h>
#include <strings.h>

enum { MOST_KEYS = 32 };

/* A key has the same name as its field. Its choices are listed in the order of the field's enum. */
#define KEY(Struct, field, value_kind) .name = #field, .kind = (value_kind), .offset = offsetof(Struct, field)
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define ONLY(type) .types = 1U << (type)
#define SOLID_TYPES (1U << BOUNDARY_WALL | 1U << BOUNDARY_VELOCITY | 1U << BOUNDARY_SLIP)

static const Key mesh_keys[] = {
    {KEY(MeshSection, box, VALUE_BOX), .replaces = {"file"}},
    {KEY(MeshSection, cells, VALUE_COUNTS), .range = RANGE_POSITIVE, .replaces = {"size"}},
    {KEY(MeshSection, map, VALUE_VECTOR), .variables = OF_SPACE},
    {KEY(MeshSection, file, VALUE_PATH), .replaces = {"box", "cells", "map"}},
    {KEY(MeshSection, size, VALUE_NUMBER), .range = RANGE_POSITIVE, .replaces = {"cells", "map"}},
    {KEY(MeshSection, refine, VALUE_WHOLE), .range = RANGE_NOT_NEGATIVE},
    {KEY(MeshSection, axis, VALUE_CHOICE), CHOICES("x", "y")},
    {KEY(MeshSection, motion, VALUE_VECTOR), .variables = OF_SPACE_AND_TIME},
    {KEY(MeshSection, regions, VALUE_TEXT)},
    {KEY(MeshSection, finest, VALUE_NUMBER), .range = RANGE_POSITIVE},
    {0}};

static const Key fluid_keys[] = {
    {KEY(FluidSection, density, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE, .replaces = {"reynolds"}},
    {.name = "viscosity",
     .kind = VALUE_SCALAR,
     .offset = offsetof(FluidSection, viscosity_law),
     .range = RANGE_POSITIVE,
     .variables = OF_SPACE_AND_TIME | OF_RATE,
     .replaces = {"reynolds"}},
    {KEY(FluidSection, yield_stress, VALUE_SCALAR), .range = RANGE_NOT_NEGATIVE,
     .variables = OF_SPACE_AND_TIME},
    {KEY(FluidSection, reynolds, VALUE_NUMBER), .range = RANGE_POSITIVE,
     .replaces = {"density", "viscosity"}},
    {KEY(FluidSection, gravity, VALUE_VECTOR), .variables = OF_TIME},
    {KEY(FluidSection, force, VALUE_VECTOR), .variables = OF_SPACE_AND_TIME},
    {KEY(FluidSection, velocity, VALUE_VECTOR), .variables = OF_SPACE_AND_TIME},
    {KEY(FluidSection, fill, VALUE_SCALAR), .variables = OF_SPACE},
    {0}};

static const Key gas_keys[] = {{KEY(GasSection, pressure, VALUE_NUMBER), .range = RANGE_POSITIVE},
                               {KEY(GasSection, enclosed, VALUE_NUMBER), .range = RANGE_POSITIVE},
                               {KEY(GasSection, gamma, VALUE_NUMBER), .range = RANGE_POSITIVE},
                               {0}};

static const Key frame_keys[] = {{KEY(FrameSection, position, VALUE_VECTOR), .variables = OF_TIME},
                                 {KEY(FrameSection, angle, VALUE_AXIAL), .variables = OF_TIME},
                                 {KEY(FrameSection, centre, VALUE_POINT)},
                                 {0}};

static const Key table_keys[] = {
    {KEY(TableFunction, file, VALUE_TEXT), .replaces = {"values", "lines"}},
    {KEY(TableFunction, columns, VALUE_TEXT), .replaces = {"values", "lines"}},
    {KEY(TableFunction, values, VALUE_TEXT), .replaces = {"file", "columns", "lines"}},
    {KEY(TableFunction, lines, VALUE_TEXT)},
    {0}};

static const Key gauge_keys[] = {
    {KEY(GaugeSection, at, VALUE_PLACE)}, {KEY(GaugeSection, body, VALUE_TEXT)}, {0}};

static const Key boundary_keys[] = {
    {KEY(BoundarySection, type, VALUE_CHOICE),
     CHOICES("wall", "velocity", "slip", "outflow", "outlet", "traction", "periodic", "surface", "wave")},
    {KEY(BoundarySection, velocity, VALUE_VECTOR), .variables = OF_SPACE_AND_TIME, ONLY(BOUNDARY_VELOCITY)},
    {KEY(BoundarySection, traction, VALUE_VECTOR), .variables = OF_SPACE_AND_TIME, ONLY(BOUNDARY_TRACTION)},
    {KEY(BoundarySection, height, VALUE_SCALAR), .variables = OF_SPACE_AND_TIME, ONLY(BOUNDARY_SURFACE)},
    {KEY(BoundarySection, tension, VALUE_SCALAR), .range = RANGE_NOT_NEGATIVE, .variables = OF_SPACE_AND_TIME,
     ONLY(BOUNDARY_SURFACE)},
    {KEY(BoundarySection, slip, VALUE_SLIP), .range = RANGE_POSITIVE, ONLY(BOUNDARY_SLIP)},
    {KEY(BoundarySection, leaky, VALUE_SWITCH), ONLY(BOUNDARY_VELOCITY)},
    {KEY(BoundarySection, wave_height, VALUE_NUMBER), .range = RANGE_POSITIVE, ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, period, VALUE_NUMBER), .range = RANGE_POSITIVE, ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, theory, VALUE_CHOICE), CHOICES("stokes", "airy", "solitary"), ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, spectrum, VALUE_CHOICE), CHOICES("none", "jonswap"), ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, peakedness, VALUE_NUMBER), .range = RANGE_POSITIVE, ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, seed, VALUE_WHOLE), .range = RANGE_NOT_NEGATIVE, ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, elevation, VALUE_SCALAR), .variables = OF_TIME, ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, ramp, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE, ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, current, VALUE_NUMBER), ONLY(BOUNDARY_WAVE)},
    {KEY(BoundarySection, absorb, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
    {KEY(BoundarySection, level, VALUE_NUMBER),
     .types = 1U << BOUNDARY_OUTFLOW | 1U << BOUNDARY_OUTLET | 1U << BOUNDARY_TRACTION},
    /* These come last, so that any other key decides the type before they imply a wall. */
    {KEY(BoundarySection, contact_angle, VALUE_NUMBER), .range = RANGE_ZERO_TO_PI,
     .types = SOLID_TYPES | 1U << BOUNDARY_SURFACE},
    {KEY(BoundarySection, pinned, VALUE_SWITCH), .types = SOLID_TYPES},
    {KEY(BoundarySection, friction, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE, .types = SOLID_TYPES},
    {KEY(BoundarySection, restitution, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE, .types = SOLID_TYPES},
    {0}};

static const Key body_keys[] = {
    {KEY(BodySection, shape, VALUE_SHAPE)},
    {KEY(BodySection, centre, VALUE_POINT)},
    {KEY(BodySection, angle, VALUE_ANGLE)},
    {KEY(BodySection, density, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE, .replaces = {"mass"}},
    {KEY(BodySection, mass, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE, .replaces = {"density"}},
    {KEY(BodySection, inertia, VALUE_INERTIA), .range = RANGE_NOT_NEGATIVE},
    {KEY(BodySection, mass_centre, VALUE_POINT)},
    {KEY(BodySection, cells, VALUE_WHOLE), .range = RANGE_POSITIVE},
    {KEY(BodySection, slip, VALUE_SLIP), .range = RANGE_NOT_NEGATIVE},
    {KEY(BodySection, gap, VALUE_NUMBER), .range = RANGE_POSITIVE},
    {KEY(BodySection, friction, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
    {KEY(BodySection, restitution, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
    {KEY(BodySection, fluid_load, VALUE_SWITCH)},
    {KEY(BodySection, free, VALUE_DIRECTIONS),
     CHOICES("x", "y", "z", "angle_x", "angle_y", "angle_z", "angle", "all", "none")},
    {KEY(BodySection, velocity, VALUE_VECTOR), .variables = OF_TIME},
    {KEY(BodySection, spin, VALUE_AXIAL), .variables = OF_TIME},
    {KEY(BodySection, force, VALUE_VECTOR), .variables = OF_BODY},
    {KEY(BodySection, torque, VALUE_AXIAL), .variables = OF_BODY},
    {KEY(BodySection, contact_angle, VALUE_NUMBER), .range = RANGE_ZERO_TO_PI},
    {KEY(BodySection, pinned, VALUE_SWITCH)},
    {KEY(BodySection, count, VALUE_WHOLE), .range = RANGE_POSITIVE, .replaces = {"centre", "places"}},
    {KEY(BodySection, seed, VALUE_WHOLE), .range = RANGE_NOT_NEGATIVE, .replaces = {"places"}},
    {KEY(BodySection, within, VALUE_BOX), .replaces = {"places"}},
    {KEY(BodySection, places, VALUE_TEXT)},
    {0}};

static const Key line_keys[] = {{KEY(LineSection, body, VALUE_TEXT)},
                                {KEY(LineSection, fairlead, VALUE_POINT)},
                                {KEY(LineSection, anchor, VALUE_POINT)},
                                {KEY(LineSection, anchor_body, VALUE_TEXT)},
                                {KEY(LineSection, length, VALUE_NUMBER), .range = RANGE_POSITIVE},
                                {KEY(LineSection, weight, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
                                {KEY(LineSection, stiffness, VALUE_NUMBER), .range = RANGE_POSITIVE},
                                {KEY(LineSection, damping, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
                                {0}};

static const Key joint_keys[] = {{KEY(JointSection, bodies, VALUE_TEXT)},
                                 {KEY(JointSection, type, VALUE_CHOICE), CHOICES("hinge", "slider", "fixed")},
                                 {KEY(JointSection, at, VALUE_POINT)},
                                 {KEY(JointSection, axis, VALUE_POINT)},
                                 {KEY(JointSection, stiffness, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
                                 {KEY(JointSection, damping, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
                                 {0}};

static const Key time_keys[] = {{KEY(TimeSection, step, VALUE_NUMBER), .range = RANGE_POSITIVE},
                                {KEY(TimeSection, end, VALUE_NUMBER), .range = RANGE_NOT_NEGATIVE},
                                {KEY(TimeSection, tolerance, VALUE_NUMBER), .range = RANGE_FRACTION},
                                {0}};

static const Key method_keys[] = {
    {.name = "preset", .kind = VALUE_PRESET, CHOICES("default", "paper")},
    {KEY(MethodSection, time, VALUE_CHOICE), CHOICES("bdf2", "euler", "bdf3", "auto")},
    {KEY(MethodSection, incompressibility, VALUE_CHOICE), CHOICES("exact", "penalty", "augmented")},
    {KEY(MethodSection, penalty, VALUE_NUMBER), .range = RANGE_POSITIVE},
    {KEY(MethodSection, convection, VALUE_CHOICE), CHOICES("stable", "skew", "plain")},
    {KEY(MethodSection, linearisation, VALUE_CHOICE),
     CHOICES("predicted", "extrapolated", "extrapolated_gradient", "lagged", "lagged_gradient")},
    {KEY(MethodSection, iteration, VALUE_CHOICE), CHOICES("auto", "picard", "newton")},
    {KEY(MethodSection, bound, VALUE_SWITCH)},
    {KEY(MethodSection, surface, VALUE_CHOICE), CHOICES("supg", "galerkin", "capturing", "hermite")},
    {KEY(MethodSection, body, VALUE_CHOICE), CHOICES("implicit", "rkf", "adams")},
    {KEY(MethodSection, coupling, VALUE_CHOICE), CHOICES("accelerated", "plain")},
    {KEY(MethodSection, mesh, VALUE_CHOICE), CHOICES("rebuild", "wedges", "fitted")},
    {KEY(MethodSection, coupling_tolerance, VALUE_NUMBER), .range = RANGE_FRACTION},
    {KEY(MethodSection, solver_tolerance, VALUE_NUMBER), .range = RANGE_FRACTION},
    {KEY(MethodSection, passes, VALUE_WHOLE), .range = RANGE_POSITIVE},
    {0}};

/* [output] has no struct: its only field is Case's output_every. */
static const Key output_keys[] = {{.name = "every", .kind = VALUE_WHOLE, .range = RANGE_POSITIVE}, {0}};

const Key *keys_of(SectionKind kind)
{
    static const Key none[] = {{0}};
    static const Key *const tables[SECTION_KINDS] = {
        none,        mesh_keys, fluid_keys, boundary_keys, body_keys,  time_keys,  method_keys,
        output_keys, gas_keys,  line_keys,  joint_keys,    table_keys, gauge_keys, frame_keys};
    return tables[kind];
}

const Key *key_find(SectionKind kind, const char *name)
{
    for (const Key *key = keys_of(kind); key->name; key++)
        if (strcasecmp(name, key->name) == 0)
            return key;
    return NULL;
}

/* The field's other words for a key, which no spelling would lead to. */
static const struct {
    SectionKind kind;
    const char *word, *key, *remark;
} SYNONYMS[] = {{SECTION_BOUNDARY, "amplitude", "wave_height", " That is twice the amplitude"},
                {SECTION_BOUNDARY, "hs", "wave_height", ""},
                {SECTION_BOUNDARY, "significant_height", "wave_height", ""},
                {SECTION_BOUNDARY, "tp", "period", ""},
                {SECTION_BOUNDARY, "peak_period", "period", ""},
                {SECTION_BOUNDARY, "wave_period", "period", ""},
                {SECTION_BOUNDARY, "frequency", "period", " That is one over the frequency in hertz"},
                {SECTION_BOUNDARY, "omega", "period", " That is 2*pi/omega"},
                {SECTION_BOUNDARY, "gamma", "peakedness", ""},
                {SECTION_LINE, "ea", "stiffness", ""},
                {SECTION_LINE, "mass", "weight", " That is a force per length, less the buoyancy"}};

const Key *key_require(SectionKind kind, const char *name, Error *error)
{
    const Key *key = key_find(kind, name);
    if (key)
        return key;
    for (size_t k = 0; k < sizeof SYNONYMS / sizeof *SYNONYMS; k++)
        if (SYNONYMS[k].kind == kind && strcasecmp(SYNONYMS[k].word, name) == 0) {
            note_input(error, "there is no such key; did you mean '%s'?%s", SYNONYMS[k].key,
                       SYNONYMS[k].remark);
            return NULL;
        }
    const char *names[MOST_KEYS] = {""};
    int count = 0;
    for (key = keys_of(kind); key->name && count < MOST_KEYS; key++)
        names[count++] = key->name;
    Text other_sections = {0};
    for (int other = 0; other < SECTION_KINDS; other++)
        if (key_find((SectionKind)other, name))
            text_append(&other_sections, "%s [%s]", other_sections.data ? " or" : " It belongs under",
                        section_kind_names[other]);
    note_input(error, "there is no such key; did you mean '%s'?%s",
               names[count ? text_nearest(name, names, count) : 0],
               other_sections.data ? other_sections.data : "");
    free(other_sections.data);
    return NULL;
}

bool key_choose(const char *const *choices, const char *word, int *index, Error *error)
{
    int count = 0;
    for (; choices[count]; count++)
        if (strcasecmp(word, choices[count]) == 0) {
            *index = count;
            return true;
        }
    Text list = {0};
    for (int i = 0; i < count; i++)
        text_append(&list, "%s%s", i ? ", " : "", choices[i]);
    note_input(error, "'%.60s' is not one of %s; did you mean '%s'?", word, list.data,
               choices[text_nearest(word, choices, count)]);
    free(list.data);
    return false;
}
