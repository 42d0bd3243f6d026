#!/usr/bin/env bats
# Each kind of shape lives in one file, and other code reaches it only through case/shape_geometry.h.
# tests/unit/shape.c tests the geometry itself.
load helpers

@test "only a shape's own file names its kind or uses its fields" {
    local kinds='\bSHAPE_(NONE|ELLIPSOID|POLYGON|CUBOID|IMPLICIT|OTHER)\b'
    local fields='shape(\.|->)(kind|half|corner_count|corners|level|data)\b'
    grep -rlE 'const ShapeType [a-z_]+_shape_type = ' "$ROOT/lib" | sort >own
    grep -q shape_polygon.c own
    grep -rlE "$kinds|$fields" "$ROOT/lib" "$ROOT/tools" --exclude=shape.h | sort | diff own -
}

@test "only the interface and the reader use a shape's table of operations" {
    grep -rlE 'shape(\.|->)type\b' "$ROOT/lib" "$ROOT/tools" | sort |
        diff - <(printf '%s\n' "$ROOT"/lib/case/shape_{geometry,read}.c)
}
