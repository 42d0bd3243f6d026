# Cases as people save them and as they get them wrong, through couple. unit/case_input.c has every spelling.
load helpers

setup() {
    common_setup
    small_tank
    sed -i 's/^end = .*/end = 0.02/' tank.ini
}

# at_once WORDS COMMAND...: refused as bad input within 1 GB and 20 s of processor time. ASan reserves more.
at_once() {
    local cap=(--as=1000000000)
    [[ -z ${FLOTSAM_SANITIZE:-} ]] || cap=()
    refuses 2 "$1" prlimit --cpu=20 "${cap[@]}" "${@:2}"
}

@test "a case gives the same result however it was saved" {
    couple tank.ini | post series >clean.csv
    { printf '\xef\xbb\xbf' && cat tank.ini; } >saved-mark.ini
    sed 's/$/\r/' tank.ini | iconv -t UTF-16 >saved-wide.ini
    { printf '# Sch\xe4fer \x96 20 \xb0C\n' && cat tank.ini; } >saved-page.ini
    sed -E 's/^([a-z]+) = /\t  \1\t=\t/; /^\[mesh/,$s/^\s+[a-z]+\t|^\[[a-z]+/\U&/' tank.ini >saved-shouted.ini
    { printf '#%9000s\n' long && printf %s "$(sed 's/-9/\xe2\x88\x929/' tank.ini)"; } >saved-typeset.ini
    for file in saved-*.ini; do
        couple "$file" | post series | cmp - clean.csv
    done
}

@test "spaces and accents may be in names and paths, in any locale" {
    couple tank.ini | post series | sed 1d >clean.csv
    mkdir 'mes études'
    sed -i 's/body disc/body bouée rouge/' tank.ini
    meshgen tank.ini >'mes études/maillage fin.msh'
    sed 's/^box = .*/file = "maillage fin.msh"/; /^size/d' tank.ini >'mes études/bassin n°1.ini'
    mkdir locales
    localedef -i de_DE -f ISO-8859-1 locales/de_DE
    [[ $(LOCPATH=$PWD/locales LC_ALL=de_DE env printf %.1f 1) == 1,0 ]]
    for locale in C C.UTF-8 de_DE; do
        in_locale=(env LOCPATH="$PWD/locales" LC_ALL="$locale")
        "${in_locale[@]}" couple tank.ini | "${in_locale[@]}" post series | sed 1d | cmp - clean.csv
        meshgen tank.ini | "${in_locale[@]}" post plot --mesh 2>&1 >mesh.svg | cmp - /dev/null
        "${in_locale[@]}" couple 'mes études/bassin n°1.ini' | post series >named.csv
        near "$(column 'bouée rouge.y' <named.csv | tail -n 1)" "$(tail -n 1 clean.csv | cut -d , -f 6)" 1e-9
    done
}

@test "a typing error is refused with its file, line and key" {
    sed 's/^viscosity = .*/viscosity = 0,01/' tank.ini >comma.ini
    refuses 2 'comma.ini:12: [fluid] viscosity' couple comma.ini
    sed 's/^viscosity = .*/&\nDensity = 2/' tank.ini >twice.ini
    refuses 2 'twice.ini:13: [fluid] density is given twice' couple twice.ini
    sed 's/^viscosity/viscocity/' tank.ini >key.ini
    refuses 2 "did you mean 'viscosity'" couple key.ini
    sed 's/boundary top/boundary tpo/' tank.ini >side.ini
    refuses 2 'side.ini:18' couple side.ini
    refuses 2 "'top'" couple side.ini
    refuses 2 missing.msh couple tank.ini --set mesh.file=missing.msh
}

@test "net inflow to a closed box is refused, and a balanced one is not" {
    box=(couple "$CASES/cavity.ini" --set n=4 --set fluid.reynolds=1 --set 'top.velocity=0, 0')
    refuses 2 'closed' "${box[@]}" --set 'left.velocity=y*(1-y), 0'
    later=("${box[@]}" --set 'left.velocity=t*y*(1-y), 0' --set time.step=0.1 --set time.end=1)
    refuses 2 "cavity.ini at t = 0.025: the sides' velocities give a net inflow" "${later[@]}"
    refuses 2 'closed' "${later[@]}" --loop "$STAGES"
    "${box[@]}" --set 'left.velocity=y*(1-y), 0' --set 'right.velocity=y*(1-y), 0' >/dev/null
}

@test "a body outside the domain, through a wall or in another is refused by name" {
    refuses 2 "disc" couple tank.ini --set disc.centre=3,0
    refuses 2 "disc" couple tank.ini --set disc.centre=0.45,0
    refuses 2 "disc" couple tank.ini --set 'disc.shape=circle(5)'
    for radius in 0.1 0.01; do
        refuses 2 overlap couple tank.ini --set "body other.shape=circle($radius)" --set other.centre=0.1,0 \
            --set other.density=1
    done
}

@test "an upright surface slumps, and keeps its volume" {
    solve tank.ini left.type=surface disc= bottom.type=slip time.end=0.1
    holds 'toe > 0.53' "toe=$(post surface run.flo --outline | over max '-c("x")')"
    near "$(last volume <run.flo)" 0.8 1e-4
}

@test "a surface that must be a height is refused if it is not a graph, or lies below the floor" {
    refuses 2 'left' couple tank.ini --set left.type=surface --set mesh.motion=x,y
    refuses 2 'bottom' couple "$CASES/slosh.ini" --set n=4 --set bottom.type=surface --set top.type=wall --set mesh.motion=x,y
    refuses 2 'height' couple "$CASES/slosh.ini" --set n=4 --set a=0.7 --set left.type=periodic --set right.type=periodic \
        --set 'top.height=a*cos(2*pi*x)'
}

@test "where the surface starts below the floor, the floor is dry" {
    solve "$CASES/slosh.ini" n=8 a=0.7 time.end=0.01
    near "$(last volume <run.flo)" "$(calc '(sqrt(0.7^2 - 0.5^2) + 0.5 * atan2(sqrt(0.7^2 - 0.5^2), -0.5)) / pi')" 1e-3
}

@test "negative viscosity, density or mass is refused" {
    for key in fluid.viscosity fluid.density disc.density disc.mass time.step; do
        refuses 2 "${key#*.}: it is -1" couple tank.ini --set "$key=-1"
    done
}

@test "a direction with no inertia and no resistance is refused" {
    refuses 2 'angle' couple tank.ini --set disc.density=0 --set disc.slip=free
    couple tank.ini --set disc.density=0 --set disc.slip=free --set 'disc.free=x, y' >/dev/null
    refuses 2 'density' couple tank.ini --set disc.density=
}

@test "a force on the fluid that nothing resists is refused" {
    channel=(couple "$CASES/cavity.ini" --set n=4 --set left.type=periodic --set right.type=periodic
        --set top.type=slip --set bottom.type=slip --set 'fluid.force=1, 0')
    timed=(--set time.step=0.1 --set time.end=0.2)
    refuses 2 'nothing resists' "${channel[@]}"
    refuses 2 'nothing resists' "${channel[@]}" --set n=32
    refuses 2 'nothing resists' "${channel[@]}" "${timed[@]}" --set fluid.density=0 --set fluid.viscosity=1
    near "$("${channel[@]}" "${timed[@]}" | post probe --at 0.5,0.5 | column u)" 0.2 1e-6
    near "$("${channel[@]}" --set fluid.reynolds=1 --set bottom.slip=1 | post probe --at 0.5,0 | column u)" 1 1e-6
}

@test "a formula that has no value somewhere is refused, with the place" {
    refuses 2 'velocity' couple "$CASES/cavity.ini" --set n=4 --set 'top.velocity=sqrt(x - 0.5), 0'
    # The jump defeats Newton's method, so Brent's method is the one that meets the ring where there is no root.
    refuses 2 'shape is not finite' couple tank.ini \
        --set 'disc.shape=implicit(sign(x^2 + y^2 - 0.01) + 0*sqrt(abs(hypot(x, y) - 0.1) - 0.001))'
}

@test "a case beyond the limits is refused at once" {
    at_once 'limit' couple tank.ini --set mesh.size=1e-6
    at_once 'limit' couple "$CASES/cavity.ini" --set n=1e5
    at_once 'limit' couple "$CASES/cylinder.ini" --set mesh.refine=9
    at_once 'limit' couple "$CASES/cylinder.ini" --set mesh.size=1e-6
    at_once '4000 bytes' couple tank.ini --set "lift=0$(printf '+0%.0s' {1..2001})"
    printf '[boundary %s]\nheight = 0%900000s+1\n' "$(seq -s , 990)" '' >shared.ini
    at_once 'for each name' couple shared.ini
    at_once '1e9 steps' couple tank.ini --set time.end=1e30
    at_once 'at most 1048576 bytes' couple /dev/zero
}

@test "a frame's header is not trusted with memory" {
    printf 'flotsam 1\nvelocity f8 10000000000 3\n   \n' >large.flo
    printf 'flotsam 1\nvelocity f8 9000000000000000000 9000000000000000000\n \n' >huge.flo
    at_once 'cut short' remap large.flo
    at_once 'at most' remap huge.flo
    at_once 'cut short' post dump large.flo
    at_once "does not begin with 'flotsam'" remap /dev/zero
    at_once "does not begin with 'flotsam'" post converge /dev/zero /dev/zero /dev/zero
}

@test "a wave maker that cannot work is refused with the cure" {
    local flume=$ROOT/tests/validation/cases/flume.ini
    run -2 couple "$flume" --set height=0.4 -o run.flo
    [[ $output == *'breaks at a height of 0.296'* ]]
    run -2 couple "$flume" --set left.period= -o run.flo
    [[ $output == *'needs both wave_height and period'* ]]
    run -2 couple "$flume" --set bottom.absorb=1 -o run.flo
    [[ $output == *"'bottom' must be flat and upright"* ]]
    run -2 couple "$flume" --set fluid.gravity= -o run.flo
    [[ $output == *'need a downward gravity'* ]]
}
