#!/usr/bin/env bash
# case.sh gentle|violent|mud|grains SEED: prints the soak's random case of that kind and seed, which is the same on any machine.
set -euo pipefail
if ! [[ $# == 2 && $1 =~ ^(gentle|violent|mud|grains)$ && $2 =~ ^[0-9]{1,7}$ ]]; then
    echo "usage: $0 gentle|violent|mud|grains SEED, where SEED is a whole number of at most seven digits" >&2
    exit 2
fi
here=$(dirname "$0")
LC_ALL=C awk -v kind="$1" -v seed="$2" -f "$here/random.awk" -f "$here/shapes.awk" -f "$here/case.awk"
