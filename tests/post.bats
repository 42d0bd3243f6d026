# post's tables, against flows that the element represents exactly, and on damaged runs.
# shellcheck disable=SC2154  # run --separate-stderr sets stderr

load helpers
load post/runs

@test "series has a row for each step, however the fields are thinned" {
    tank_run --set output.every=4 >thin.flo
    post series thin.flo >thin.csv
    [[ $(head -n 1 thin.csv) == t,volume,energy,passes,disc.x,disc.y,disc.angle,disc.u,disc.v,disc.spin,disc.fx,disc.fy,disc.torque ]]
    post series <"$TANK" | cmp - thin.csv
    [[ $(wc -l <thin.csv) == 12 ]]
    near "$(value_at 0 disc.y <thin.csv)" 0.05 0
    [[ $(post quality thin.flo --all | column t | xargs printf '%.2f ') == '0.00 0.08 0.16 0.20 ' ]]
}

@test "series gives chosen columns, and names those that it has" {
    [[ $(post series "$TANK" --column disc.y,t | head -n 2 | xargs) == 'disc.y,t 0.05,0' ]]
    run -2 post series "$TANK" --column disk.y
    [[ $output == *disc.y* ]]
}

@test "probe gives Poiseuille's flow in a channel, a pipe and a slab" {
    post probe "$CHANNEL" --at 1.3,0.4 --extra >channel.csv
    near "$(column u <channel.csv)" 0.84 1e-7
    near "$(column p <channel.csv)" 2.7 1e-6
    near "$(column vorticity <channel.csv)" 0.8 1e-6
    near "$(post probe "$PIPE" --at 1.3,0 | column p)" 5.4 1e-6
    post probe "$SLAB" --at 1.3,0.7,0.4 >slab.csv
    [[ $(head -n 1 slab.csv) == t,x,y,z,u,v,w,p ]]
    near "$(column u <slab.csv)" 0.84 1e-7
    near "$(column p <slab.csv)" 2.7 1e-6
}

@test "probe takes corners and lines, and leaves a body's inside empty" {
    near "$(post probe "$CHANNEL" --at 0,1 | column p)" 4 1e-6
    post probe "$TANK" --time 0 --line -0.5,0:0.5,0 --count 5 >line.csv
    [[ $(sed -n 4p line.csv) == 0,0,0,,, ]]
    near "$(column p <line.csv | head -n 1)" 2.943 1e-9
}

@test "probe refuses a point outside the fluid, or of the wrong dimension" {
    run -2 post probe "$TANK" --at 0,0
    [[ $output == *'outside the fluid'* ]]
    run -2 post probe "$SLAB" --at 1,1
    [[ $output == *'needs 3'* ]]
    run -2 post probe "$TANK" --at 0.3,zero
}

@test "surface gives heights between nodes, in 2D and 3D" {
    couple "$CASES/slosh.ini" --set 'top.height=0.1*x^2' --set time.end=0 >plane.flo
    near "$(post surface plane.flo --at 0.37 | column h)" 0.01369 1e-12
    post surface plane.flo | column x | sort --check --general-numeric-sort
    couple "$ROOT/tests/post/slab.ini" --set left= --set right= --set 'top.height=1 + 0.01*x*y' \
        --set time.step=1 --set time.end=0 >solid.flo
    near "$(post surface solid.flo --at 1.1,0.7 | column h)" 1.0077 1e-12
    run -2 post surface plane.flo --at 7
    run -2 post surface "$CHANNEL"
    [[ $output == *'no free surface'* ]]
}

@test "surface --outline follows each piece in order, with the liquid on its left" {
    couple "$CASES/float.ini" --set time.end=0 >float.flo
    post surface float.flo --outline >outline.csv
    [[ $(head -n 1 outline.csv) == t,piece,x,y ]]
    [[ $(column piece <outline.csv | uniq | xargs) == '0 1' ]]
    diff <(post surface float.flo | sed 1d | cut -d, -f2,3 | sort) <(sed 1d outline.csv | cut -d, -f3,4 | sort)
    holds 'rise <= 0' "rise=$(over max '(c("piece") == before("piece")) * (c("x") - before("x"))' <outline.csv)"
    refuses 2 'leave out --at' post surface "$TANK" --outline --at 0.4
}

@test "probe leaves a point in the air empty" {
    [[ $(post probe "$TANK" --at 0.4,0.6 | sed 1d) == 0.2,0.4,0.6,,, ]]
    refuses 2 'outside the fluid' post probe "$TANK" --at 0.4,-9
}

@test "force gives a wall's drag and a side's flux" {
    post force "$CHANNEL" --on top,right >channel.csv
    near "$(column top.fx <channel.csv)" 4 1e-6
    near "$(column top.fy <channel.csv)" 8 1e-6
    near "$(column right.flux <channel.csv)" 0.66666667 1e-7
    near "$(post force "$PIPE" --on top | column fx)" 25.132741 1e-5
    near "$(post force "$PIPE" --on right | column flux)" 1.5707963 1e-6
    near "$(post force "$SLAB" --on top | column fx)" 8 1e-6
    near "$(post force "$TANK" --on disc | column fy)" "$(post series "$TANK" | value_at 0.2 disc.fy)" 1e-4
    run -2 post force "$TANK" --on lid
    [[ $output == *top* ]]
}

@test "quality measures a sheared mesh" {
    meshgen "$ROOT/tests/post/channel.ini" --set 'mesh.map=x + y, y' >sheared.msh
    post quality sheared.msh >quality.csv
    near "$(column skew <quality.csv)" 45 1e-9
    near "$(column jacobian <quality.csv)" 0.70710678 1e-8
    near "$(column volume <quality.csv)" 4 1e-12
    [[ $(post quality --cells <sheared.msh | wc -l) == 16 ]]
    # shellcheck disable=SC2016  # these are Gmsh's dollars
    printf '$Comments\nsheared\n$EndComments\n' | cat - sheared.msh | post quality | cmp - quality.csv
}

@test "dump shows a frame's arrays" {
    post dump "$TANK" --brief | grep -qx 'body.pose f8 1 7'
    [[ $(post dump "$TANK" --time 0 --array body.pose | tail -n 1) == '  0 0.05 0 0 0 0 0' ]]
    run -2 post dump "$TANK" --array speed
    refuses 2 "no array 'speed'" post dump "$TANK" --array speed --all
    [[ $(tank_run --set output.every=4 | post dump --all --brief --array velocity | grep -c ^velocity) == 4 ]]
}

@test "diff finds where runs differ, and judges by the tolerance" {
    tank_run | post diff "$TANK" -
    couple "$ROOT/tests/post/channel.ini" --set fluid.viscosity=0.51 >thick.flo
    run -1 --separate-stderr post diff "$CHANNEL" thick.flo --tolerance 1e-3
    [[ $stderr == *pressure* ]]
    post diff "$CHANNEL" thick.flo --tolerance 1e-6 --only velocity
    post diff "$CHANNEL" thick.flo --tolerance 0.0197 --relative --only pressure
    run -1 post diff "$CHANNEL" thick.flo --tolerance 0.0195 --relative --only pressure
}

@test "diff compares across meshes, and fails on unequal lengths" {
    couple "$ROOT/tests/post/channel.ini" --set mesh.cells=7,2 | post diff "$CHANNEL" --tolerance 1e-6
    tank_run --set time.end=0.1 >short.flo
    run -1 post diff "$TANK" short.flo --tolerance 1
    [[ $output == *length* ]]
}

@test "converge recovers an order and a limit, and says when there is none" {
    printf 't,a,b,c\n1,%s,%s,%s\n' 3.8 1 1 >0.csv
    printf 't,a,b,c\n1,%s,%s,%s\n' 3.1 2 2 >1.csv
    printf 't,a,b,c\n1,%s,%s,%s\n' 3.0125 1.5 4 >2.csv
    post converge [012].csv --column a >a.csv
    near "$(column order <a.csv | tail -n 1)" 3 1e-9
    near "$(column extrapolated <a.csv | tail -n 1)" 3 1e-9
    near "$(column error <a.csv | tail -n 1)" 0.0125 1e-9
    [[ $(post converge [012].csv --column b,c | column verdict | grep . | paste -sd/) == 'not monotone/not converging' ]]
}

@test "converge finds backward Euler's order between the steps of real runs" {
    for step in 0.01 0.005 0.0025; do
        tank_run --set method.time=euler --set time.step=$step --set time.end=0.1 >$step.flo
    done
    near "$(post converge 0.01.flo 0.005.flo 0.0025.flo -c disc.y --time 0.083 | column order | tail -n 1)" 1 0.1
}

@test "a cut or corrupted run gives its whole steps, and then fails" {
    head -c -100 "$TANK" >cut.flo
    run -2 --separate-stderr post series cut.flo
    [[ ${#lines[@]} == 11 && $stderr == *cut.flo* ]]
    cp "$TANK" bad.flo
    printf flotsam! | dd of=bad.flo bs=1 seek=$(($(stat -c %s "$TANK") - 100)) conv=notrunc status=none
    run -2 --separate-stderr post probe bad.flo --at 0.3,0
    [[ $output == *$'\n'0.18* && $stderr == *checksum* ]]
    run -2 post series /dev/null
}

@test "joined runs of different bodies are refused" {
    tank_named buoy | cat "$TANK" - >joined.flo
    refuses 2 'columns change' post series joined.flo
    refuses 2 'columns change' post plot joined.flo --series buoy.y --format gp
    refuses 2 'columns change' post converge joined.flo joined.flo joined.flo
}

@test "a run that is still being written gives its whole steps, and succeeds" {
    couple "$CASES/slosh.ini" --set mesh.cells=6,4 --set time.end=1e4 -o live.flo 2>/dev/null 3>&- &
    local writer=$! rows=0 failures=0
    for _ in {1..200}; do
        [[ -s live.flo ]] && break
        sleep 0.05
    done
    for _ in {1..8}; do
        sleep 0.02
        rows=$(post series live.flo | wc -l) || failures=$((failures + 1))
    done
    kill $writer
    wait $writer || true
    ((failures == 0 && rows > 1))
}

@test "memory does not grow with the run's length" {
    [[ -z ${FLOTSAM_SANITIZE:-} ]] || skip 'a sanitizer holds on to freed memory'
    local case=("$CASES/slosh.ini" --set 'mesh.cells=3,2' --set time.step=0.01) command
    couple "${case[@]}" --set time.end=10 >short.flo
    couple "${case[@]}" --set time.end=50 >long.flo
    for command in series 'probe --all --at 0.5,-0.1' 'surface --all' 'plot --format gp' report; do
        # shellcheck disable=SC2086  # the command's words
        holds 'long < short + 2048' "short=$(peak_kilobytes post $command <short.flo)" \
            "long=$(peak_kilobytes post $command <long.flo)"
    done
}

@test "a name that looks like a formula stays text in CSV" {
    tank_named '=1+"2"' >named.flo
    post series named.flo | /usr/bin/python3 -c '
import csv, sys
rows = list(csv.reader(sys.stdin))
assert rows[0][4] == chr(39) + "=1+\"2\".x", rows[0]
assert len({len(row) for row in rows}) == 1'
}

@test "an output never replaces the run that it is made from" {
    cp "$TANK" run.flo
    refuses 2 'would replace' post series run.flo -o ./run.flo
    # shellcheck disable=SC2094  # that is the slip
    refuses 2 'would replace' post series -o run.flo <run.flo
    cmp run.flo "$TANK"
}

@test "a full disk is an error" {
    run ! post series "$TANK" -o /dev/full
    run ! post plot "$TANK" --format svg -o /dev/full
    run ! post report "$TANK" -o /dev/full
}
