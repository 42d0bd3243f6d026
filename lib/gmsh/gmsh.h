/* Runs Gmsh in a separate process, so that a crash in it becomes an error message. A server process loads the
 * library when the first job arrives, and forks once for each job. So the library is loaded only once, and no
 * job sees the state that another left. */
#ifndef FLOTSAM_GMSH_GMSH_H
#define FLOTSAM_GMSH_GMSH_H

#include "rawmesh/raw_mesh.h"

#include <gmshc.h>

/* Whether the C interface is that of version 4.`minor` or later. */
#define GMSH_SINCE(minor) (GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= (minor))

// clang-format off
#define GMSH_FUNCTIONS(X) \
    X(Initialize) X(Open) X(LoggerGetLastError) X(LoggerGet) X(LoggerStart) X(LoggerStop) \
    X(OptionGetNumber) X(OptionSetNumber) \
    X(ModelGetBoundingBox) X(ModelGetDimension) X(ModelRemoveEntities) \
    X(ModelGetEntities) X(ModelGetPhysicalGroupsForEntity) X(ModelGetPhysicalName) \
    X(ModelGeoAddCircleArc) X(ModelGeoAddEllipseArc) X(ModelGeoAddSurfaceFilling) \
    X(ModelGeoAddCurveLoop) X(ModelGeoAddLine) X(ModelGeoAddPlaneSurface) X(ModelGeoAddPoint) \
    X(ModelGeoMeshSetTransfiniteCurve) X(ModelGeoMeshSetTransfiniteSurface) X(ModelGeoSynchronize) \
    X(ModelMeshClear) X(ModelMeshEmbed) X(ModelMeshFieldSetNumber) X(ModelMeshGetEmbedded) X(ModelMeshUnpartition) \
    X(ModelMeshGenerate) X(ModelMeshGetElements) X(ModelMeshGetNodes) X(ModelMeshRefine) \
    X(ModelMeshSetOrder) X(ModelMeshSetPeriodic) X(ModelMeshSetSizeCallback) \
    X(ModelOccAddBox) X(ModelOccAddCylinder) X(ModelOccAddSphere) X(ModelOccCut) X(ModelOccDilate) \
    X(ModelOccGetEntities) X(ModelOccRotate) X(ModelOccSynchronize) X(ModelOccTranslate)
// clang-format on

/* The library's functions, which are found at run time and named without their prefix "gmsh". */
typedef struct {
#define DECLARE(name) __typeof__(gmsh##name) *(name);
    GMSH_FUNCTIONS(DECLARE)
#undef DECLARE
    int status;          /* of the last call */
    bool reading_script; /* while this is set, a failure is the user's bad input */
    double unit; /* the case's length for a unit length of the model: a script's Mesh.ScalingFactor, or 1 */
} Gmsh;

/* A job makes a raw mesh from the arrays in `request`. It runs in a forked process that ends with the job, so
 * it need not free what Gmsh returns. */
typedef bool GmshJob(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error);

/* Runs the job in Gmsh's process, and waits for its mesh. The caller frees the raw mesh, also on failure. */
bool gmsh_run(GmshJob *job, const Frame *request, RawMesh *raw, Error *error);

/* Called by a job, runs another on a copy of its process, so that it may go on from the same mesh in two
 * ways. */
bool gmsh_run_on_copy(Gmsh *gmsh, GmshJob *job, const Frame *request, RawMesh *raw, Error *error);

/* Called by a job, runs another in a new thread, to which the C library gives an empty heap. Gmsh orders the
 * nodes of boundary layers by their addresses, so its mesh would otherwise depend on what the client had
 * allocated. */
bool gmsh_run_on_empty_heap(Gmsh *gmsh, GmshJob *job, const Frame *request, RawMesh *raw, Error *error);

/* If the last call to Gmsh failed, ends the job with Gmsh's message; otherwise returns `result`. Jobs call
 * Gmsh through the macros, which make this check. GMSH_VALUE is for a function that returns a tag. */
int gmsh_check(Gmsh *gmsh, int result);
#define GMSH(name, ...) (gmsh->name(__VA_ARGS__, &gmsh->status), (void)gmsh_check(gmsh, 0))
#define GMSH_NO_ARGUMENTS(name) (gmsh->name(&gmsh->status), (void)gmsh_check(gmsh, 0))
#define GMSH_VALUE(name, ...) gmsh_check(gmsh, gmsh->name(__VA_ARGS__, &gmsh->status))

/* Gmsh reports an error by an exception, which aborts the process if it is thrown in one of the mesher's
 * parallel loops. A call that may mesh is therefore made with GMSH_LOGGED, which has Gmsh log its errors
 * instead, and then ends the job with the first of them. */
void gmsh_start_log(Gmsh *gmsh);
void gmsh_check_log(Gmsh *gmsh);
#define GMSH_LOGGED(name, ...) (gmsh_start_log(gmsh), GMSH(name, __VA_ARGS__), gmsh_check_log(gmsh))

#endif
