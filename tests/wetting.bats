#!/usr/bin/env bats
# Each wall's and body's own contact angle, and pinned contact lines, against exact menisci.
# bats file_tags=slow
load helpers

# pool SETTING...: water at rest in a tank 60 mm wide. The surface's own contact angle is 60 degrees.
pool() {
    local setting arguments=()
    for setting in n=32 "$@"; do
        arguments+=(--set "$setting")
    done
    couple -q "$ROOT/tests/validation/cases/meniscus.ini" "${arguments[@]}"
}

# height_at X < RUN
height_at() {
    post surface --at "$1" | final h
}

# rises_as DEGREES X FAR_X TOLERANCE: in run.flo the surface at X stands above that at FAR_X as at an upright plane
# wall, by sqrt(2 sigma (1 - sin theta) / rho g), to that fraction.
rises_as() {
    holds "((near - far) / exact - 1)^2 < $4^2" \
        "exact=$(calc '(a < 90 ? 1 : -1) * sqrt(2 * 0.072 * (1 - sin(a * pi / 180)) / 9810)' "a=$1")" \
        "near=$(height_at "$2" <run.flo)" "far=$(height_at "$3" <run.flo)"
}

@test "two walls have their own angles" {
    pool left.contact_angle=30*pi/180 right.contact_angle=120*pi/180 >run.flo
    rises_as 30 0 0.03 1e-3
    rises_as 120 0.06 0.03 1e-3
}

@test "a wall with no angle takes the surface's, and a velocity side takes its own" {
    pool right.velocity=0 right.contact_angle=120*pi/180 >run.flo
    rises_as 60 0 0.03 1e-3
    rises_as 120 0.06 0.03 1e-3
}

@test "in 3D, planes of symmetry with right angles keep the plane meniscus" {
    pool 'mesh.box=0,0.06,0,0.004,-0.01,0' mesh.cells=n,1,4 'mesh.map=x-0.9*0.06*sin(2*pi*x/0.06)/(2*pi),y,z' \
        fluid.gravity=0,0,-9.81 right.contact_angle=120*pi/180 front.type=slip front.contact_angle=pi/2 \
        back.type=slip back.contact_angle=pi/2 >run.flo
    rises_as 60 0,0 0.03,0 1e-3
    rises_as 120 0.06,0.002 0.03,0 1e-3
}

BLOCK=(mesh.size=0.001 'block.shape=rectangle(0.01,0.01)' 'block.centre=0.04,0' block.free=none
    'mesh.box=0,0.08,-0.01,0' top.contact_angle=)

@test "a body has its own angle, and Young's force acts on it" {
    pool "${BLOCK[@]}" block.contact_angle=pi/3 >run.flo
    rises_as 60 0.045 0.08 5e-3
    holds '(fy / (9810 * 0.01 * (level + 0.005) - 2 * 0.072 / 2) - 1)^2 < 1e-6' \
        "fy=$(last block.fy <run.flo)" "level=$(height_at 0.08 <run.flo)"
}

# With no gravity the surface is a circular arc. The arc that is pinned at x = 0, meets the wall at x = 0.01 at 60
# degrees and keeps its mean height rises by 0.00134924 there.
@test "a pinned wall holds the contact line, with or without slip, steady or in time" {
    local type time
    for type in wall slip; do
        for time in time= time.step=0.02; do
            pool mesh.box=0,0.01,-0.01,0 mesh.cells=8,4 mesh.map= fluid.gravity=0 fluid.viscosity=1 "left.type=$type" \
                left.pinned=yes right.type=slip time.end=2 "$time" >run.flo
            holds 'pinned^2 < 1e-30 && (free / 0.00134924 - 1)^2 < 1e-6' \
                "pinned=$(height_at 0 <run.flo)" "free=$(height_at 0.01 <run.flo)"
        done
    done
}

@test "a fixed body can be pinned in a steady solve, and a free one cannot" {
    pool "${BLOCK[@]}" block.pinned=yes right.contact_angle=pi/3 >run.flo
    holds 'pinned^2 < 1e-30 && far < -1e-5' "pinned=$(height_at 0.045 <run.flo)" "far=$(height_at 0.06 <run.flo)"
    refuses 2 'cannot be pinned to a body that moves' pool "${BLOCK[@]}" block.pinned=yes block.free=y block.density=500
}

@test "a surface of any shape comes to rest at each wall's own angle" {
    pool top= mesh.box=0,0.06,-0.01,0.01 mesh.size=0.002 'fluid.fill=y<0' surface.tension=0.072 fluid.viscosity=0.2 \
        left.contact_angle=pi/3 right.contact_angle=2*pi/3 time.step=0.02 time.end=2 >run.flo
    rises_as 60 0 0.03 5e-3
    rises_as 120 0.06 0.03 5e-3
}
