#!/usr/bin/env bats
# Rotating, mirroring or renumbering a problem does the same to its answer.
load helpers

# An asymmetric problem, every vector of which follows `turn` and `mirror`.
write_case() {
    cat >case.ini <<'END'
[parameters]
turn = 0
mirror = 1
c = cos(turn)
s = sin(turn)

[mesh]
box = 0, 1, 0, 0.8
size = 0.15

[fluid]
density = 1
viscosity = 0.02
gravity = 2*s, -2*c

[boundary bottom]
velocity = 16*mirror*c*((c*x + s*y)*(mirror - c*x - s*y))^2, 16*mirror*s*((c*x + s*y)*(mirror - c*x - s*y))^2

[boundary left]
slip = 0.1

[boundary right]
type = slip

[body stone]
shape = ellipse(0.15, 0.08)
centre = 0.4*mirror*c - 0.35*s, 0.4*mirror*s + 0.35*c
angle = 0.5*mirror + turn
density = 1.5
mass_centre = 0.02*mirror, 0.01
torque = 0.001*mirror
cells = 16

[time]
step = 0.02
end = 0.1

[method]
coupling_tolerance = 1e-9
END
}

setup() {
    common_setup
    write_case
    meshgen case.ini >case.msh
}

# answer TURN MIRROR SEED [OPTION]...: the last row of the series, taken back to the first problem's axes.
answer() {
    awk -v angle="$1" -v mirror="$2" -v seed="$3" -f "$ROOT/tests/symmetry/transform.awk" case.msh |
        couple case.ini --mesh - --set turn="$1" --set mirror="$2" "${@:4}" |
        post series --column stone.x,stone.y,stone.u,stone.v,stone.fx,stone.fy,stone.angle,stone.spin,volume |
        awk -F, -v turn="$1" -v mirror="$2" -v OFMT=%.17g 'END {
            for (i = 1; i < 7; i += 2) {
                print mirror * ($i * cos(turn) + $(i + 1) * sin(turn))
                print $(i + 1) * cos(turn) - $i * sin(turn)
            }
            print mirror * ($7 - turn); print mirror * $8; print $9
        }'
}

# agrees TURN MIRROR SEED [OPTION]...: checks each quantity, to the relative tolerance `within`.
within=1e-6
agrees() {
    [[ -e wanted ]] || answer 0 1 0 "${@:4}" >wanted
    answer "$@" >got
    holds 'spin ^ 2 > 1e-6' spin="$(sed -n 8p got)"
    while read -r got wanted; do
        holds '(got - wanted) ^ 2 <= (within * wanted) ^ 2' got="$got" wanted="$wanted" within="$within"
    done < <(paste got wanted)
}

@test "renumbering the mesh changes nothing" {
    agrees 0 1 1
    agrees 0 1 2
}

@test "mirroring a problem mirrors its answer" {
    agrees 0 -1 0
}

@test "rotating a problem by right angles rotates its answer" {
    agrees 1.5707963267948966 1 0
    agrees 3.141592653589793 -1 3
}

@test "rotating a problem by any angle rotates its answer, with the body on a pivot" {
    agrees 0.7 1 0 --set stone.free=angle
    agrees -2.3 -1 3 --set stone.free=angle
}

# Nodes slide only along walls that lie along an axis, so here the two meshes move differently.
@test "rotating a problem with a free body rotates its answer, to within the mesh's error" {
    within=1e-3
    agrees 0.7 1 0
}

@test "mirroring and renumbering do the same to the answer under a surface with tension" {
    surface=(--set top.type=surface --set 'top.height=0.8 + 0.02*cos(pi*x)' --set top.tension=0.01)
    agrees 0 1 4 "${surface[@]}"
    agrees 0 -1 5 "${surface[@]}"
}
