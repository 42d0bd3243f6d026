#!/usr/bin/env bats
# post report's page, in Chromium. The tests themselves are in tests/post/browser.py.
# bats file_tags=slow
load helpers

@test "a report shows what the run holds, to a mouse, the keys and a finger" {
    couple "$CASES/tank.ini" --set lift=0.05 --set mesh.size=0.12 --set disc.cells=16 --set time.step=0.02 \
        --set time.end=0.2 --set output.every=4 -o tank.flo
    slosh=(couple "$CASES/slosh.ini" --set n=4 --set mesh.map= --set time.step=0.01 --set time.end=0.1)
    "${slosh[@]}" --set mesh.box=0,1,-23,0 --set fluid.viscosity=0.01 -o tall.flo
    "${slosh[@]}" --set mesh.box=0,1,-0.013,0 -o flat.flo
    run ! "${slosh[@]}" --set 'fluid.gravity=0, t < 0.0201 ? -9.81 : sqrt(-1)' -o failed.flo
    gzip -dc "$ROOT/tests/release/runs/solid.flo.gz" >solid.flo
    for name in tall flat failed solid; do post report $name.flo -o $name.html; done
    post report tank.flo --title '<img src=x>' -o tank.html
    post series tank.flo >tank.csv
    post series tall.flo >tall.csv
    post surface flat.flo >flat.csv
    in_browser Report
}
