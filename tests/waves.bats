#!/usr/bin/env bats
# Waves in water keep their height at the resolution that the manual advises: 12 cells a wavelength, 60 steps a period.
# bats file_tags=slow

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

# travel KH STEEPNESS PERIODS [OPTION]...: runs one wavelength between periodic sides.
travel() {
    tank "$1" "$2"
    cat >>wave.ini <<END
end = $3*2*pi/w
[mesh]
box = 0, 1, -h, 0
size = 1/12
[boundary left, right]
type = periodic
[output]
every = 60
END
    couple wave.ini -o wave.flo --set 'top.height=a*cos(k*x)' "${@:4}" \
        --set 'fluid.velocity=a*w*cosh(k*(y+h))/sinh(k*h)*cos(k*x), a*w*sinh(k*(y+h))/sinh(k*h)*sin(k*x)'
}

# slope: k times the amplitude of the last frame's first harmonic.
slope() {
    post surface wave.flo --line 0:0.96875 --count 32 >heights.csv
    calc '4 * pi * sqrt(re^2 + im^2)' "re=$(over mean 'c("h") * cos(2 * pi * c("x"))' <heights.csv)" \
        "im=$(over mean 'c("h") * sin(2 * pi * c("x"))' <heights.csv)"
}

@test "a wave in deep water keeps its height while its energy travels three wavelengths" {
    travel 4 0.05 6
    near "$(slope)" 0.05 0.0015
}

@test "a wave in shallow water keeps its height for three wavelengths" {
    travel 0.5 0.005 3
    near "$(slope)" 0.005 0.00015
}

@test "a capillary wave keeps its height too" {
    travel 4 0.05 6 --set fluid.gravity=0 --set top.tension=50 --set 'w=sqrt(0.05*k^3*tanh(k*h))'
    near "$(slope)" 0.05 0.0015
}

# bats test_tags=slow
@test "an oblique standing wave keeps its height in 3D" {
    tank 2 0.05
    cat >>wave.ini <<'END'
end = 3*2*pi/w
[mesh]
box = 0, sqrt(0.5), 0, sqrt(0.5), -h, 0
cells = 6, 6, 3
[boundary left, right, front, back]
type = slip
END
    solve wave.ini 'fluid.gravity=0,0,-9.81' 'top.height=a*cos(k*x/sqrt(2))*cos(k*y/sqrt(2))' output.every=1000
    # A crest less a trough is free of the second harmonic.
    near "$(post surface run.flo --at 0,0 --at 0.7071,0 | derive 'slope=pi * (before("h") - c("h"))' | final slope)" \
        0.05 0.0015
}

# bats test_tags=slow
@test "a floating cylinder at resonance heaves as it does on a finer mesh" {
    tank 3.77 0.0533
    cat >>wave.ini <<'END'
end = 12*2*pi/w
[mesh]
box = -2.5, 2.5, -h, 0
size = 1/12
[boundary left]
wave_height = 2*a
period = 2*pi/w
absorb = 1.5
[boundary right]
type = slip
absorb = 1.5
[body log]
shape = circle(0.8/k)
centre = 0, 0
density = 500
free = y
slip = free
END
    solve wave.ini output.every=1000
    # The reference is a run with 18 cells to a wavelength, 48 round the log, and 90 steps.
    near "$(post series run.flo | since 8 | over max 'abs(c("log.y")) * 2 * pi / 0.0533')" 1.384 0.04
}

@test "with skew convection, a wave's velocity stays smooth" {
    travel 2 0.1 4 --set method.convection=skew
    # The line has four points to a cell. The wave's speed there is 0.1.
    post probe wave.flo --line 0,-0.04:1,-0.04 --count 49 | derive 'rise=c("v") - before("v")' | sed 2d >rises.csv
    holds 'roughness < 0.03' "roughness=$(over max 'abs(c("rise") - before("rise"))' <rises.csv)"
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

@test "the end of a wave tank over a no-slip floor lets through its whole flux" {
    tank 0.5 0.005
    cat >>wave.ini <<'END'
end = 2*pi/w
[mesh]
box = 0, 4, -h, 0
size = 1/12
[boundary left]
wave_height = 2*a
period = 2*pi/w
current = 0.01/h
END
    solve wave.ini output.every=1000 bottom.type=wall right.absorb=1
    near "$(post force run.flo --on right | final flux)" 0.01 1e-8
}
