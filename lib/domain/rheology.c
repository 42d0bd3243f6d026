/* Evaluates the case's formulas for the viscosity and the yield stress. The viscosity's derivative by the
 * rate is a difference quotient. */
#include "domain/rheology.h"

#include "base/vector.h"
#include "case/expression_struct.h"

static const double RATE_INCREMENT = 1e-7;
/* The first guess of the shear rate in a time step is this strain over the step. */
static const double FIRST_STRAIN = 1e-3;

bool viscosity_depends_on_rate(const FluidSection *fluid)
{
    return fluid->yield_stress || expression_uses_rate(fluid->viscosity_law);
}

double rheology_regularisation(const Domain *domain)
{
    const TimeSection *time = &domain->setup->time;
    if (domain->viscosity.regularisation > 0)
        return domain->viscosity.regularisation;
    return time->steady ? 1 : FIRST_STRAIN / time->step;
}

static void strain_of_gradient(double gradient[3][3], double hoop, double strain[MOST_STRAINS])
{
    strain[0] = M_SQRT2 * gradient[0][0];
    strain[1] = M_SQRT2 * gradient[1][1];
    strain[2] = M_SQRT2 * (gradient[2][2] + hoop);
    strain[3] = gradient[0][1] + gradient[1][0];
    strain[4] = gradient[0][2] + gradient[2][0];
    strain[5] = gradient[1][2] + gradient[2][1];
}

/* On the axis, the hoop strain v_r / r is its limit dv_r / dr. */
void point_strain(const Mesh *mesh, const Point *point, const double *velocity, double strain[MOST_STRAINS])
{
    double gradient[3][3], hoop = 0;
    point_gradient(mesh, point, velocity, gradient);
    if (mesh->axis != NO_AXIS) {
        const int radial = 1 - mesh->axis;
        double v[3];
        point_vector(mesh, point, velocity, v);
        hoop = point->x[radial] > 1e-9 * cell_width(mesh, point->cell) ? v[radial] / point->x[radial]
                                                                       : gradient[radial][radial];
    }
    strain_of_gradient(gradient, hoop, strain);
}

void shape_function_strain(const Mesh *mesh, const Point *point, int a, int i, double strain[MOST_STRAINS])
{
    double gradient[3][3] = {{0}};
    for (int j = 0; j < mesh->dim; j++)
        gradient[i][j] = point->gradient[j][a];
    const bool radial = mesh->axis != NO_AXIS && i == 1 - mesh->axis;
    strain_of_gradient(gradient, radial ? point->basis->value[a] / point->x[i] : 0, strain);
}

static bool fail_value(const Expression *formula, double value, int dim, const double *x, double time,
                       double rate, Error *error)
{
    if (isfinite(value))
        return fail_input(error,
                          "%s is %g at %s, t = %g and rate = %g, but %s; change the formula, or limit it "
                          "with max(...)",
                          formula->label, value, place_name(dim, x).text, time, rate,
                          value < 0 ? "cannot be negative"
                                    : "must be positive where there is no yield stress");
    return fail_input(error,
                      "%s is not finite at %s, t = %g and rate = %g; look for a division by zero, a negative "
                      "root or an overflow",
                      formula->label, place_name(dim, x).text, time, rate);
}

static bool evaluate_formula(const Expression *formula, int dim, const double *x, double time, double rate,
                             double *value, Error *error)
{
    return expression_at_rate(formula, dim, x, time, rate, value, error) &&
           ((isfinite(*value) && *value >= 0) || fail_value(formula, *value, dim, x, time, rate, error));
}

bool rheology_evaluate(const Domain *domain, double time, const double *x, double rate, LocalViscosity *local,
                       Error *error)
{
    const FluidSection *fluid = &domain->setup->fluid;
    const Expression *law = fluid->viscosity_law;
    const int dim = domain->mesh.dim;
    const double e = rheology_regularisation(domain), regular = sqrt(rate * rate + e * e);
    double mu = fluid->viscosity, yield = 0;
    if (!isfinite(regular))
        return fail_as(error, FAILURE_NOT_FINITE, "the flow is NaN or infinite");
    if ((law && !evaluate_formula(law, dim, x, time, regular, &mu, error)) ||
        (fluid->yield_stress && !evaluate_formula(fluid->yield_stress, dim, x, time, regular, &yield, error)))
        return false;
    double faster = mu;
    if (expression_uses_rate(law) &&
        !evaluate_formula(law, dim, x, time, regular * (1 + RATE_INCREMENT), &faster, error))
        return false;
    const double eta = mu + yield / regular;
    if (law && eta == 0)
        return fail_value(law, 0, dim, x, time, regular, error);
    *local = (LocalViscosity){regular, eta, yield, (yield / regular + (mu - faster) / RATE_INCREMENT) / eta};
    return true;
}

static bool evaluate_at_point(const Domain *domain, double time, const Point *point, const double *velocity,
                              LocalViscosity *local)
{
    double strain[MOST_STRAINS];
    Error unused;
    if (!(point->jacobian > 0))
        return false;
    point_strain(&domain->mesh, point, velocity, strain);
    return rheology_evaluate(domain, time, point->x, vector_norm(MOST_STRAINS, strain), local, &unused);
}

LocalViscosity rheology_at(const Domain *domain, double time, const Point *point, const double *velocity)
{
    const Mesh *mesh = &domain->mesh;
    LocalViscosity local = {NAN, NAN, NAN, NAN};
    if (!evaluate_at_point(domain, time, point, velocity, &local)) {
        Point centre;
        cell_point(mesh, point->cell, &element_rule(mesh->dim)[element_nodes(mesh->dim) / 2], &centre);
        evaluate_at_point(domain, time, &centre, velocity, &local);
    }
    return local;
}
