/* guess FORMULA: a stage for Figure 19, which replaces the predicted surface heights of each step by a
 * formula of x and y, to show that the passes converge from a poor start. It goes before remap. */
#include "case/compile.h"
#include "domain/stage.h"
#include "frame/arrays.h"

#include <stddef.h>

static const char *formula = "0";

static bool replace_guess(void **cache, Domain *domain, Frame *frame, Error *error)
{
    (void)cache;
    if (frame_integer(frame, FRAME_PASS, 1) > 1)
        return true;
    const Mesh *mesh = &domain->mesh;
    Expression *guess = expression_compile(formula, &(Parameters){0}, OF_SPACE, "the guess", error);
    double *heights = frame_put_reals(frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), NULL);
    bool ok = guess != NULL;
    for (int i = 0; ok && i < domain->surface_count; i++) {
        double value[3] = {0};
        ok = expression_at(guess, mesh->dim, mesh_node(mesh, domain->surface_nodes[i]), 0, value, error);
        heights[i] = value[0];
    }
    expression_free(guess);
    return ok;
}

int main(int argc, char **argv)
{
    static const Stage stage = {.name = "guess", .run = replace_guess};
    if (argc == 2 && argv[1][0] != '-')
        formula = argv[--argc];
    return stage_main(&stage, "Replace the first guess of each step's surface by a formula.",
                      "couple slosh.ini --predict | guess '0.1*x' | remap | post surface", argc, argv);
}
