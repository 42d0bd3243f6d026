/* Integrates along each cone by Gauss's three-point rule. At a fraction t of the way from the apex, a cone's
 * section is t^(dim - 1) times its base, or t^(dim - 2) times if the apex is a line. */
#include "fem/volume_moments.h"

#include "base/vector.h"
#include "fem/element.h"

void moments_add_cone(Moments *moments, const double x[3], double weight)
{
    const double *line = moments->prism_direction;
    const int power = moments->dim - 1 - (vector_norm(3, line) > 0);
    for (const Basis *rule = element_rule(1); rule < element_rule(1) + 3; rule++) {
        const double t = (1 + rule->place[0]) / 2;
        double volume = weight * rule->weight / 2 * pow(t, power), y[3] = {0};
        vector_add(3, t, x, y);
        vector_add(3, (1 - t) * vector_dot(3, line, x), line, y);
        if (moments->axis >= 0) {
            const int radial = 1 - moments->axis;
            volume *=
                2 * M_PI * fmax(0, moments->apex[radial] + t * vector_dot(3, moments->rotation[radial], x));
        }
        moments->volume += volume;
        vector_add(3, volume, y, moments->first);
        for (int i = 0; i < 3; i++)
            vector_add(3, volume * y[i], y, moments->second[i]);
    }
}
