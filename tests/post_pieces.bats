#!/usr/bin/env bats
# post on a run whose liquid is in several pieces, with dry sides and a body in the air.

load helpers

setup_file() {
    export PIECES=$BATS_FILE_TMPDIR/pieces.flo
    couple "$ROOT/tests/post/pieces.ini" -o "$PIECES"
}

# piece N < CSV: the outline's header, and the rows of that piece.
piece() {
    awk -F, -v piece="$1" 'NR == 1 || $2 == piece'
}

# area < CSV: the signed area of the polygon through the rows.
area() {
    derive 'twice=before("x") * c("y") - c("x") * before("y")' | awk 'NR > 1 { sum += $1 } END { print sum / 2 }'
}

# drawn STYLE < SCRIPT: a table x,y of the curves that the scene's plot command draws in that style.
drawn() {
    awk -v style="$1" 'BEGIN { print "x,y" }
        /^\$c[0-9]+ <</ { block = $1 }
        /^[-0-9]/ { points[block] = points[block] $0 "\n" }
        index($0, style) && match($0, /\$c[0-9]+/) { printf "%s", points[substr($0, RSTART, RLENGTH)] }'
}

# top < SCRIPT: the top of each image's view.
top() {
    sed -n 's/^set yrange .*:\(.*\)]/\1/p'
}

@test "the outline has an open piece for the pool, and closed ones round the drop and the bubble" {
    post surface "$PIECES" --outline --time 0 >outline.csv
    [[ $(column piece <outline.csv | uniq | xargs) == '0 1 2' ]]
    near "$(piece 0 <outline.csv | column x | sed -n 1p)" 1.5 1e-6
    near "$(piece 0 <outline.csv | final x)" 0 1e-9
    near "$(piece 1 <outline.csv | area)" "$(calc 'pi * 0.2^2')" 0.002
    near "$(piece 2 <outline.csv | area)" "$(calc '-pi * 0.12^2')" 0.001
    [[ $(piece 1 <outline.csv | sed -n '2p;$p' | uniq | wc -l) == 1 ]]
    [[ $(post budget "$PIECES" | final pieces) == 2 ]]
}

@test "the outline takes each node to its height, along its direction" {
    edit_frames 'frame["surface.height"] = frame["surface.height"] + 0.01' <"$PIECES" >swollen.flo
    near "$(post surface swollen.flo --outline --time 0 | piece 1 | area)" "$(calc 'pi * 0.21^2')" 0.002
}

@test "h is the highest crossing, and is empty over a dry floor" {
    post surface "$PIECES" --time 0 --at 0.62 --at 1 --at 1.5 --at 1.8 | column h >heights
    near "$(sed -n 1p heights)" 1.16 1e-3
    near "$(sed -n 2p heights)" 0.5 1e-9
    near "$(sed -n 3p heights)" 0.5 1e-6
    [[ $(wc -l <heights) == 4 && -z $(sed -n 4p heights) ]]
    post surface "$PIECES" --time 0 >profile.csv
    holds 'hidden == 0' "hidden=$(over max 'c("h") < (abs(c("x") - 0.5) < 0.19 ? 1 : 0.499)' <profile.csv)"
    refuses 2 'outside the free surface' post surface "$PIECES" --at 3
}

@test "a probe is empty in the air and in a bubble, and a dry side has no load" {
    post probe "$PIECES" --at 1,1 --at 0.5,0.25 --at 0.5,1 >probe.csv
    [[ $(sed -n 2,3p probe.csv | xargs) == '0.1,1,1,,, 0.1,0.5,0.25,,,' ]]
    near "$(final v <probe.csv)" -0.1 1e-4
    refuses 2 'outside the fluid' post probe "$PIECES" --at 5,5
    [[ $(post force "$PIECES" --on block,right | sed 1d) == 0.1,0,0,0,0,0,0,0,0,0,0 ]]
}

@test "an export with dry sides reads back, and runs on different meshes compare" {
    post export "$PIECES" -o pieces.msh
    near "$(post quality pieces.msh | column volume)" "$(post quality "$PIECES" | column volume)" 1e-12
    post export "$PIECES" -o pieces.pvd
    [[ $(grep -c DataSet pieces.pvd) == 6 ]]
    couple "$ROOT/tests/post/pieces.ini" --set mesh.size=0.08 -o finer.flo
    post diff "$PIECES" finer.flo --only boundary,velocity --tolerance 0.01
    run -1 post diff "$PIECES" finer.flo --only velocity --tolerance 1e-6
}

@test "the budget of a surface of any shape is the same through --loop" {
    couple "$ROOT/tests/post/pieces.ini" --loop "$STAGES" | post budget | cmp - <(post budget "$PIECES")
}

@test "a picture has the dry walls, and the whole of a dry body" {
    post plot "$PIECES" --time 0 --field speed --format gp >picture.gp
    drawn 'linewidth 1.4' <picture.gp >walls.csv
    near "$(area <walls.csv)" 3 1e-9
    near "$(drawn 'fillcolor rgb BODY' <picture.gp | area)" -0.06 1e-6
    holds 'top >= 1.5' "top=$(top <picture.gp)"
    grep -q 'colours(LIQUID_SEQUENTIAL)' picture.gp
    post report "$PIECES" | grep -c '"palette":"LIQUID_SEQUENTIAL"'
}

@test "the view of an open container holds a body's earlier places, but not the walls' ends" {
    printf '[body log]\nshape = circle(0.1)\ncentre = 0.5, 1\ndensity = 0.5\n' | cat "$ROOT/tests/budget/pool.ini" - >fall.ini
    couple fall.ini --set time.end=0.3 -o fall.flo
    holds 'top > 0.6 && top < 0.8' "top=$(post plot fall.flo --field speed --format gp | top)"
    holds 'top > 1.1 && top < 1.2' "top=$(post plot fall.flo --field speed --frames 3 --format gp | top)"
    post plot fall.flo --frames 3 -o fall.gif 2>messages
    [[ ! -s messages ]]
}
