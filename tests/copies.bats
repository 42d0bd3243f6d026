#!/usr/bin/env bats
# [body] count, seed and within: copies of a body at random places.
load helpers

setup() {
    common_setup
    printf '%s\n' '[mesh]' 'box = 0, 5, 0, 4' 'size = 0.6' '[fluid]' 'density = 1' 'viscosity = 1' \
        'gravity = 0, -1' '[body grain]' 'shape = circle(0.5)' 'count = 3' 'density = 2' 'cells = 12' \
        '[time]' 'step = 0.05' 'end = 0.1' >grains.ini
}

# places SETTING...: a row for each copy, with its x, y and angle, from the case that a frame carries.
places() {
    couple grains.ini --predict "${@/#/--set=}" | grep -a '^places = ' | head -1 | cut -d= -f2 | tr -d , | xargs -n 3
}

@test "copies are numbered, and run the same through --loop, --resume and --mesh" {
    solve grains.ini
    post series run.flo | head -1 | grep -q 'grain1\.x.*grain2\.x.*grain3\.x'
    couple -q grains.ini --loop "$STAGES" | post diff run.flo - --tolerance 1e-6
    meshgen grains.ini | couple -q grains.ini --mesh - | post diff run.flo - --tolerance 1e-9
    couple -q grains.ini --set time.end=0.05 -o part.flo
    couple -q grains.ini --resume -o part.flo
    post diff run.flo part.flo --tolerance 1e-6
    refuses 2 'grain.seed' couple grains.ini --set grain.seed=1 --resume -o part.flo
}

@test "a seed gives its own places, and always the same" {
    [[ $(places grain.seed=1 | head -1) == '2.25422042608 1.10563311138 0' ]]
    [[ $(places grain.seed=2) != "$(places grain.seed=1)" ]]
}

@test "crowded discs are clear of each other, of the walls and of another body" {
    places grain.count=12 'rock.shape=circle(0.5)' rock.centre=2.5,2 rock.free=none >places.txt
    echo 2.5 2 0 >>places.txt
    awk '{ x[NR] = $1; y[NR] = $2; bad += $1 < 0.579 || $1 > 4.421 || $2 < 0.579 || $2 > 3.421
           for (k = 1; k < NR; k++) bad += ($1 - x[k])^2 + ($2 - y[k])^2 < 1.079^2 }
         END { exit bad || NR != 13 }' places.txt
}

@test "copies stay in their box, under the surface, and above a bed" {
    places grain.within=1,5,2,3 | awk '{ bad += $1 < 1.5 || $2 != 2.5 } END { exit bad || NR != 3 }'
    places 'fluid.fill=y < 1.5' | awk '{ bad += $2 > 1 } END { exit bad || NR != 3 }'
    places mesh.cells=6,4 'mesh.map=x, y + 0.5*x*(1 - y/4)' |
        awk '{ bad += $2 - 0.5*$1 < 0.5*sqrt(1.25) } END { exit bad || NR != 3 }'
}

@test "other shapes are turned at random, unless they have an angle" {
    places 'grain.shape=polygon(0,0, 1,0, 1,0.4, 0.4,0.4, 0.4,1, 0,1)' grain.count=7 |
        awk '{ turned += $3 != 0 } END { exit turned != 7 }'
    places 'grain.shape=ellipse(0.6, 0.3)' grain.angle=0.25 | awk '{ kept += $3 == 0.25 } END { exit kept != 3 }'
}

@test "copies that cannot be made are refused with the cure" {
    refuses 2 'lower count' couple grains.ini --set grain.count=22
    refuses 2 'lower count' couple grains.ini --set grain.count=4000
    refuses 2 'ask for fewer' couple grains.ini --set grain.count=1e6
    refuses 2 'enlarge that box' couple grains.ini --set grain.within=6,9,0,4
    refuses 2 'remove centre' couple grains.ini --set grain.centre=1,1
    refuses 2 'add count' couple grains.ini --set grain.count= --set grain.seed=1
    refuses 2 'rename one' couple grains.ini --set 'grain2.shape=circle(0.1)'
    refuses 2 'rings' couple grains.ini --set mesh.axis=y
    refuses 2 '3 copies need' couple grains.ini --set grain.places=1,1,0
    refuses 2 'in 2D takes 4' couple grains.ini --set grain.within=0,1,0,1,0,1
}
