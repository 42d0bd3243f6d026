#!/usr/bin/env bats
# What all the tools share, and the five stages as filters.
load helpers

FILTERS=(remap assemble fluidstep surfstep bodystep)

setup() {
    common_setup
    small_tank
}

# flip BYTE < FILE: the file with one bit changed in that byte.
flip() {
    python3 -c "import sys; b = bytearray(sys.stdin.buffer.read()); b[$1] ^= 1; sys.stdout.buffer.write(b)"
}

@test "each tool has --help with an example, and --version" {
    for tool in "${TOOLS[@]}"; do
        "$tool" --help >help
        grep -q "^Usage: $tool " help
        sed -n '/^Example/,$p' help | grep -qw "$tool"
        [[ $("$tool" --version) =~ ^$tool\ \(flotsam\)\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
    done
}

@test "a mistyped option is refused, with the nearest valid one" {
    for tool in "${TOOLS[@]}"; do
        refuses 2 'the nearest is --version' "$tool" --verison
    done
    refuses 2 'needs CASE' couple
    refuses 2 'needs a value' couple tank.ini --set
    refuses 2 'missing.flo' remap missing.flo
}

@test "no frames are written to a terminal, or awaited from one" {
    couple tank.ini --predict >first.flo
    for command in 'couple tank.ini' 'remap first.flo' 'remap > out' 'post series'; do
        run -2 script --quiet --return --command "$command" /dev/null
        [[ $output == *'is a terminal'* ]]
    done
}

@test "one pass by hand moves the fluid" {
    couple tank.ini --predict | remap | assemble | fluidstep | surfstep | bodystep >pass.flo
    holds 'v < 0' "v=$(array body.velocity <pass.flo | cut -d ' ' -f 2)"
    [[ $(array provenance <pass.flo | cut -d ' ' -f 1 | xargs) == "couple ${FILTERS[*]}" ]]
}

@test "a stage gives a frame for each frame, and none for none" {
    couple tank.ini --predict >frames.flo
    for stage in "${FILTERS[@]}"; do
        [[ $(cat frames.flo frames.flo frames.flo | "$stage" | post dump --all --brief | grep -c '^# step') == 3 ]]
        "$stage" </dev/null | cmp - /dev/null
        "$stage" frames.flo -o next.flo
        mv next.flo frames.flo
    done
}

@test "arrays that a stage does not know pass through" {
    couple tank.ini --predict | edit_frames 'frame["mine"] = numpy.array([[1.5, 2], [3, 4]])' |
        bash -o pipefail -c "$STAGES" >pass.flo
    [[ $(array mine <pass.flo | xargs) == '1.5 2 3 4' ]]
}

@test "a stage with nothing to do copies the frame" {
    couple "$CASES/cavity.ini" --set n=4 --predict | remap | assemble | fluidstep >before.flo
    surfstep before.flo | bodystep >after.flo
    cmp <(edit_frames 'del frame["provenance"]' <before.flo) <(edit_frames 'del frame["provenance"]' <after.flo)
}

@test "stages out of order say what is missing" {
    couple tank.ini --predict >first.flo
    refuses 2 'keep the order' fluidstep first.flo
    edit_frames 'frame["mesh.nodes"] = frame["mesh.nodes"].ravel()' <first.flo >flat.flo
    refuses 2 "'mesh.nodes'" remap flat.flo
}

@test "a cut or corrupt frame is refused by every reader, with the cause" {
    couple tank.ini --predict >first.flo
    head -c 5000 first.flo >cut.flo
    flip 5000 <first.flo >corrupt.flo
    sed '1s/1/7/' first.flo >newer.flo
    for tool in "${FILTERS[@]}"; do
        refuses 2 'cut short' "$tool" cut.flo
        refuses 2 'checksum' "$tool" corrupt.flo
        refuses 2 "version '7'" "$tool" newer.flo
        refuses 2 "does not begin with 'flotsam'" "$tool" tank.ini
    done
    refuses 2 'cut short' post dump cut.flo
    refuses 2 'checksum' post dump corrupt.flo
}

@test "an inverted cell is refused, with its place" {
    couple tank.ini --predict | remap |
        edit_frames 'frame["mesh.nodes"][frame["mesh.cells"][7, 4]] += 0.5' >inverted.flo
    refuses 1 'inverted' assemble inverted.flo
    refuses 1 'inverted' couple "$CASES/cavity.ini" --set n=4 --set 'mesh.map=x + 0.3*sin(2*pi*x), y'
}

@test "a NaN is never passed on as a result" {
    couple tank.ini --predict | remap | edit_frames 'frame["velocity.past"][:, 50] = numpy.nan' >nan.flo
    run -1 bash -o pipefail -c 'assemble nan.flo | fluidstep > out.flo'
    [[ ! -s out.flo ]]
}

@test "a frame of format 1, as it was first written, still reads" {
    sample=$ROOT/tests/samples/format-1.flo
    near "$(last t <"$sample")" 0.02 1e-15
    near "$(post probe "$sample" --at 0.5,-0.25 | column p)" 2.4525 0.01
    edit_frames pass <"$sample" >copy.flo
    cmp copy.flo "$sample"
}
