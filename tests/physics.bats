#!/usr/bin/env bats
# Variations on the validation problems, each with a closed form or a second way to the answer.
# bats file_tags=slow

load helpers

PROBLEMS=$ROOT/tests/validation/cases

probe() {
    post probe run.flo --at "$2" | final "$1"
}

height() {
    post surface run.flo --at "$1" | final h
}

pipe() {
    cat >pipe.ini <<'END'
[mesh]
box = 0, 4, 0, 1
cells = 6, 3
axis = x
[fluid]
density = 10
viscosity = 1
[boundary left]
velocity = 1 - y^2, 0
[boundary right]
type = outflow
END
    solve pipe.ini "$@"
}

@test "flow in a round pipe is Poiseuille's, with slip or without, fed or periodic" {
    pipe
    near "$(probe p 0,0)" 16 1e-6
    pipe top.slip=0.25 left.velocity=1.5-y^2,0
    near "$(probe u 4,1)" 0.5 1e-6
    near "$(post force run.flo --on top | final fx)" "$(calc '16 * pi')" 1e-5
    pipe left.type=periodic right.type=periodic fluid.force=4,0
    near "$(probe u 2,0.5)" 0.75 1e-6
}

@test "a free sphere in a pipe lags the stream by Faxén's law" {
    pipe mesh.size=0.4 fluid.density=0 'body ball.shape=circle(0.2)' ball.centre=2,0 ball.density=0 ball.cells=16
    near "$(last ball.u <run.flo)" "$(calc '1 - 2 / 3 * 0.2^2')" 2e-4
}

@test "a steady ellipse on a pivot turns across the stream, or until a spring holds it" {
    local vane=(mesh.axis= 'mesh.box=0,5,-1,1' mesh.size=0.5 'body vane.shape=ellipse(0.4,0.15)' 'vane.centre=2,0'
        vane.density=10 vane.cells=16 vane.angle=0.5 vane.free=angle)
    pipe "${vane[@]}"
    near "$(last vane.angle <run.flo)" "$(calc 'pi / 2')" 0.01
    pipe "${vane[@]}" 'vane.torque=-3*(angle - 0.5)'
    holds 'angle > 0.6 && (torque - 3 * (angle - 0.5)) ^ 2 < 1e-10' \
        "angle=$(last vane.angle <run.flo)" "torque=$(last vane.torque <run.flo)"
}

@test "a sphere that slips freely has the drag of a bubble" {
    solve "$PROBLEMS/spheres.ini" ball.slip=free mesh.size=0.5
    near "$(last ball.fx <run.flo)" "$(calc '-4 * pi * (1 + 1.5 * r^5) / (1 - 1.5 * r + 1.5 * r^5 - r^6)' r=0.25)" 0.01
}

@test "a capillary wave on a periodic stream is the standing wave, translated" {
    solve "$CASES/slosh.ini" left.type=periodic right.type=periodic mesh.box=0,2,-0.5,0 mesh.cells=16,4 \
        fluid.velocity=1,0 fluid.gravity=0 top.tension=0.5 time.end=1 time.step=0.005
    near "$(height 1)" -0.00075686 2e-6
}

@test "a wave in a round tank, with gravity and tension, is the plane one with Bessel's wavenumber" {
    solve "$CASES/slosh.ini" mesh.axis=y 'top.height=1e-5*j0(3.831706*x)' top.tension=0.3 time.end=0.6
    local exact="eval invert('wave(s, k, 0.5, 0.005, 9.81 + 0.3 * k**2)', 8, 1); print 1e-5 * f(0.6)"
    near "$(height 0)" "$(gnuplot -e "load '$ROOT/tests/validation/harness/exact.gp'; set print '-'; k = 3.831706; $exact")" 5e-8
}

@test "a liquid thread's varicose wave grows at Rayleigh's rate, and pinches off" {
    local thread=("$CASES/slosh.ini" 'mesh.box=0,4.5,0,1' 'mesh.cells=12,4' mesh.map= mesh.axis=x fluid.gravity=0 top.tension=1)
    solve "${thread[@]}" fluid.viscosity=1e-6 'top.height=1 + 1e-4*cos(pi*x/4.5)' time.step=0.05 time.end=10
    local growth
    growth=$(gnuplot -e 'set print "-"; k = pi / 4.5; print cosh(10 * sqrt(k * besi1(k) / besi0(k) * (1 - k**2)))')
    near "$(calc "($(height 0) - $(height 4.5)) / 2e-4")" "$growth" 0.05
    thread+=(fluid.viscosity=0.1 'top.height=1 + 0.3*cos(pi*x/4.5)' time.step=0.1 time.end=30)
    refuses 1 'a height cannot follow that' solve "${thread[@]}" method.surface=hermite
    # The thread ends as half of a sphere of the same volume, on the wall where it was thickest.
    solve "${thread[@]}"
    near "$(height 0)" "$(calc '(1.5 * 4.5 * (1 + 0.3^2 / 2))^(1 / 3)')" 0.03
}

@test "a meniscus meets sloping walls at its contact angle" {
    solve "$PROBLEMS/meniscus.ini" mesh.box=-0.005,0.005,-0.01,0 mesh.cells=6,4 'mesh.map=x*(1 + 50*y),y' fluid.gravity=0 angle=50
    # An arc of radius σ / |p| spans the groove, and meets walls that lean out by atan(1/4).
    near "$(calc '-p / 0.072 * half' "p=$(probe p 0,-0.005)" "half=$(post surface run.flo | final x)")" \
        "$(calc 'cos(50 * pi / 180 + atan2(1, 4))')" 1e-3
}

@test "a meniscus in a square tube has Laplace's pressure" {
    solve "$PROBLEMS/meniscus.ini" mesh.box=0,0.01,0,0.01,-0.01,0 mesh.cells=4,4,2 mesh.map= fluid.gravity=0 angle=70
    near "$(probe p 0.005,0.005,-0.005)" "$(calc '-4 * 0.072 * cos(70 * pi / 180) / 0.01')" 0.01
}

@test "tension pulls a floating plate down by Young's force" {
    solve "$PROBLEMS/meniscus.ini" mesh.map= mesh.size=0.002 'body plate.shape=rectangle(0.01,0.008)' plate.centre=0.03,0 \
        plate.free=none plate.cells=32
    # Far from the walls, the level is that of zero pressure.
    near "$(last plate.fy <run.flo)" "$(calc 'p * 0.01 - 2 * 0.072 * cos(pi / 3)' "p=$(probe p 0.03,-0.004)")" 1e-5
}

@test "a steady film over a bump is the limit of the unsteady run" {
    local film=("$PROBLEMS/slip.ini" 'mesh.box=-6,6,0,1' 'mesh.cells=24,3' 'mesh.map=x,y + 0.2*exp(-x^2)*(1 - y)'
        'fluid.force=3,0' 'fluid.gravity=0,-10' bottom.type=wall top.type=surface) steady
    solve "${film[@]}"
    steady=$(height -1)
    solve "${film[@]}" time.step=0.5 time.end=30
    holds 'steady > 1.01 && (steady - marched) ^ 2 < 1e-8' "steady=$steady" "marched=$(height -1)"
}

@test "strong tension takes away most of a steady planar jet's swell" {
    solve "$CASES/dieswell.ini" "mesh.file=$PROBLEMS/coarse-die.geo" Re=0 jet.tension=10
    holds 'h > 1 && h - 1 < 0.187 / 4' "h=$(height 20)"
}

@test "a fixed step that fails is made in shorter ones" {
    local wave=("$CASES/slosh.ini" n=8 a=0.05 time.end=0.4)
    solve "${wave[@]}" time.step=0.4 method.passes=2
    holds 'passes > 4 && t == 0.4' "passes=$(last passes <run.flo)" "t=$(last t <run.flo)"
    [[ $(post series run.flo | wc -l) == 3 ]]
}

@test "third-order steps return to their full length" {
    solve "$PROBLEMS/kovasznay.ini" method.time=bdf3
    [[ $(last passes <run.flo) == 1 ]]
}

@test "adaptive steps follow creeping flow" {
    solve "$CASES/slosh.ini" n=8 fluid.density=0 fluid.gravity=0 top.tension=0.01 time.tolerance=1e-5 time.step=0.1 time.end=1
    # Over a slip bottom the wave decays at σk sinh²(kH) / μ (sinh 2kH + 2kH).
    near "$(height 0)" "$(gnuplot -e 'set print "-"; print 1e-3 * exp(-2 * pi * sinh(pi / 2)**2 / (sinh(pi) + pi))')" 1e-6
}
