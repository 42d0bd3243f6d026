# post's pictures, pages and exports.

load helpers
load post/runs

# The text of each of an SVG's labels, a line each. It fails unless the file is well-formed XML.
labels() {
    /usr/bin/python3 -c '
import sys
from xml.etree import ElementTree
for text in ElementTree.parse(sys.stdin).iterfind(".//{*}text"):
    print("".join(text.itertext()).strip().replace("\u2060", ""))'
}

# shellcheck disable=SC2016  # none of this may be expanded
NASTY='<img src=x>`touch ran`$(touch ran)"a'"'"'&amp;_^@{b}'

@test "plot draws labelled axes, a colour bar and the body's motion" {
    post plot "$TANK" | labels >labels.txt
    for label in x y t speed disc.y 't = 0.2'; do
        grep -qxF "$label" labels.txt
    done
}

@test "plot writes each format that it is asked for" {
    for kind in png pdf gif; do
        post plot "$TANK" --frames 4 -o tank.$kind 2>>messages
    done
    [[ ! -s messages ]]
    [[ $(head -c 4 tank.png) == ?PNG && $(head -c 4 tank.pdf) == %PDF && $(head -c 6 tank.gif) == GIF89a ]]
    # Each of a GIF's images has a graphic control extension.
    [[ $(od -An -v -tx1 tank.gif | tr -d '\n' | grep -o '00 21 f9 04' | wc -l) == 4 ]]
    run -2 post plot "$TANK" -o tank.jpg
    [[ ! -e tank.jpg ]]
}

@test "a contour lies where the exact field has its value, in 2D and in a slice of 3D" {
    for flo in "$CHANNEL" "$SLAB"; do
        post plot "$flo" --field p --range 0,4 --format gp >field.gp
        # The pressure is 4 - x, so each band ends at x = 4 less the band's lowest value, which is
        # lowered by 2e-5 against rounding.
        awk -F, '/^\$c[0-9]+ <</ { block = $0; sub(/ .*/, "", block) }
            /^[-0-9]/ && $1 > most[block] { most[block] = $1 }
            /palette cb/ { n = split($0, word, /[ ,]+/); for (i = 1; i <= n; i++) if (word[i] == "cb") middle[++bands] = word[i + 1] }
            END { for (b = 1; b <= bands; b++) print most["$c" b] + middle[b] - 2 / bands }' field.gp >ends.txt
        (($(wc -l <ends.txt) > 5))
        while read -r end; do near "$end" 4 1e-4; done <ends.txt
    done
}

@test "plot draws every field and layer, with an axis and in 3D too" {
    for field in speed u v p dynamic vorticity stream none; do
        post plot "$TANK" --field $field --mesh --arrows --streamlines --paths 2>warnings | labels >/dev/null
        [[ ! -s warnings ]]
    done
    post plot "$TANK" --surface --frames 3 | labels | grep -x 'surface height'
    post plot "$PIPE" | labels | grep -x speed
    post plot "$SLAB" --slice x=1 --field u | labels | grep -x 'x = 1'
    run -2 post plot "$SLAB" --slice x=9
    run -2 post plot "$SLAB" --streamlines
    run -2 post plot "$TANK" --zoom 5,6,0,1
}

@test "a body that the window cuts is filled up to the window's edge" {
    post plot "$TANK" --time 0 --zoom 0,1,-1,0.05 --mesh --format gp >cut.gp
    block=$(grep -o '[$]c[0-9]* [^$]*rgb BODY' cut.gp | cut -d ' ' -f 1)
    # A quarter of the disc.
    near "$(awk -F, -v block="$block" '/^END/ { on = 0 }
        on && n++ { area += x * ($2 - 0.05) - $1 * (y - 0.05) } on { x = $1; y = $2 }
        index($0, block " <<") == 1 { on = 1 } END { print area / 2 }' cut.gp)" 0.01767 1e-4
}

@test "a picture from a pipe is the one from the file" {
    post plot "$TANK" --frames 4 --format gp >file.gp
    tank_run | post plot --frames 4 --format gp | cmp - file.gp
}

@test "a name or a title stays text in a picture" {
    tank_named "$NASTY" >named.flo
    post plot named.flo --title "$NASTY" --series "$NASTY.y,$NASTY.x" --series "$NASTY.v" | labels >labels.txt
    for label in "$NASTY" "$NASTY.y" "$NASTY.v"; do
        grep -qxF "$label" labels.txt
    done
    [[ ! -e ran ]]
}

@test "export gives ParaView second-order cells in its own node order" {
    post export "$CHANNEL" -o "a&b <c>.pvd"
    post export "$SLAB" --ascii -o slab.pvd
    /usr/bin/python3 "$ROOT/tests/post/vtk.py" "a&b <c>.pvd" >channel.csv
    /usr/bin/python3 "$ROOT/tests/post/vtk.py" slab.pvd >slab.csv
    near "$(column volume <channel.csv)" 4 1e-12
    near "$(column u <channel.csv)" 1 1e-7
    near "$(column volume <slab.csv)" 8 1e-12
    post export "$TANK" --every 4 -o tank.pvd
    [[ $(grep -c '<DataSet' tank.pvd) == 4 && -s tank-vtu/000003.vtu ]]
}

@test "export gives Gmsh the moved mesh and its fields" {
    post export "$TANK" -o tank.msh
    near "$(post quality tank.msh | column volume)" "$(post quality "$TANK" | column volume)" 1e-12
    printf 'Merge "tank.msh";\nPrintf("%%g %%.12g", PostProcessing.NbViews, View[1].Max) > "views.txt";\n' >read.geo
    gmsh read.geo -parse_and_exit -v 1
    read -r views deepest <views.txt
    [[ $views == 4 ]]
    near "$deepest" "$(post probe "$TANK" --line -0.5,-0.5:0.5,-0.5 | column p | sort -g | tail -n 1)" 0.01
}

@test "a report names no other file, and holds the case as text" {
    tank_named "$NASTY</script>" | post report --title "$NASTY" >page.html
    run -1 grep -E '<img|https?:|src="' page.html
    [[ $(grep -c '</script>' page.html) == 2 ]]
    grep -qF 'shape = circle(0.15)' page.html
}
