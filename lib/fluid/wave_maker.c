/* Chooses the section's kind of wave. The solitary wave is Boussinesq's, with the velocity that keeps its
 * volume. */
#include "fluid/wave_maker.h"

#include <math.h>

/* McCowan's limit on a solitary wave's height, over the depth. */
static const double HIGHEST_SOLITARY = 0.78;
/* By default the crest starts this many of its widths outside the side, where the height is 0.13% of its. */
static const double START_WIDTHS = 4;

static bool is_regular(const BoundarySection *section)
{
    return section->wave_height > 0 && !section->spectrum && !section->elevation &&
           section->theory != THEORY_SOLITARY;
}

/* The flux is the difference formula's rate of the volume that has passed. The tank's volume is found from it
 * by the same formula, so it is exact for any steps and any weights. */
static bool read_regular(WaveMaker *maker, Water water, const Clock *clock, Error *error)
{
    if (!wave_make(&maker->regular, maker->section, water, error))
        return false;
    double passed[1 + MOST_LEVELS];
    for (int k = 0; k <= clock->levels; k++)
        passed[k] = wave_passed_volume(&maker->regular, k ? clock->past[k - 1] : clock->time);
    clock_rate(clock, 1, passed, passed + 1, &maker->flux);
    return true;
}

static bool read_solitary(WaveMaker *maker, Water water, Error *error)
{
    const BoundarySection *section = maker->section;
    const double height = section->wave_height, depth = water.depth;
    const double k = sqrt(0.75 * height / (depth * depth * depth)),
                 speed = sqrt(water.gravity * (depth + height));
    const double start = isnan(section->ramp) ? START_WIDTHS / k : (speed + water.current) * section->ramp;
    maker->solitary = (SolitaryWave){height, k, speed, (speed + water.current) * maker->time - start};
    return height <= HIGHEST_SOLITARY * depth ||
           fail_input(error,
                      "%s: in a depth of %g, a solitary wave breaks at a height of %.3g; lower the "
                      "wave_height of '%s'",
                      section->origin, depth, HIGHEST_SOLITARY * depth, section->name);
}

static double solitary_elevation(const SolitaryWave *wave, double x)
{
    return wave->height * (1 - pow(tanh(wave->wavenumber * (x - wave->crest)), 2));
}

/* A side that has only a current makes no wave. */
static bool read_incoming(WaveMaker *maker, Water water, const Clock *clock, double step, Error *error)
{
    const BoundarySection *section = maker->section;
    if (is_regular(section))
        return read_regular(maker, water, clock, error);
    if (section->elevation)
        return wave_train_add_elevation(&maker->train, section, maker->time, step, error);
    if (!section->spectrum)
        return section->theory != THEORY_SOLITARY || read_solitary(maker, water, error);
    wave_train_add_sea(&maker->train, section, maker->time);
    return wave_check(section, water, error);
}

/* The incoming wave's elevation at x, that long ago. */
static double incoming_elevation(const WaveMaker *maker, double x, double ago)
{
    const double travelled = (maker->solitary.speed + maker->train.water.current) * ago;
    return wave_elevation(&maker->regular, x, maker->time - ago) +
           solitary_elevation(&maker->solitary, x + travelled) + wave_train_elevation(&maker->train, x, ago);
}

/* A central difference, over a time that is short beside any wave's period. */
double wave_maker_rise(const WaveMaker *maker, double velocity)
{
    const double time = 1e-4 * sqrt(maker->train.water.depth / maker->train.water.gravity),
                 x = velocity * time;
    return (incoming_elevation(maker, x, -time) - incoming_elevation(maker, -x, time)) / (2 * time);
}

/* The surface's height at the side less the incoming wave's, at the level k. Level 0 is the present. */
static double excess_at(const WaveMaker *maker, const SideElevations *elevations, const Clock *clock, int k)
{
    return elevations->values[k] - incoming_elevation(maker, 0, k ? clock->time - clock->past[k - 1] : 0);
}

/* The present excess depends on the flux that it calls for, which costs the step more passes. One that is
 * extrapolated from the two earlier levels does not, but is stable only if the step is short beside the time
 * in which that flux would drain it, 1 / `rate`. So the present one has the weight min(1, (2 rate step)^2).
 */
static double find_excess(const WaveMaker *maker, const SideElevations *elevations, const Clock *clock,
                          double rate)
{
    const double present = excess_at(maker, elevations, clock, 0);
    if (elevations->count < 3)
        return present;
    const double step = clock->time - clock->past[0], last = excess_at(maker, elevations, clock, 1),
                 slope = (last - excess_at(maker, elevations, clock, 2)) / (clock->past[0] - clock->past[1]),
                 weight = fmin(1, pow(2 * rate * step, 2));
    return weight * present + (1 - weight) * (last + step * slope);
}

/* A wave that travels toward the side meets the opposite current, and has the opposite velocity to one of the
 * same height that leaves it. If the current would block it, the wave of still water stands in for it. */
static void let_out(WaveMaker *maker, Water water, const SideElevations *elevations, const Clock *clock)
{
    WaveTrain *outgoing = &maker->outgoing;
    outgoing->water = (Water){water.gravity, water.depth, -water.current};
    if (maker->frequency > 0 && isnan(wave_number(outgoing->water, maker->frequency)))
        outgoing->water.current = 0;
    wave_train_add(outgoing, 1, maker->frequency);
    outgoing->components->amplitude =
        -find_excess(maker, elevations, clock, wave_maker_outgoing_velocity(maker, 0));
}

bool wave_maker_read(WaveMaker *maker, const BoundarySection *section, Water water,
                     const SideElevations *elevations, const Clock *clock, double step, Error *error)
{
    *maker = (WaveMaker){.section = section,
                         .time = clock->time,
                         .frequency = section->period > 0 ? 2 * M_PI / section->period : 0,
                         .train = {.water = water}};
    if (!read_incoming(maker, water, clock, step, error))
        return false;
    let_out(maker, water, elevations, clock);
    maker->flux += (maker->solitary.speed + water.current) * solitary_elevation(&maker->solitary, 0) +
                   wave_train_flux(&maker->train) + wave_train_flux(&maker->outgoing);
    return true;
}

void wave_maker_velocity(const WaveMaker *maker, double x, double z, double velocity[2])
{
    if (is_regular(maker->section))
        wave_velocity(&maker->regular, x, z, maker->time, velocity);
    else if (maker->section->theory != THEORY_SOLITARY)
        wave_train_velocity(&maker->train, x, z, velocity);
    else {
        const SolitaryWave *wave = &maker->solitary;
        const double depth = maker->train.water.depth, h = solitary_elevation(wave, x),
                     slope = -2 * wave->wavenumber * h * tanh(wave->wavenumber * (x - wave->crest));
        velocity[0] = wave->speed * h / (depth + h);
        velocity[1] = -(z + depth) * wave->speed * depth * slope / ((depth + h) * (depth + h));
    }
}

double wave_maker_outgoing_velocity(const WaveMaker *maker, double z)
{
    double velocity[2];
    wave_train_velocity(&maker->outgoing, 0, z, velocity);
    return velocity[0];
}
