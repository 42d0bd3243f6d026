# The runs that post's tests read, made once for each file.

# tank_run [OPTION]...: the run of a coarse tank.ini that moves visibly, for ten steps.
tank_run() {
    couple "$CASES/tank.ini" --set lift=0.05 --set mesh.size=0.12 --set disc.cells=16 --set time.step=0.02 \
        --set time.end=0.2 "$@"
}

setup_file() {
    export TANK=$BATS_FILE_TMPDIR/tank.flo CHANNEL=$BATS_FILE_TMPDIR/channel.flo
    export PIPE=$BATS_FILE_TMPDIR/pipe.flo SLAB=$BATS_FILE_TMPDIR/slab.flo
    tank_run -o "$TANK"
    couple "$ROOT/tests/post/channel.ini" -o "$CHANNEL"
    couple "$ROOT/tests/post/channel.ini" --set mesh.axis=x -o "$PIPE"
    couple "$ROOT/tests/post/slab.ini" -o "$SLAB"
}

# A run whose body is called this.
tank_named() {
    local text
    text=$(<"$CASES/tank.ini")
    printf '%s\n' "${text/body disc/body "$1"}" | sed '/^cells/d' >named.ini
    couple named.ini --set mesh.size=0.12 --set time.end=0.01
}

# peak_kilobytes COMMAND...: the most memory that it held.
peak_kilobytes() {
    { command time -f %M "$@" >/dev/null; } 2>&1
}
