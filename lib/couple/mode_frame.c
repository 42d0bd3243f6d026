/* The mesh's motion in a mode is the difference that a very small part of the mode makes to it. */
#include "couple/mode_frame.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "mesh/geometry.h"

/* The largest displacement is at most this fraction of the domain's least extent. */
static const double VISIBLE = 0.08;
enum { MOST_HALVINGS = 30 };

const char *const MODE_ARRAY_NAMES[MODE_ARRAYS] = {FRAME_MESH_NODES, FRAME_SURFACE_HEIGHT,
                                                   FRAME_BODY_POSE,  FRAME_VELOCITY,
                                                   FRAME_PRESSURE,   FRAME_BODY_VELOCITY};

/* The six arrays, one after another. */
typedef struct {
    long starts[MODE_ARRAYS + 1];
    double complex *values;
} ModeFields;

static double *array_of(const Frame *frame, int index)
{
    return frame_find(frame, MODE_ARRAY_NAMES[index])->data;
}

static bool add_motion(Coupled *system, const double complex *mode, double complex part, const Frame *steady,
                       ModeFields *fields, Error *error)
{
    double *change = NEW(double, system->size);
    for (long k = system->starts[BLOCK_HEIGHT]; k < system->starts[BLOCK_LOAD]; k++)
        change[k] = creal(conj(part) * mode[k]);
    vector_zero(coupled_count(system, BLOCK_BODY_VELOCITY), change + system->starts[BLOCK_BODY_VELOCITY]);
    const double size = coupled_norm(system, change, BLOCK_HEIGHT, BLOCK_POSITION) * system->length,
                 step = size > 0 ? 1e-5 * system->least_width / size : 1;
    vector_scale(system->size, step, change);
    const bool ok = coupled_place(system, (Trial){.change = change}, error);
    for (int a = 0; ok && a < MODE_PLACES; a++)
        for (long k = 0; k < fields->starts[a + 1] - fields->starts[a]; k++)
            fields->values[fields->starts[a] + k] +=
                part * (array_of(&system->frame, a)[k] - array_of(steady, a)[k]) / step;
    free(change);
    return ok;
}

static void add_flow(const Coupled *system, const double complex *mode, ModeFields *fields)
{
    const long dim = system->domain.mesh.dim;
    double complex *flow = fields->values + fields->starts[MODE_PLACES];
    for (long k = 0; k < system->starts[BLOCK_HEIGHT]; k++)
        flow[k] =
            mode[k < system->starts[BLOCK_PRESSURE] ? system->domain.master[k / dim] * dim + k % dim : k];
    for (long k = 0; k < coupled_count(system, BLOCK_BODY_VELOCITY); k++)
        flow[system->starts[BLOCK_HEIGHT] + k] = mode[system->starts[BLOCK_BODY_VELOCITY] + k];
}

static double complex largest_entry(const ModeFields *fields, int array)
{
    double complex largest = 0;
    for (long k = fields->starts[array]; k < fields->starts[array + 1]; k++)
        largest = cabs(fields->values[k]) > cabs(largest) ? fields->values[k] : largest;
    return largest;
}

/* Whether the mesh stays valid through a period of the mode times this factor. */
static bool mesh_allows(const Coupled *system, const ModeFields *fields, double complex factor)
{
    Mesh mesh = system->domain.mesh;
    mesh.nodes = NEW(double, fields->starts[1]);
    bool valid = true;
    for (int quarter = 0; valid && quarter < 4; quarter++, factor *= I) {
        for (long k = 0; k < fields->starts[1]; k++)
            mesh.nodes[k] = system->base.nodes[k] + creal(factor * fields->values[k]);
        valid = mesh_check_cells(&mesh, &(Error){0});
    }
    free(mesh.nodes);
    return valid;
}

/* The speed is at most the natural one, and the displacement half of what the mesh allows. An oscillation is
 * shown an eighth of a period before its greatest displacement, since a standing wave has no velocity at
 * that. */
static double complex choose_factor(const Coupled *system, const ModeFields *fields, bool oscillates)
{
    double low[3], high[3], extent = INFINITY;
    mesh_bounds(&system->domain.mesh, low, high);
    for (int i = 0; i < system->domain.mesh.dim; i++)
        extent = fmin(extent, high[i] - low[i]);
    const double complex shift = largest_entry(fields, 0), speed = largest_entry(fields, MODE_PLACES);
    if (shift == 0 && speed == 0)
        return 1;
    double complex factor = cabs(shift) * system->speed > VISIBLE * extent * cabs(speed)
                                ? VISIBLE * extent / shift * (oscillates ? cexp(-I * M_PI / 4) : 1)
                                : system->speed / speed;
    for (int k = 0; shift != 0 && k < MOST_HALVINGS && !mesh_allows(system, fields, 2 * factor); k++)
        factor /= 2;
    return factor;
}

bool mode_frame_make(Coupled *system, const double complex *mode, double complex rate, Frame *frame,
                     Error *error)
{
    static const char *const of_steady[] = {FRAME_PRESSURE_DATUM, FRAME_REACTION, FRAME_ITERATION_HISTORY};
    double *zero = NEW(double, system->size);
    const bool stored = coupled_store(system, zero, frame, error);
    free(zero);
    if (!stored)
        return false;
    ModeFields fields = {0};
    for (int a = 0; a < MODE_ARRAYS; a++)
        fields.starts[a + 1] =
            fields.starts[a] + extent_count(frame_find(frame, MODE_ARRAY_NAMES[a])->extent);
    fields.values = NEW(double complex, fields.starts[MODE_ARRAYS]);
    const bool ok = add_motion(system, mode, 1, frame, &fields, error) &&
                    add_motion(system, mode, I, frame, &fields, error);
    add_flow(system, mode, &fields);
    const double complex factor = choose_factor(system, &fields, cimag(rate) != 0);
    double *imaginary =
        frame_put_reals(frame, FRAME_MODE_IMAGINARY, EXTENT(fields.starts[MODE_ARRAYS]), NULL);
    for (int a = 0; a < MODE_ARRAYS; a++) {
        double *real = array_of(frame, a);
        for (long k = fields.starts[a]; k < fields.starts[a + 1]; k++, real++) {
            *real = (a < MODE_PLACES ? *real : 0) + creal(factor * fields.values[k]);
            imaginary[k] = cimag(factor * fields.values[k]);
        }
    }
    frame_put_reals(frame, FRAME_MODE_RATE, EXTENT(2), (const double[]){creal(rate), cimag(rate)});
    for (int k = 0; k < COUNT_OF(of_steady); k++)
        frame_remove(frame, of_steady[k]);
    free(fields.values);
    return ok;
}

void mode_frame_put_eigenvalues(const Eigenpair *pairs, int count, Frame *frame)
{
    double *rows = frame_put_reals(frame, FRAME_EIGEN_VALUES, EXTENT(count, 3), NULL);
    for (long k = 0; k < count; k++)
        vector_copy(3, (const double[]){creal(pairs[k].value), cimag(pairs[k].value), pairs[k].residual},
                    rows + 3 * k);
}
