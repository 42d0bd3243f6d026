#!/usr/bin/env bash
# packages.sh yes|no PACKAGE...: names the packages that this machine lacks, and with "yes" installs them.
set -euo pipefail

install=$1
shift

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "flotsam needs what Debian and Ubuntu call: $*" >&2
    echo "If the next step fails, install this system's equivalents." >&2
    exit 0
fi

# A package also counts as present if an installed one provides it, as gnuplot-qt provides gnuplot-nox.
# shellcheck disable=SC2016  # the ${...} are dpkg-query's
present=" $(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' |
    sed -n 's/^installed //p' | tr ',\n' '  ') "
missing=()
for package; do
    [[ $present == *" $package "* ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

if [[ $install != yes ]]; then
    echo "Missing, and not installed because INSTALL_PACKAGES=$install: ${missing[*]}" >&2
    exit 0
fi

# flock keeps the jobs of `make -j` from running apt at once.
apt=(flock "$0" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
((EUID == 0)) || apt=(sudo "${apt[@]}")
echo "Installing ${missing[*]} (make INSTALL_PACKAGES=no does without)" >&2
"${apt[@]}" update >&2 || echo "apt-get update failed; trying the lists that are here" >&2
if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2; then
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
fi
