#!/usr/bin/env bash
# Validates the growing wave on a falling film, as an eigenvalue and in time.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5

about() {
    cat <<'END'
## The instability of a falling film

Level 1 is `film.ini` as written. Two more films have other wavenumbers, slopes and tensions. The references are computed
from the Orr-Sommerfeld equation, by Chebyshev collocation. Then a small part of the first film's mode is added to its
steady state, and is stepped in time for two periods. Its growth is compared with the eigenvalue's.
END
}

run() {
    local cells period
    cells=mesh.cells=$(pick 11,4 16,6 24,9)
    solve film data/cases/film.ini "$cells" --eigen=1 --near=0.8
    solve steep data/cases/film.ini "$cells" k=0.4 fluid.gravity=1,-0.5 top.tension=3 --eigen=1 --near=1.2
    solve gentle data/cases/film.ini "$cells" k=0.15 fluid.gravity=0.6,-1 top.tension=0 --eigen=1 --near=0.35
    check 'The growing wave' "$(eigenvalue_error film 0.112336 0.812265)" error
    check 'A steeper film' "$(eigenvalue_error steep 0.140443 1.206326)" error
    check 'A gentler film, with no tension' "$(eigenvalue_error gentle 0.0233472 0.338379)" error

    period=$(post eigen film.flo | over max '2 * pi / c("omega")')
    post eigen film.flo --mode 1 --add 1e-3 -o disturbed.flo
    solve stepped data/cases/film.ini "$cells" --from=disturbed.flo "time.step=$period/$(pick 150 225 340)" \
        "time.end=2*$period" 'gauge near.at=0' 'gauge far.at=pi/2/k'
    derive 't=c("t")' 'amplitude=sqrt((c("near.h") - 1)^2 + (c("far.h") - 1)^2)' <stepped.csv >amplitude.csv
    check 'Growth in time' "$(derive 'rate=log(c("amplitude") / first("amplitude")) / (c("t") + (NR == 2))' <amplitude.csv |
        final rate)" "$(post eigen film.flo | final growth)"
}

draw() {
    chart_errors 'The growing wave' 'A steeper film' 'A gentler film, with no tension'
    post plot 1/film.flo --width 560 -o mode.png
}

main "$@"
