/* A case as a function of the parameter that --follow changes. The case is read and started anew for each
 * value, so the parameter may appear in any formula. */
#ifndef FLOTSAM_COUPLE_CASE_FAMILY_H
#define FLOTSAM_COUPLE_CASE_FAMILY_H

#include "couple/coupler.h"
#include "couple/study_options.h"

/* What the parameter does to the case's mesh. */
typedef enum { FAMILY_KEEPS_MESH, FAMILY_MOVES_NODES, FAMILY_CHANGES_CELLS } FamilyKind;

/* Release it with case_family_clear. */
typedef struct {
    const char *name, *path, *provenance; /* borrowed */
    char *text;                           /* of the case at the first value */
    FamilyKind kind;
    Frame mesh; /* as it is made for the first value */
} CaseFamily;

/* The coupler holds the case at the first value. `mesh_path` is that of --mesh, or NULL. */
bool case_family_start(CaseFamily *family, const Coupler *coupler, const StudyOptions *study,
                       const char *case_path, const char *mesh_path, Error *error);
void case_family_clear(CaseFamily *family);

/* Gives an empty coupler the case's initial state for this value. Clear it even after a failure. */
bool case_family_member(const CaseFamily *family, double value, Coupler *member, Error *error);
/* Family.pose of linear/arclength.h, for a CaseFamily that does not change the cells. */
bool case_family_pose(void *family, double value, Frame *frame, Error *error);

#endif
