/* Turns the bodies' names into indices, and refuses a line or a joint that lacks what defines it. */
#include "case/link_rules.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "case/document.h"
#include "case/syntax.h"

#include <string.h>

void link_rules_allocate(Case *setup)
{
    const Document *document = setup->document;
    setup->lines = NEW(LineSection, document->section_count);
    setup->joints = NEW(JointSection, document->section_count);
    for (int i = 0; i < document->section_count; i++) {
        const Section *section = &document->sections[i];
        if (section->kind == SECTION_LINE)
            setup->lines[setup->line_count++] =
                (LineSection){.name = section->name, .origin = section->origin};
        if (section->kind == SECTION_JOINT)
            setup->joints[setup->joint_count++] =
                (JointSection){.name = section->name, .origin = section->origin};
    }
}

static bool require(const Section *section, const char *key, const char *what, Error *error)
{
    return section_find(section, key) ||
           fail_input(error, "%s: [%s]: %s is missing; give %s", section->origin, section->title, key, what);
}

/* Finds the body with this name, which the section gives under `key`. `hint` ends the message. */
static bool find_body(const Case *setup, const Section *section, const char *key, const char *name,
                      const char *hint, int *body, Error *error)
{
    for (*body = 0; *body < setup->body_count; ++*body)
        if (strcmp(setup->bodies[*body].name, name) == 0)
            return true;
    const char **names = NEW(const char *, setup->body_count);
    for (int i = 0; i < setup->body_count; i++)
        names[i] = setup->bodies[i].name;
    if (setup->body_count)
        note_input(error, "the case has no body '%.60s'; did you mean '%s'?%s", name,
                   names[text_nearest(name, names, setup->body_count)], hint);
    else
        note_input(error, "the case has no body '%.60s'; add a section [body %.60s]", name, name);
    free((void *)names);
    const Entry *entry = section_find(section, key);
    return fail_at(error, section, entry);
}

static bool finish_line(const Case *setup, LineSection *line, Error *error)
{
    const Section *section = document_find(setup->document, SECTION_LINE, line->name);
    line->members[0] = GROUND;
    return require(section, "body", "the name of the body that the line holds", error) &&
           find_body(setup, section, "body", line->body, "", &line->members[1], error) &&
           (line->anchor_body ? find_body(setup, section, "anchor_body", line->anchor_body,
                                          " For a fixed anchor, leave the key out", &line->members[0], error)
                              : require(section, "anchor",
                                        "the point at which the line is fixed, or an anchor_body", error)) &&
           (line->members[0] != line->members[1] ||
            section_refuse_key(
                section, "anchor_body",
                "both ends are on one body; name another, or leave the key out for a fixed anchor", error)) &&
           require(section, "length", "the line's unstretched length", error) &&
           require(section, "stiffness", "the line's EA, which is its tension per strain", error);
}

static bool find_joint_members(const Case *setup, JointSection *joint, const Section *section, Error *error)
{
    static const char hint[] = " To join a body to the ground, name it alone";
    char *names = text_format("%s", joint->bodies), *rest = names;
    int count = 0;
    bool ok = true;
    joint->members[1] = GROUND;
    for (; ok && rest && count < 2; count++) {
        joint->members[0] = joint->members[1];
        ok = find_body(setup, section, "bodies", syntax_unquote(strsep(&rest, ",")), hint, &joint->members[1],
                       error);
    }
    const bool valid = !rest && joint->members[0] != joint->members[1];
    free(names);
    return ok && (valid || section_refuse_key(
                               section, "bodies",
                               "name two different bodies, or one alone to join it to the ground", error));
}

static bool finish_axis(JointSection *joint, const Section *section, Error *error)
{
    const double length = vector_norm(3, joint->axis);
    if (length > 0) {
        vector_scale(3, 1 / length, joint->axis);
        return true;
    }
    joint->axis[2] = 1;
    return section_refuse_key(section, "axis", "it has no length; give a direction", error) &&
           (joint->type != JOINT_SLIDER ||
            require(section, "axis", "the direction in which the slider moves", error));
}

static bool finish_joint(const Case *setup, JointSection *joint, Error *error)
{
    static const char rigid[] =
        "a fixed joint does not move; remove the key, or make the joint a hinge or a slider";
    const Section *section = document_find(setup->document, SECTION_JOINT, joint->name);
    joint->has_at = section_find(section, "at");
    if (document_find(setup->document, SECTION_BODY, joint->name))
        return fail_input(error,
                          "%s: [%s]: a [body] has the same name, and so would their columns; rename one",
                          section->origin, section->title);
    return require(section, "bodies", "the names of two bodies, or of one to join to the ground", error) &&
           find_joint_members(setup, joint, section, error) &&
           require(section, "type", "type = hinge, slider or fixed", error) &&
           (joint->type != JOINT_HINGE ||
            require(section, "at", "the point about which the hinge turns", error)) &&
           (joint->type != JOINT_FIXED || (section_refuse_key(section, "stiffness", rigid, error) &&
                                           section_refuse_key(section, "damping", rigid, error))) &&
           finish_axis(joint, section, error);
}

bool link_rules_finish(Case *setup, Error *error)
{
    bool ok = true;
    for (int k = 0; ok && k < setup->line_count; k++)
        ok = finish_line(setup, &setup->lines[k], error);
    for (int k = 0; ok && k < setup->joint_count; k++)
        ok = finish_joint(setup, &setup->joints[k], error);
    return ok;
}

static bool check_hinge(const Case *setup, const Section *section, int dim, Error *error)
{
    if (dim == 3)
        return require(section, "axis", "the direction of the hinge's pin, as in axis = 0, 1, 0", error);
    if (setup->mesh.axis != NO_AXIS)
        return section_refuse_key(
            section, "type", "an axisymmetric body cannot turn; use a slider, or a plane or 3D mesh", error);
    return section_refuse_key(section, "axis", "in 2D a hinge turns about z; remove the key", error);
}

bool link_rules_check_dimension(const Case *setup, int dim, Error *error)
{
    for (const JointSection *joint = setup->joints; joint < setup->joints + setup->joint_count; joint++)
        if (joint->type == JOINT_HINGE &&
            !check_hinge(setup, document_find(setup->document, SECTION_JOINT, joint->name), dim, error))
            return false;
    return true;
}

bool link_rules_check_run(const Case *setup, Error *error)
{
    return setup->method.body == BODY_IMPLICIT || (!setup->line_count && !setup->joint_count) ||
           fail_input(error,
                      "%s: lines and joints are solved together with the bodies, and rkf and adams move each "
                      "body alone; set [method] body = implicit",
                      setup->line_count ? setup->lines[0].origin : setup->joints[0].origin);
}

bool link_rules_same_order(const Case *before, const Case *now)
{
    bool same = true;
    for (int k = 0; k < now->line_count && k < before->line_count; k++)
        same &= strcmp(before->lines[k].name, now->lines[k].name) == 0;
    for (int k = 0; k < now->joint_count && k < before->joint_count; k++)
        same &= strcmp(before->joints[k].name, now->joints[k].name) == 0;
    return same;
}
