#!/usr/bin/env bats
# Each array of release 0.1.0 is still written, between the same stages and in stored frames, with its type and shape.
# bats file_tags=slow
load helpers
load release/transcripts

setup() {
    common_setup
    unpack_runs
}

@test "the arrays of a plane run whose mesh is rebuilt" {
    prints_as_released arrays-rebuilt
}

@test "the arrays of a run whose mesh, from a file, is rebuilt" {
    prints_as_released arrays-towed
}

@test "the arrays of a resumed run" {
    prints_as_released arrays-resumed
}

@test "the arrays of an axisymmetric run" {
    prints_as_released arrays-axisymmetric
}

@test "the arrays of a 3D run" {
    prints_as_released arrays-solid
}

@test "the arrays of Hermite's surface, Fehlberg's integrator and a gradient linearisation" {
    prints_as_released arrays-methods
}

@test "the arrays of adaptive steps and Adams's integrator" {
    prints_as_released arrays-adaptive
}

@test "the arrays of a pass that fails" {
    prints_as_released arrays-folded
}

@test "the arrays of a steady solve that reports Theorem 2's bound" {
    prints_as_released arrays-steady
}

@test "the arrays of a steady solve with a floating body" {
    prints_as_released arrays-afloat
}

@test "the arrays of a steady solve whose surface lags" {
    prints_as_released arrays-film
}

@test "the arrays of a steady solve that raises the Reynolds number" {
    prints_as_released arrays-cavity
}
