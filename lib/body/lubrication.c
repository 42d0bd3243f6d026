/* Evaluates the resistance and its integrals in closed form. */
#include "body/lubrication.h"

#include <math.h>

/* The roughness, as a fraction of the smaller body's girth. The time that a film between cylinders takes to
 * drain grows as 1 / sqrt(roughness), and not as its logarithm, so a finer one would keep them from ever
 * touching. */
static const double SPHERE_ROUGHNESS = 1e-3, CYLINDER_ROUGHNESS = 1e-2;

SqueezeFilm film_make(bool spherical, double viscosity, double radius, double set_back, double size)
{
    const double factor = M_PI * viscosity * radius * (spherical ? 6 * radius : 3 * sqrt(2 * radius));
    return (SqueezeFilm){spherical, factor, set_back,
                         (spherical ? SPHERE_ROUGHNESS : CYLINDER_ROUGHNESS) * size, FILM_RANGE * size};
}

static double whole_resistance(const SqueezeFilm *film, double gap)
{
    const double h = fmax(gap, film->roughness);
    return film->factor / (film->spherical ? h : h * sqrt(h));
}

/* The integral of R_0 from one gap to another that is no narrower. */
static double whole_integral(const SqueezeFilm *film, double from, double to)
{
    const double a = fmax(from, film->roughness), b = fmax(to, film->roughness);
    const double rough = fmin(to, film->roughness) - fmin(from, film->roughness);
    const double smooth =
        film->spherical ? log1p((b - a) / a) : 2 * (b - a) / (sqrt(a * b) * (sqrt(a) + sqrt(b)));
    return whole_resistance(film, 0) * rough + film->factor * smooth;
}

static double missed_resistance(const SqueezeFilm *film, double gap)
{
    return whole_resistance(film, gap) - whole_resistance(film, gap + film->set_back);
}

double film_resistance(const SqueezeFilm *film, double gap)
{
    return film->factor > 0 && gap < film->range
               ? fmax(0, missed_resistance(film, fmax(gap, 0)) - missed_resistance(film, film->range))
               : 0;
}

/* The integral of R. */
static double integral(const SqueezeFilm *film, double from, double to)
{
    const double a = fmin(fmax(from, 0), film->range), b = fmin(fmax(to, 0), film->range);
    return fmax(0, whole_integral(film, a, b) - whole_integral(film, a + film->set_back, b + film->set_back) -
                       missed_resistance(film, film->range) * (b - a));
}

double film_impulse(const SqueezeFilm *film, double gap)
{
    return film->factor > 0 ? whole_integral(film, 0, fmin(fmax(gap, 0), film->range)) : 0;
}

double film_force(const SqueezeFilm *film, double gap_at_rest, double speed, double w0)
{
    const double gap = gap_at_rest + speed / w0;
    if (!(film->factor > 0) || fmin(gap, gap_at_rest) >= film->range)
        return 0;
    return speed > 0 ? -w0 * integral(film, gap_at_rest, gap)
                     : fmin(-speed * film_resistance(film, gap), w0 * integral(film, gap, film->range));
}
