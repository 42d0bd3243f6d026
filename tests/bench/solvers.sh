#!/usr/bin/env bash
# solvers.sh SOLVER:CELLS[:RANKS[:FLOW]]...: measures one linear solve of box.ini on CELLS^3 cells for each
# argument, and prints a row of CSV.
# SOLVER is umfpack, mumps or block, and FLOW is creeping, steady (Re 100) or step (one time step at Re 100).
# Processor time and peak memory are summed over the processes. MPIRUN is the launcher.
set -euo pipefail

case=$(dirname "$0")/box.ini
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
timed=(/usr/bin/time -f 'used %U %S %M')

echo solver,flow,unknowns,ranks,iterations,cpu_seconds,gigabytes
for job; do
    IFS=: read -r solver cells ranks flow <<<"$job"
    settings=(--set "n=$cells" --set method.solver_tolerance=1e-8)
    [[ ${flow:=creeping} == creeping ]] || settings+=(--set fluid.density=1)
    [[ $flow != step ]] || settings+=(--set time.step=0.05 --set time.end=1)
    launcher=${timed[*]@Q}
    ((${ranks:=1} == 1)) || launcher="${MPIRUN:-mpirun} -n $ranks $launcher"
    couple "$case" "${settings[@]}" --predict | remap >"$scratch/pass.flo"
    if [[ $solver == umfpack ]]; then
        "${timed[@]}" assemble | "${timed[@]}" fluidstep
    else
        fluidstep-petsc --launch "$launcher" --solver "$solver" -ksp_converged_reason
    fi <"$scratch/pass.flo" 2>"$scratch/log" >/dev/null || { cat "$scratch/log" >&2 && exit 1; }
    awk -v head="$solver,$flow,$((3 * (2 * cells + 1) ** 3 + 4 * cells ** 3)),$ranks" '
        /^Linear/ { iterations += $NF }
        /^used/ { seconds += $2 + $3; bytes += 1024 * $4 }
        END { printf "%s,%s,%.1f,%.2f\n", head, iterations, seconds, bytes / 1e9 }' "$scratch/log"
done
