/* Compares the meshes at three values, and copies from a new initial state whatever is no unknown. */
#include "couple/case_family.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "fem/rigid.h"
#include "meshing/meshing.h"

#include <string.h>

static Case *read_case(const CaseFamily *family, double value, Error *error)
{
    char *setting = text_format("%s=%.17g", family->name, value);
    Case *setup = case_from_bytes(family->path, family->text, strlen(family->text),
                                  (const char *const[]){setting}, 1, error);
    free(setting);
    return setup;
}

static bool same_array(const Frame *first, const Frame *second, const char *name)
{
    const Array *a = frame_find(first, name), *b = frame_find(second, name);
    return a && b && array_bytes(a) == array_bytes(b) && memcmp(a->data, b->data, array_bytes(a)) == 0;
}

/* A value at which there is no case or no mesh says nothing: the branch may turn before it. */
static FamilyKind kind_at(const CaseFamily *family, double value)
{
    Error unused;
    Frame mesh = {0};
    Case *setup = read_case(family, value, &unused);
    const bool made = setup && meshing_make(setup, &mesh, &unused);
    const FamilyKind kind = !made                                                 ? FAMILY_KEEPS_MESH
                            : !same_array(&mesh, &family->mesh, FRAME_MESH_CELLS) ? FAMILY_CHANGES_CELLS
                            : !same_array(&mesh, &family->mesh, FRAME_MESH_NODES) ? FAMILY_MOVES_NODES
                                                                                  : FAMILY_KEEPS_MESH;
    case_free(setup);
    frame_clear(&mesh);
    return kind;
}

/* Nodes can be moved only in the case's own mesh, so not once that has been rebuilt or tracked. */
bool case_family_start(CaseFamily *family, const Coupler *coupler, const StudyOptions *study,
                       const char *case_path, const char *mesh_path, Error *error)
{
    const Case *setup = coupler->domain.setup;
    *family = (CaseFamily){.name = study->parameter,
                           .path = case_path,
                           .provenance = coupler->provenance,
                           .text = text_format("%s", setup->text)};
    if (mesh_path)
        return path_is_standard(mesh_path)
                   ? fail_input(error, "--follow reads the mesh again; give --mesh a file")
                   : meshing_read(setup, mesh_path, &family->mesh, error);
    if (!meshing_make(setup, &family->mesh, error))
        return false;
    const FamilyKind near = kind_at(family, study->first + (study->last - study->first) / M_PI),
                     far = kind_at(family, study->last);
    family->kind = near > far ? near : far;
    if (family->kind &&
        (coupler->domain.directions || frame_integer(&coupler->frame, FRAME_MESH_GENERATION, 0)))
        family->kind = FAMILY_CHANGES_CELLS;
    return true;
}

void case_family_clear(CaseFamily *family)
{
    free(family->text);
    frame_clear(&family->mesh);
}

bool case_family_member(const CaseFamily *family, double value, Coupler *member, Error *error)
{
    Case *setup = read_case(family, value, error);
    if (family->kind == FAMILY_KEEPS_MESH)
        frame_copy(&member->frame, &family->mesh);
    if (!setup || !case_check_runnable(setup, error) ||
        (family->kind != FAMILY_KEEPS_MESH && !meshing_make(setup, &member->frame, error))) {
        case_free(setup);
        return false;
    }
    member->provenance = family->provenance;
    return domain_start(&member->domain, setup, &member->frame, error) && coupler_start(member, error);
}

static void copy_array(const Frame *from, const char *name, Frame *to)
{
    const Array *array = frame_find(from, name);
    if (array)
        frame_put(to, name, array->type, array->extent, array->data);
}

static void take_prescribed_motion(const Coupler *member, Frame *frame)
{
    const Domain *domain = &member->domain;
    double *velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, NULL),
           *poses = domain_reals(domain, frame, FRAME_BODY_POSE, NULL);
    for (int k = 0; k < domain->setup->body_count * DIRECTIONS; k++) {
        const int i = k % DIRECTIONS, at = k / DIRECTIONS * POSE_SIZE + (i < 3 ? i : POSE_TURN);
        if (domain_direction_free(domain, k / DIRECTIONS, i))
            continue;
        velocities[k] = domain_reals(domain, &member->frame, FRAME_BODY_VELOCITY, NULL)[k];
        if (i < 3 || i == DIRECTION_ANGLE)
            vector_copy(i < 3 ? 1 : POSE_SIZE - POSE_TURN,
                        domain_reals(domain, &member->frame, FRAME_BODY_POSE, NULL) + at, poses + at);
    }
}

/* The frame must have the member's cells. */
static void take_mesh(const Coupler *member, Frame *frame)
{
    const Domain *domain = &member->domain;
    copy_array(&member->frame, FRAME_REMAP_NODES, frame);
    copy_array(&member->frame, FRAME_REMAP_POSE, frame);
    HeightConstraint *constraints = NEW(HeightConstraint, domain->surface_count);
    surface_constraints(domain, domain_reals(domain, frame, FRAME_VELOCITY, NULL), constraints);
    double *heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, NULL);
    for (int s = 0; s < domain->surface_count; s++)
        if (constraints[s] != HEIGHT_FREE)
            heights[s] = domain_reals(domain, &member->frame, FRAME_SURFACE_HEIGHT, NULL)[s];
    free(constraints);
}

bool case_family_pose(void *context, double value, Frame *frame, Error *error)
{
    static const char *const given[] = {FRAME_CASE,          FRAME_VOLUME,     FRAME_BODY_INERTIA,
                                        FRAME_BODY_START,    FRAME_LINE_FLOOR, FRAME_STILL_LEVELS,
                                        FRAME_PRESSURE_DATUM};
    const CaseFamily *family = context;
    Coupler member = {0};
    bool ok = case_family_member(family, value, &member, error);
    const bool own_mesh = ok && !member.domain.directions &&
                          !frame_integer(frame, FRAME_MESH_GENERATION, 0) &&
                          same_array(&member.frame, frame, FRAME_MESH_CELLS);
    ok = ok && (own_mesh || family->kind == FAMILY_KEEPS_MESH ||
                fail_as(error, FAILURE_MESHING, "the parameter changes the mesh's cells"));
    for (int k = 0; ok && k < COUNT_OF(given); k++)
        copy_array(&member.frame, given[k], frame);
    if (ok)
        take_prescribed_motion(&member, frame);
    if (own_mesh)
        take_mesh(&member, frame);
    coupler_clear(&member);
    return ok;
}
