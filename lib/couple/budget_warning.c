/* Compares the totals of couple/budget.h with the energy of the motion, and with the fluid's volume. */
#include "couple/budget_warning.h"

#include "couple/budget.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

#include <math.h>
#include <stdio.h>

/* A fifth of a wave's energy is a tenth of its height. */
static const double MOST_NUMERICAL = 0.2;
/* A change below this fraction of the whole energy is within the solvers' tolerances, as it is in a liquid at
 * rest. */
static const double NEGLIGIBLE = 1e-9;
/* As fractions of the volume. What is cut is given back, so more of it can be borne. */
static const double MOST_CORRECTED = 0.01, MOST_CUT = 0.05;

#define WARNING "couple: warning: %s: "

/* The energy of the motion is the largest kinetic energy, or, if that is more, the present one with all that
 * has been lost. */
static void warn_of_energy(const Domain *domain, const Budget *budget)
{
    const double lost = budget_numerical(budget) - budget->starting_loss,
                 motion = fmax(budget->most_kinetic, budget->kinetic + budget->dissipated + fmax(lost, 0));
    if (!(motion > 0 && fabs(lost) > fmax(MOST_NUMERICAL * motion, NEGLIGIBLE * fabs(budget->first_energy))))
        return;
    fprintf(
        stderr,
        WARNING
        "the scheme itself has %s %.0f%% of the motion's energy (`numerical` in post budget). Lower [time] "
        "%s or raise [mesh] refine, and see whether the answer changes%s\n",
        domain->setup->name, lost > 0 ? "removed" : "added", 100 * fabs(lost) / motion,
        domain->setup->time.tolerance > 0 ? "tolerance" : "step",
        lost > 0 && domain->directions ? ". Impacts and breaking waves lose some on any mesh" : "");
}

void budget_warn(const Domain *domain, const Frame *frame)
{
    const Budget *budget = budget_of(frame);
    if (!budget)
        return;
    warn_of_energy(domain, budget);
    const double volume = mesh_volume(&domain->mesh),
                 corrected = frame_real(frame, FRAME_VOLUME_CORRECTED, 0) / volume,
                 cut = frame_real(frame, FRAME_VOLUME_CUT, 0) / volume;
    if (fabs(corrected) > MOST_CORRECTED)
        fprintf(stderr,
                WARNING "keeping the volume has taken a correction of %.2g%% of it (`volume_corrected` in "
                        "post budget). Lower "
                        "[time] %s or raise [mesh] refine\n",
                domain->setup->name, 100 * fabs(corrected),
                domain->setup->time.tolerance > 0 ? "tolerance" : "step");
    if (cut > MOST_CUT)
        fprintf(stderr,
                WARNING "%.0f%% of the volume has been cut from thin sheets and put back elsewhere "
                        "(`volume_cut` in post budget). "
                        "Lower [mesh] finest\n",
                domain->setup->name, 100 * cut);
}
