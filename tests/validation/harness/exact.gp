# Exact solutions for the validation problems, as Laplace transforms, and their numerical inversion in gnuplot.
I = {0, 1}

# eval invert("F(s)", rate, end) defines f(t), for t from end/60 to end, as the inverse Laplace transform of F.
# F must tend to 1/s, and have its singularities in the left half-plane, within `rate` of the real axis.
# The Bromwich contour is deformed into a parabola round the singularities, and the integral is taken by the
# trapezoidal rule, with points that lie further apart along the parabola's tails.
POINTS = 500
array node[POINTS]
array weight[POINTS]
invert(F, rate, end) = sprintf("shift = 2. / %.17g; width = %.17g; ", end, 3 * rate + 6. / end) . \
    "spacing = shift / 4 / width; do for [i = 1:POINTS] { u = sinh((i - 0.5) * spacing); " . \
    "s = shift * (1 - u**2) + I * width * u; node[i] = s; " . \
    "weight[i] = (" . F . " - 1 / s) * (width + 2 * I * shift * u) * sqrt(1 + u**2) * spacing / pi }; " . \
    "f(t) = t <= 0 ? 1 : 1 + real(sum [i = 1:POINTS] weight[i] * decay(node[i] * t))"
# exp(z), without gnuplot's error on underflow.
decay(z) = real(z) < -100 ? 0 : exp(z)

# The amplitude of a viscous standing wave of wavenumber k over a slip bottom, from rest.
# `restoring` is g + sigma k^2 / rho.
coth(z) = (1 + decay(-2 * z)) / (1 - decay(-2 * z))
wave_impedance(s, k, m, depth, nu) = \
    ((s + 2 * nu * k**2)**2 * coth(k * depth) - 4 * nu**2 * k**3 * m * coth(m * depth)) / (k * s)
wave(s, k, depth, nu, restoring) = 1 / (s + restoring / wave_impedance(s, k, sqrt(k**2 + s / nu), depth, nu))

# Modified Bessel functions of a complex z, from their integrals: I_n(z) exp(-z), and K_n(z) exp(z) for n = 0 or 2.
scaled_i(n, z) = (sum [j = 1:64] decay(z * (cos((j - 0.5) * pi / 64) - 1)) * cos(n * (j - 0.5) * pi / 64)) / 64
scaled_k(n, z) = sqrt(pi / 2 / z) / gamma(n + 0.5) * 0.6 * \
    sum [j = 1:20] (v = (0.3 * (j - 0.5))**2, exp(-v) * v**n * (1 + v / 2 / z)**(n - 0.5))

# A disc of radius a on a spring, in a circle of radius b, in a fluid of unit density. The stream function is
# (A r + B / r + C I_1(l r) + D K_1(l r)) sin(theta), with l^2 = s / nu. disc_dipole is the B that satisfies no slip on
# both circles, and sprung_disc is the transform of the disc's position.
disc_dipole(l, a, b) = (far = decay(l * (a - b)), \
    Ia = a**2 * scaled_i(2, l * a) * far, Ka = a**2 * scaled_k(2, l * a), \
    ratio = (Ia - b**2 * scaled_i(2, l * b)) / (Ka - b**2 * scaled_k(2, l * b) * far), \
    (Ia - ratio * Ka) / (scaled_i(0, l * a) * far - scaled_i(0, l * b) - ratio * (scaled_k(0, l * a) - scaled_k(0, l * b) * far)))
sprung_disc(s, a, b, nu, mass, stiffness) = \
    1 / (s + stiffness / (mass * s + pi * s * (2 * disc_dipole(sqrt(s / nu), a, b) - a**2)))

# The amplitude of the second mode of a viscous drop, from rest, with a unit radius, density and tension (Prosperetti 1980).
# bessel_ratio is I_(n+3/2)(z) / (z I_(n+1/2)(z)) as a function of z^2, from its continued fraction.
bessel_ratio(n, square) = n > 80 ? 0 : 1 / (2 * n + 3 + square * bessel_ratio(n + 1, square))
drop_impedance(s, nu, ratio) = s + 2 * nu * (2 + 3 * (1 - 4 * ratio) / (1 - 2 * ratio))
drop(s, nu) = 1 / (s + 8 / drop_impedance(s, nu, bessel_ratio(2, s / nu)))
