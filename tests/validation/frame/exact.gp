# Closed forms for the validation problems.
I = {0, 1}

# eval invert("F(s)", rate, end) defines f(t), for t from end/60 to end, as the inverse Laplace transform of F.
# F must tend to 1/s, and have its singularities in the left half-plane, within `rate` of the real axis.
# Bromwich's line is bent into a parabola round them, and summed by the trapezoidal rule.
POINTS = 3000
array node[POINTS]
array weight[POINTS]
invert(F, rate, end) = sprintf("shift = 2. / %.17g; width = %.17g; ", end, 3 * rate + 6. / end) . \
    "spacing = shift / 4; do for [i = 1:POINTS] { u = (i - 0.5) * spacing; " . \
    "s = shift * (1 - (u / width)**2) + I * u; node[i] = s; " . \
    "weight[i] = (" . F . " - 1 / s) * (1 + 2 * I * shift * u / width**2) * spacing / pi }; " . \
    "f(t) = t <= 0 ? 1 : 1 + real(sum [i = 1:POINTS] (real(node[i]) * t < -40 ? 0 : weight[i] * exp(node[i] * t)))"

# A standing wave of wavenumber k over a slip bottom, from rest. Its surface is restored by g + σk²/ρ.
coth(z) = (1 + exp(-2 * z)) / (1 - exp(-2 * z))
wave_impedance(s, k, m, depth, nu) = \
    ((s + 2 * nu * k**2)**2 * coth(k * depth) - 4 * nu**2 * k**3 * m * coth(m * depth)) / (k * s)
wave(s, k, depth, nu, restoring) = 1 / (s + restoring / wave_impedance(s, k, sqrt(k**2 + s / nu), depth, nu))
