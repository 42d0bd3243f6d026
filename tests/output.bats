# What -o does to the file that it names: locks, permissions, links and long names.

load helpers

setup() {
    common_setup
    mkdir out
    printf '[mesh]\nbox = 0, 1, 0, 1\ncells = 2, 2\n[fluid]\ndensity = 1\nviscosity = 1\n[time]\nstep = 1\nend = 2\n' >still.ini
}

teardown() {
    touch go
}

# hold COUPLE...: starts a run whose first pass waits until the file `go` exists.
hold() {
    rm -f go waiting
    "$@" --loop "sh -c 'touch waiting; until [ -e go ]; do sleep 0.02; done; exec cat' | $STAGES" 3>&- &
    held=$!
    soon test -e waiting
}

finish_held() {
    touch go
    wait "$held"
}

@test "a run has its output to itself before it has finished a step" {
    ln -s out/run.flo link.flo
    hold couple still.ini -o out/run.flo
    refuses 2 'being written' couple still.ini -o out/run.flo
    refuses 2 'being written' couple still.ini -o out/run.flo --resume
    refuses 2 'being written' couple still.ini -o link.flo
    refuses 2 'being written' post style -o "$PWD/out/run.flo"
    couple still.ini -o out/other.flo
    finish_held
    [[ $(last t <out/run.flo) == 2 && $(ls -A out) == $'other.flo\nrun.flo' ]]
}

@test "of runs that start together, exactly one gets the output" {
    local runs=()
    for k in 1 2 3 4; do
        couple still.ini --set time.end=$k -o out/run.flo 2>"$k.log" 3>&- \
            --loop "sh -c 'until [ -e go ]; do sleep 0.02; done; exec cat' | $STAGES" &
        runs[k]=$!
    done
    three_refused() { [[ $(cat ./*.log | grep -c 'being written') == 3 ]]; }
    soon three_refused
    touch go
    local winners=''
    for k in 1 2 3 4; do
        if wait "${runs[k]}"; then winners+=$k; fi
    done
    [[ $(last t <out/run.flo) == "$winners" ]]
}

@test "the next run clears what a killed run left" {
    hold couple still.ini -o out/run.flo
    kill -KILL "$held"
    wait "$held" || true
    [[ -n $(ls -A out) ]]
    couple still.ini -o out/run.flo
    [[ $(ls -A out) == run.flo ]]
}

@test "without flock, one run works and a second is still refused" {
    cc -shared -fPIC -o no_flock.so "$ROOT/tests/output/no_flock.c"
    local lockless=(env "LD_PRELOAD=$PWD/no_flock.so" "ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0")
    hold "${lockless[@]}" couple still.ini -o out/run.flo
    refuses 2 'remove out/.run.flo.' "${lockless[@]}" couple still.ini -o out/run.flo
    refuses 2 'being written' couple still.ini -o out/run.flo
    finish_held
    "${lockless[@]}" couple still.ini -o out/run.flo --resume --set time.end=3
    [[ $(last t <out/run.flo) == 3 && $(ls -A out) == run.flo ]]
}

@test "a replaced file keeps its mode, and a new one follows the umask" {
    umask 027
    couple still.ini -o run.flo
    [[ $(stat -c %a run.flo) == 640 ]]
    ln -s run.flo link.flo
    for mode in 600 666 750; do
        chmod $mode run.flo
        couple still.ini -o link.flo
        [[ -L link.flo && $(stat -c %a run.flo) == "$mode" ]]
    done
}

@test "a write-protected file is left alone" {
    echo kept >style.gp
    chmod 444 style.gp
    [[ ! -w style.gp ]] || skip 'this user may write to any file'
    refuses 2 'Permission denied' post style -o style.gp
    [[ $(<style.gp) == kept ]]
}

@test "any valid name can be an output, and a longer one is refused" {
    local name
    name=$(printf 'n%.0s' {1..251})
    couple still.ini -o "$name.flo"
    couple still.ini -o "$name.flo" --resume --set time.end=3
    post series "$name.flo" -o "$name.csv"
    [[ $(final t <"$name.csv") == 3 ]]
    post export "$name.flo" -o "$name.pvd"
    [[ -s $name-vtu/000003.vtu ]]
    refuses 2 'too long' couple still.ini -o "${name}n.flo"
}
