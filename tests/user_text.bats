# Users' titles and names reach the tables and pictures as they were typed, whatever characters they hold.

load helpers

setup_file() {
    export NAMED=$BATS_FILE_TMPDIR/named.flo
    couple - -o "$NAMED" <<'END'
[mesh]
box = -1, 1, -0.6, 0
size = 0.3
[fluid]
density = 1000
viscosity = 1.5
gravity = 0, -9.81
[boundary top]
type = surface
[body "left,top"]
shape = circle(0.1)
centre = -0.4, -0.3
density = 500
cells = 12
[body "'a, b''"]
shape = circle(0.1)
centre = 0.4, -0.25
density = 500
cells = 12
[time]
step = 0.01
end = 0.02
END
}

# shows TEXT < SVG: one of the picture's labels is exactly that text.
shows() {
    /usr/bin/python3 -c '
import sys
from xml.etree import ElementTree
labels = ["".join(text.itertext()).strip().replace("\u2060", "")
          for text in ElementTree.parse(sys.stdin).iterfind(".//{*}text")]
sys.exit(None if sys.argv[1] in labels else f"{sys.argv[1]} is not among {labels}")' "$1"
}

@test "a title is drawn as it was typed" {
    # shellcheck disable=SC2016,SC1003  # none of this may be expanded
    for title in "f''(x)" "'tis" "'" '"1" @INK `2`3 # ; \' '\"; \101 \n 5%d $1'; do
        post plot "$NAMED" --series energy --title "$title" | shows "$title"
    done
}

@test "a name with a comma works in every option that takes names" {
    local name="'a, b''"
    [[ $(post series "$NAMED" --column "t,$name.x,left,top.y" | sed -n 2p) == 0,0.4,-0.3 ]]
    [[ $(post series "$NAMED" --column "\"$name.x\",t" | sed -n 2p) == 0.4,0 ]]
    near "$(post force "$NAMED" --on "$name" | final area)" 0.6283 1e-3
    post plot "$NAMED" --series "$name.y,left,top.y" | shows "$name.y"
    post plot "$NAMED" --series "$name.y" | shows "$name.y"
    [[ $(post diff "$NAMED" "$NAMED" --only "$name.y" | sed 1d) == "\"$name.y\",0,"* ]]
    [[ $(post converge "$NAMED" "$NAMED" "$NAMED" --column "$name.y" | sed -n 2p) == "\"$name.y\",0,-0.24"* ]]
    refuses 2 "no column 'z'" post series "$NAMED" --column "$name.y,z"
}

@test "a list whose parts are all names means those, unless it is quoted" {
    near "$(post force "$NAMED" --on left,top | final top.area)" 2 1e-3
    near "$(post force "$NAMED" --on '"left,top"' | final area)" 0.6283 1e-3
}

@test "the tools learn how their child processes ended, though started with SIGCHLD ignored" {
    env --ignore-signal=CHLD post plot "$NAMED" --series energy | shows energy
    small_tank
    refuses 1 'status 7' env --ignore-signal=CHLD couple tank.ini --loop 'exit 7'
}
