/* remap: the stage that does the ALE mesh motion and any remeshing, as a filter on frames. */
#include "remap/remap.h"

int main(int argc, char **argv)
{
    return stage_main(
        &remap_stage,
        "Move the mesh with each frame's bodies and free surface, and remesh if it is too distorted.",
        "couple tank.ini --predict | remap | post quality", argc, argv);
}
