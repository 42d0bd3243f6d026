#!/usr/bin/env bats
# Waves in water, at the resolution that the manual advises: 12 cells a wavelength, 60 steps a period.

load helpers

# tank KH STEEPNESS: starts wave.ini, for a wave of unit length, amplitude a and frequency w in the depth h.
tank() {
    cat >wave.ini <<END
[parameters]
k = 2*pi
h = $1/k
a = $2/k
w = sqrt(9.81*k*tanh(k*h))
[fluid]
density = 1000
viscosity = 1e-3
gravity = 0, -9.81
[boundary bottom]
type = slip
[boundary top]
type = surface
[time]
step = 2*pi/w/60
END
}

@test "a velocity side makes the wave of linear theory, with no sawtooth beside it" {
    tank 1 0.02
    cat >>wave.ini <<'END'
end = 6*2*pi/w
[mesh]
box = 0, 2.5, -h, 0
size = 1/12
[boundary left]
velocity = min(1, w*t/(4*pi))*a*w*cosh(k*(y+h))/sinh(k*h)*cos(w*t), 0
[boundary right]
type = slip
absorb = 1.5
END
    couple wave.ini -o wave.flo --set output.every=1000
    holds 'error < 0.1' "error=$(post surface wave.flo --line 0:0.5 --count 13 |
        over max 'abs(c("h") * 2 * pi / 0.02 - cos(2 * pi * c("x")))')"
}
