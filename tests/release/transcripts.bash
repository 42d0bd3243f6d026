# A transcript is a list of commands, each after "$ " and followed by the table that the release printed for it.

RELEASE=$ROOT/tests/release

# unpack_runs: puts the stored runs, and all the cases and meshes, in the working folder.
unpack_runs() {
    cp "$RELEASE"/{runs,cases}/* .
    gzip --decompress ./*.flo.gz
}

# transcribe NAME: runs the commands of that transcript, and prints it anew.
transcribe() {
    local command
    while IFS= read -r -u 5 command; do
        echo "\$ $command"
        eval "$command" || { echo "failed: $command" >&2 && return 1; }
    done 5< <(sed -n 's/^\$ //p' "$RELEASE/printed/$1.txt")
}

# prints_as_released NAME [SHARE]: to rounding, or to that share of each column's motion.
prints_as_released() {
    transcribe "$1" >"$1.now"
    python3 "$RELEASE/agree.py" "$RELEASE/printed/$1.txt" "$1.now" "${@:2}"
}

# sums dump|msh|vtu|gnuplot|report < TEXT: a table with a row for each block of numbers in it.
sums() {
    python3 "$RELEASE/sums.py" "$1"
}

# tapped ARGUMENT...: couple, with a loop that keeps a copy of the frames before and after each stage.
tapped() {
    local stage loop='tee couple.tap'
    for stage in remap assemble fluidstep surfstep bodystep; do loop+=" | $stage | tee $stage.tap"; done
    couple --quiet "$@" --loop "$loop"
}

# arrays [RUN]: which arrays the last tapped run had, and where. It fails if one has changed its type or shape.
arrays() {
    use_numpy
    PYTHONPATH=$RELEASE/stages python3 -B "$RELEASE/arrays.py" "$RELEASE/shapes.txt" \
        {couple,remap,assemble,fluidstep,surfstep,bodystep}.tap "$@"
}

# install_library PREFIX: make install, without the man pages, which are slow to make.
install_library() {
    project_make install prefix="$1" MAN_PAGES= >&2
}

# compile PREFIX ARGUMENT...: cc, with the flags that pkg-config gives for that installation.
compile() {
    local flags
    read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs flotsam)
    cc -Wall -Werror "${@:2}" "${flags[@]}"
}
