/* Chooses each hull's set-back in proportion to the length of its faces. */
#include "case/contact_rules.h"

#include "case/document.h"
#include "case/shape_geometry.h"
#include "case/shape_read.h"

#include <math.h>
#include <stddef.h>

enum { USUAL_CELLS = 32, MOST_HALVINGS = 6 };

/* The set-back as a fraction of a circle's faces. About an axis nothing slides or rolls, so the cells in a
 * narrow gap are not sheared, and can be much thinner. */
static const double SET_BACK_IN_FACES = 1.0 / 16, AXISYMMETRIC_SET_BACK_IN_FACES = 1.0 / 100;

static bool check_section(Case *setup, const Section *section, double restitution, Error *error)
{
    const Entry *elastic = section_find(section, "restitution"),
                *entry = elastic ? elastic : section_find(section, "friction");
    setup->coulomb |= entry != NULL;
    if (elastic && restitution > 1)
        note_input(error, "it is the ratio of the speeds after and before an impact, so give from 0 to 1");
    else if (entry && setup->method.body != BODY_IMPLICIT)
        note_input(error, "Coulomb contact is implicit; remove this key, or set [method] body = implicit");
    else
        return true;
    return fail_at(error, section, entry);
}

static void set_hull_back(const MeshSection *mesh, BodySection *body)
{
    const double girth = shape_girth(&body->shape);
    const double face = body->cells
                            ? 2 * M_PI * girth / fmax(body->cells, USUAL_CELLS / 2.0)
                            : fmin(2 * M_PI * girth / USUAL_CELLS, mesh->size > 0 ? mesh->size : INFINITY);
    const double depth = ldexp(face, -mesh->refine) *
                         (mesh->axis == NO_AXIS ? SET_BACK_IN_FACES : AXISYMMETRIC_SET_BACK_IN_FACES);
    for (int k = 0; depth > 0 && k <= MOST_HALVINGS; k++) {
        Shape inner;
        if (shape_set_back(&body->shape, ldexp(depth, -k), &inner)) {
            body->set_back = (SetBack){body->shape, ldexp(depth, -k), girth};
            body->shape = inner;
            return;
        }
    }
}

bool contact_rules_finish(Case *setup, Error *error)
{
    const Document *document = setup->document;
    const BodySection *body = setup->bodies;
    const BoundarySection *side = setup->boundaries;
    for (const Section *section = document->sections; section < document->sections + document->section_count;
         section++)
        if ((section->kind == SECTION_BODY && !check_section(setup, section, body++->restitution, error)) ||
            (section->kind == SECTION_BOUNDARY && !check_section(setup, section, side++->restitution, error)))
            return false;
    for (int k = 0; setup->coulomb && k < setup->body_count; k++)
        if (setup->bodies[k].gap == 0)
            set_hull_back(&setup->mesh, &setup->bodies[k]);
    return true;
}

void contact_rules_clear(Case *setup)
{
    for (int k = 0; k < setup->body_count; k++)
        shape_clear(&setup->bodies[k].set_back.solid);
}
