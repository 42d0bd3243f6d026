/* Builds the columns' names and their values side by side. */
#include "couple/response_table.h"

#include "base/list.h"
#include "base/text.h"
#include "base/vector.h"
#include "fluid/hydrostatic.h"
#include "fluid/wave.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

#include <stdio.h>

/* The fewest cells to a wavelength, and the fewest wavelengths to a zone, that give an error of a few
 * percent. */
static const double LEAST_CELLS = 4, LEAST_WAVES = 0.75;

typedef struct {
    const Domain *domain;
    Text names;
    int count;
    double *values;
} ResponseRow;

static const char *body_name(const ResponseRow *row, int direction)
{
    return row->domain->setup->bodies[direction / DIRECTIONS].name;
}

static const char *direction_name(const ResponseRow *row, int direction)
{
    static const char *const names[DIRECTIONS] = {"x", "y", "z", "angle_x", "angle_y", "angle_z"};
    return row->domain->mesh.dim == 2 && direction % DIRECTIONS == DIRECTION_ANGLE
               ? "angle"
               : names[direction % DIRECTIONS];
}

/* The load that another body's motion causes has that body's name at the end. */
static void add_matrix(ResponseRow *row, const Response *response, const char *what, const double *matrix)
{
    for (long k = 0; k < (long)response->count * response->count; k++) {
        const int load = response->directions[k / response->count],
                  motion = response->directions[k % response->count];
        const bool own = load / DIRECTIONS == motion / DIRECTIONS;
        text_append(&row->names, "%s.%s.%s%s%s%s\n", body_name(row, load), what, direction_name(row, load),
                    direction_name(row, motion), own ? "" : ".", own ? "" : body_name(row, motion));
        APPEND(row->values, row->count, matrix[k]);
    }
}

static void add_amplitude(ResponseRow *row, const char *amplitude, const char *phase, int direction,
                          double complex value)
{
    for (int k = 0; k < 2; k++) {
        text_append(&row->names, "%s.%s.%s\n", body_name(row, direction), k ? phase : amplitude,
                    direction_name(row, direction));
        APPEND(row->values, row->count, k ? -carg(value) : cabs(value));
    }
}

bool response_put_row(const Response *response, double frequency, Frame *frame, Error *error)
{
    ResponseRow row = {.domain = &response->system.domain};
    text_append(&row.names, "omega\n");
    APPEND(row.values, row.count, frequency);
    add_matrix(&row, response, "added_mass", response->added_mass);
    add_matrix(&row, response, "damping", response->damping);
    for (int k = 0; response->wave && k < response->count; k++)
        add_amplitude(&row, "rao", "phase", response->directions[k], response->motion[k]);
    for (int k = 0; response->wave && k < row.domain->setup->body_count * DIRECTIONS; k++)
        if (domain_direction_exists(row.domain, k % DIRECTIONS))
            add_amplitude(&row, "excitation", "excitation_phase", k, response->excitation[k]);
    frame_put_text(frame, FRAME_FREQUENCY_NAMES, row.names.data);
    frame_put_reals(frame, FRAME_FREQUENCY_VALUES, EXTENT(row.count), row.values);
    const bool finite = vector_finite(row.count, row.values);
    free(row.names.data);
    free(row.values);
    return finite ||
           fail_as(error, FAILURE_NOT_FINITE, "the response at omega = %g is NaN or infinite", frequency);
}

static double widest_surface_face(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    double widest = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE)
            widest = fmax(widest, vector_distance(mesh->dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                                  mesh_node(mesh, mesh_face_node(mesh, face, 2))));
    return widest;
}

void response_warn(const Response *response, const char *name, int count, const double *frequencies)
{
    const Domain *domain = &response->system.domain;
    const int up = domain->mesh.dim - 1;
    Hydrostatic hydrostatic;
    double low[3], high[3], least = INFINITY, zone = INFINITY;
    mesh_bounds(&domain->mesh, low, high);
    if (!domain->surface_count ||
        !hydrostatic_read(&hydrostatic, domain, &response->system.frame, &(Error){0}) ||
        hydrostatic.gravity[up] >= 0)
        return;
    for (int k = 0; k < count; k++)
        least = fmin(least, frequencies[k]);
    for (const BoundarySection *side = domain->setup->boundaries;
         side < domain->setup->boundaries + domain->setup->boundary_count; side++)
        zone = side->absorb > 0 || side == response->wave ? fmin(zone, side->absorb) : zone;
    const Water water = {-hydrostatic.gravity[up], high[up] - low[up], 0};
    const double finest = wave_frequency(water, 2 * M_PI / (LEAST_CELLS * widest_surface_face(domain))),
                 longest = 2 * M_PI / wave_number(water, least);
    if (vector_largest(count, frequencies) > finest)
        fprintf(
            stderr,
            "couple: %s: warning: above omega = %.3g a wave has fewer than %g of the surface's widest cells; "
            "use a smaller [mesh] size\n",
            name, finest, LEAST_CELLS);
    if (zone < LEAST_WAVES * longest)
        fprintf(stderr,
                "couple: %s: warning: the wave at omega = %.3g is %.3g long, and the tank's ends will "
                "reflect it; "
                "give each end an `absorb` of that length\n",
                name, least, longest);
}
