/* Follows each face by the one that starts at its last node. */
#include "tracking/face_rings.h"

#include "base/memory.h"

FaceRings face_rings_of(const Mesh *mesh)
{
    FaceRings rings = {0, NEW(int, mesh->face_count + 1), NEW(Face, mesh->face_count)};
    int *starting = NEW(int, mesh->node_count), listed = 0;
    bool *seen = NEW(bool, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        starting[mesh_outward_node(mesh, &mesh->faces[f], 0)] = f;
    for (int first = 0; first < mesh->face_count; first++) {
        if (seen[first])
            continue;
        for (int f = first; !seen[f]; f = starting[mesh_outward_node(mesh, &mesh->faces[f], 2)]) {
            seen[f] = true;
            rings.faces[listed++] = mesh->faces[f];
        }
        rings.first[++rings.count] = listed;
    }
    free(starting);
    free(seen);
    return rings;
}

void face_rings_clear(FaceRings *rings)
{
    free(rings->first);
    free(rings->faces);
    *rings = (FaceRings){0};
}
