#!/usr/bin/env bats
# The runs that release 0.1.0 stored open whole, and resume. tests/release/README.md says how they were made.
load helpers
load release/transcripts

setup() {
    common_setup
    unpack_runs
}

# resumes RUN: its rows stay exactly as they were, and the new ones are the release's to a thousandth of the motion.
# The steps after the checkpoint are computed again, but the file keeps its own, so a change of method leaves them.
resumes() {
    post series "$1.flo" >before.csv
    post probe "$1.flo" --at "$2" --all >fields.csv
    prints_as_released "$1-resumed" 1e-3
    post series "$1.flo" | sed -n "1,$(wc -l <before.csv)p" | diff before.csv -
    post probe "$1.flo" --at "$2" --all | sed -n "1,$(wc -l <fields.csv)p" | diff fields.csv -
}

@test "a plane run with a floating body and a rebuilt mesh reads as it did" {
    prints_as_released plane
}

@test "an axisymmetric run reads as it did" {
    prints_as_released axisymmetric
}

@test "a 3D run reads as it did" {
    prints_as_released solid
}

@test "a steady run reads as it did" {
    prints_as_released steady
    refuses 2 'no free surface' post surface steady.flo
}

@test "each of post's commands that reads a run is tried on each stored run" {
    post --help | sed -En '/^Commands/,/^$/s/^  ([a-z-]+) .*/\1/p' | grep -Evx 'style|hydrostatics' | sort >commands
    grep -qx series commands
    for name in plane axisymmetric solid steady; do
        {
            sed -En "s/^[$] post ([a-z-]+) $name.flo.*/\1/p" "$RELEASE/printed/$name.txt"
            [[ $name != steady ]] || echo surface
            for command in eigen response; do
                refuses 2 "make the run with couple --$command" post $command $name.flo && echo $command
            done
            for command in harmonic decay spectrum; do
                [[ $name == plane ]] || { refuses 2 'too short' post $command $name.flo -c energy && echo $command; }
            done
        } | sort -u | diff commands -
    done
}

@test "the plane run resumes" {
    resumes plane 0.1,-0.3
}

@test "the plane run resumes from its checkpoint, on the rebuilt mesh" {
    tapped plane.ini -o plane.flo --resume --set time.end=2.04
    [[ $(array step --time 0 <couple.tap) == 201 ]]
    [[ $(array mesh.generation --time 0 <couple.tap) == 2 ]]
    diff <(array resume.remap.nodes --time 2.03 <plane.flo) <(array remap.nodes --time 0 <couple.tap)
}

@test "the axisymmetric run resumes" {
    resumes axisymmetric 0.2,-0.1
}

@test "the 3D run resumes" {
    resumes solid 0.3,0.2,-0.2
}

@test "resuming the steady run solves it again, with the same answer" {
    prints_as_released steady-resumed 1e-3
}
