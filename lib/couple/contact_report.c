/* Reads body.contact_load and body.contacts. */
#include "couple/contact_report.h"

#include "body/coulomb_step.h"
#include "domain/arrays.h"
#include "mesh/geometry.h"

#include <stdio.h>

int contact_report_columns(const Domain *domain, const Frame *frame, Text *names, double *values)
{
    static const char *const LOADS[2][DIRECTIONS] = {{"fx", "fy", NULL, NULL, NULL, "torque"},
                                                     {"fx", "fy", "fz", "torque_x", "torque_y", "torque_z"}};
    const double *loads = domain_reals(domain, frame, FRAME_BODY_CONTACT_LOAD, NULL);
    int count = 0;
    for (int k = 0; domain->setup->coulomb && loads && k < domain->setup->body_count * DIRECTIONS; k++) {
        const char *column = LOADS[domain->mesh.dim - 2][k % DIRECTIONS];
        if (column) {
            text_append(names, "%s.contact_%s\n", domain->setup->bodies[k / DIRECTIONS].name, column);
            values[count++] = loads[k];
        }
    }
    return count;
}

bool contact_report_note(const Domain *domain, const Frame *frame)
{
    const Case *setup = domain->setup;
    const long count = frame_size(frame, FRAME_BODY_CONTACTS, 0);
    const double *row = frame_reals(frame, FRAME_BODY_CONTACTS, EXTENT(count, CONTACT_ROW_SIZE), NULL);
    if (!setup->coulomb || !row || !count ||
        !(row[0] >= 0 && row[0] < setup->body_count && row[1] < setup->body_count))
        return false;
    const bool wall = row[1] < 0;
    fprintf(stderr, "couple: %s: contact first acts at t = %.6g, between '%s' and %s%s%s, at %s\n",
            setup->name, frame_real(frame, FRAME_TIME, 0), setup->bodies[(int)row[0]].name, wall ? "" : "'",
            wall ? "a wall" : setup->bodies[(int)row[1]].name, wall ? "" : "'",
            place_name(domain->mesh.dim, row + CONTACT_POINT).text);
    return true;
}
