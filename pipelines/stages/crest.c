/* An example stage in C, built on the installed library. It adds to each frame the array `crest`, which is
 * the position of the free surface's highest node.
 *
 *   cc crest.c $(pkg-config --cflags --libs flotsam) -o crest
 */
#include <domain/stage.h>

#include <stddef.h>

static bool find_crest(void **cache, Domain *domain, Frame *frame, Error *error)
{
    (void)cache;
    const Mesh *mesh = &domain->mesh;
    const double *crest = NULL;
    for (int i = 0; i < domain->surface_count; i++) {
        const double *node = mesh_node(mesh, domain->surface_nodes[i]);
        if (!crest || node[mesh->dim - 1] > crest[mesh->dim - 1])
            crest = node;
    }
    if (!crest)
        return fail_input(error, "the case has no surface; give a boundary type = surface");
    frame_put_reals(frame, "crest", EXTENT(mesh->dim), crest);
    return true;
}

int main(int argc, char **argv)
{
    static const Stage stage = {.name = "crest", .run = find_crest};
    return stage_main(&stage, "Add the surface's highest point to each frame.",
                      "couple slosh.ini --predict | remap | crest | post dump", argc, argv);
}
