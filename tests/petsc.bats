#!/usr/bin/env bats
# fluidstep-petsc against assemble | fluidstep. These run once `make petsc` has built it.
load helpers

# Open MPI does not start ranks as root, so root runs them as the user nobody, with a copy of the program.
setup_file() {
    [[ -x $FLOTSAM_BIN/fluidstep-petsc ]] || return 0
    OPEN=$(mktemp -d /tmp/flotsam-ranks.XXXXXX)
    cp "$FLOTSAM_BIN/fluidstep-petsc" "$OPEN"
    MPIRUN='mpirun --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo'
    THERE="env -C $OPEN HOME=$OPEN TMPDIR=$OPEN"
    if ((EUID == 0)); then
        chown -R nobody "$OPEN"
        THERE="setpriv --reuid nobody --regid $(id -g nobody) --clear-groups $THERE"
    fi
    export OPEN MPIRUN THERE OMP_NUM_THREADS=1
}

teardown_file() {
    [[ -z ${OPEN:-} ]] || rm -r "$OPEN"
}

setup() {
    common_setup
    [[ -n ${OPEN:-} ]] || skip 'make petsc builds it'
}

# ranks COUNT ARGUMENT...
ranks() {
    $THERE ./fluidstep-petsc --launch "$MPIRUN -n $1" "${@:2}"
}

# agrees COUNT OPTIONS TOLERANCE CASE...: a whole run is that of the built-in stages.
agrees() {
    [[ -e own.flo ]] || couple -q "${@:4}" -o own.flo
    couple -q "${@:4}" --loop "remap | $THERE $MPIRUN -n $1 ./fluidstep-petsc $2 | surfstep | bodystep" |
        post diff own.flo - --relative --tolerance "$3" --only velocity,pressure,mesh.nodes
}

# A steady pass round a tilted spheroid that is free in six directions.
spheroid_pass() {
    couple "$ROOT/tests/validation/cases/spheroid.ini" --set time= --set mesh.size=4 --set rod.cells=8 --predict | remap >pass.flo
}

# distance ARRAY A B: the largest difference, over the largest entry.
distance() {
    paste <(array "$1" <"$2" | xargs -n 1) <(array "$1" <"$3" | xargs -n 1) |
        awk '{ d = ($1 - $2) ^ 2; worst = d > worst ? d : worst; most = $1 ^ 2 > most ? $1 ^ 2 : most }
            END { print sqrt(worst / most) }'
}

@test "2 ranks give the same flow of a fluid with a yield stress" {
    agrees 2 '--solver mumps' 1e-5 "$ROOT/data/cases/mud.ini" --set mesh.cells=2,10 --set fluid.gravity=0,-1
}

@test "1, 2 and 4 ranks give UMFPACK's flow, loads and unit-velocity responses in 3D, by either solver" {
    spheroid_pass
    assemble pass.flo | fluidstep >own.flo
    for solver in mumps block; do
        for count in 1 2 4; do
            ranks $count --solver $solver <pass.flo >theirs.flo
            post diff own.flo theirs.flo --relative --tolerance 1e-7 --only velocity,pressure
            holds 'load < 1e-7 && response < 1e-3' "load=$(distance body.load own.flo theirs.flo)" \
                "response=$(distance body.response own.flo theirs.flo)"
        done
    done
}

@test "a coupled run with a body, a surface and slip sides is the same on ranks" {
    small_tank
    local case=(tank.ini --set time.end=0.03 --set method.solver_tolerance=1e-9 --set method.coupling_tolerance=1e-7)
    agrees 2 '--solver mumps' 1e-6 "${case[@]}"
    agrees 2 '--solver block' 1e-6 "${case[@]}"
}

@test "runs with periodic sides, an axis or the paper's penalty are the same on ranks" {
    cat >pipe.ini <<'END'
[mesh]
box = 0, 2, 0, 1
cells = 8, 6
map = x, y*(1 + 0.2*sin(pi*x))
axis = x
[fluid]
reynolds = 10
force = 1, 0
[boundary left, right]
type = periodic
END
    agrees 2 '--solver block' 1e-6 pipe.ini
    rm own.flo
    agrees 2 '--solver mumps' 1e-6 pipe.ini --set method.incompressibility=penalty --set method.penalty=1e-2
}

@test "the block solver's iterations hardly grow as the cells are halved" {
    for n in 5 10; do
        couple "$ROOT/tests/validation/cases/ethier.ini" --set n=$n --set fluid.density=0 --predict | remap |
            ranks 1 --solver block -ksp_converged_reason 2>&1 >/dev/null | awk '/converged/ { print $NF }' >$n
    done
    holds 'coarse > 5 && fine <= 1.5 * coarse' "coarse=$(cat 5)" "fine=$(cat 10)"
}

@test "algebraic multigrid, which is the default only on large meshes, solves a steady flow on ranks" {
    agrees 2 '--solver block -fieldsplit_velocity_mg_coarse_pc_type gamg -poisson_pc_type gamg' 1e-6 \
        "$ROOT/tests/bench/box.ini" --set n=6 --set fluid.density=0.5
}

@test "--launch passes frames one for one, and leaves no pipe behind" {
    small_tank
    couple -q tank.ini --set time.end=0.02 -o own.flo
    couple -q tank.ini --set time.end=0.02 --loop "remap | $THERE ./fluidstep-petsc --launch '$MPIRUN -n 2' | surfstep | bodystep" |
        post diff own.flo - --relative --tolerance 1e-4 --only velocity,pressure
    refuses 2 'ended with status 127' fluidstep-petsc --launch ./nonesuch own.flo
    [[ -z $(find "$OPEN" -name 'flotsam.*') ]]
}

@test "PETSc's options reach it, what it prints stays out of the frames, and a misspelt one is named" {
    spheroid_pass
    ranks 2 -ksp_type fgmres -ksp_view -ksp_monitr --solver block <pass.flo 2>log >theirs.flo
    grep -q 'type: fgmres' log
    grep -q 'type: mg' log
    grep -q 'did not use -ksp_monitr' log
    assemble pass.flo | fluidstep | post diff theirs.flo - --relative --tolerance 1e-6 --only velocity
}

@test "a failure is one message and a status, and leaves no rank waiting" {
    spheroid_pass
    refuses 1 'did not converge (DIVERGED_ITS)' ranks 2 --solver block -ksp_max_it 2 <pass.flo
    refuses 2 'nonesuch' ranks 2 -ksp_type nonesuch <pass.flo
    head -c 5000 pass.flo | refuses 2 'frame' ranks 2
    refuses 2 'auto, mumps or block' fluidstep-petsc --solver cg
}

@test "a loose solve still improves its guess, so weak inertia is not lost" {
    agrees 1 '--solver mumps' 1e-6 "$ROOT/tests/convergence/cavity.ini"
    agrees 1 '--solver block' 1e-6 "$ROOT/tests/convergence/cavity.ini"
}
