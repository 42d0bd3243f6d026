/* Gmsh, in a process of its own, so that its crash is only a message. A server loads the library at the first
 * job, and forks for each, so no job pays for the loading again or sees what another did. */
#ifndef FLOTSAM_GMSH_GMSH_H
#define FLOTSAM_GMSH_GMSH_H

#include "rawmesh/raw_mesh.h"

#include <gmshc.h>

/* Whether the C interface is that of version 4.`minor` or later. */
#define GMSH_SINCE(minor) (GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= (minor))

// clang-format off
#define GMSH_FUNCTIONS(X) \
    X(Initialize) X(Open) X(LoggerGetLastError) X(OptionGetNumber) X(OptionSetNumber) \
    X(ModelGetBoundingBox) X(ModelGetDimension) \
    X(ModelGetEntities) X(ModelGetPhysicalGroupsForEntity) X(ModelGetPhysicalName) \
    X(ModelGeoAddCircleArc) X(ModelGeoAddEllipseArc) X(ModelGeoAddSurfaceFilling) \
    X(ModelGeoAddCurveLoop) X(ModelGeoAddLine) X(ModelGeoAddPlaneSurface) X(ModelGeoAddPoint) \
    X(ModelGeoMeshSetTransfiniteCurve) X(ModelGeoMeshSetTransfiniteSurface) X(ModelGeoSynchronize) \
    X(ModelMeshClear) X(ModelMeshEmbed) \
    X(ModelMeshGenerate) X(ModelMeshGetElements) X(ModelMeshGetNodes) X(ModelMeshRefine) \
    X(ModelMeshSetOrder) X(ModelMeshSetPeriodic) X(ModelMeshSetSizeCallback) \
    X(ModelOccAddBox) X(ModelOccAddCylinder) X(ModelOccAddSphere) X(ModelOccCut) X(ModelOccDilate) \
    X(ModelOccGetEntities) X(ModelOccRotate) X(ModelOccSynchronize) X(ModelOccTranslate)
// clang-format on

typedef struct {
#define DECLARE(name) __typeof__(gmsh##name) *(name);
    GMSH_FUNCTIONS(DECLARE)
#undef DECLARE
    int status;          /* of the last call */
    bool reading_script; /* a user's script, so that a failure is bad input */
} Gmsh;

/* It runs in the forked process, which ends with it, so it need free nothing that Gmsh returns. */
typedef bool GmshJob(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error);

/* The caller frees the sketch, also on failure. */
bool gmsh_run(GmshJob *job, const Frame *request, RawMesh *raw, Error *error);

/* For jobs. If a call failed, gmsh_check ends the job with Gmsh's message; else it returns `result`. */
int gmsh_check(Gmsh *gmsh, int result);
#define GMSH(name, ...) (gmsh->name(__VA_ARGS__, &gmsh->status), (void)gmsh_check(gmsh, 0))
#define GMSH_NO_ARGUMENTS(name) (gmsh->name(&gmsh->status), (void)gmsh_check(gmsh, 0))
#define GMSH_VALUE(name, ...) gmsh_check(gmsh, gmsh->name(__VA_ARGS__, &gmsh->status))

#endif
