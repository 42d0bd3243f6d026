#!/usr/bin/env bash
# deb.sh FOLDER VERSION MAINTAINER NEEDED SUGGESTED: makes a Debian package of the tree FOLDER/debian/flotsam, and puts
# it beside FOLDER. NEEDED lists the packages that the tools and pipelines call. dpkg-shlibdeps finds the libraries.
set -euo pipefail
umask 022

cd "$1"
tree=debian/flotsam
strip --strip-unneeded "$tree"/usr/bin/*
strip --strip-debug "$tree"/usr/lib/*.a
gzip -9n "$tree"/usr/share/man/man?/*
doc=$tree/usr/share/doc/flotsam
rm "$doc"/papers/COPYING
{ cat "$doc"/papers/manual/licence.md && echo && echo 'On Debian the text is /usr/share/common-licenses/GPL-3.'; } \
    >"$doc"/copyright

mkdir "$tree"/DEBIAN
printf 'Source: flotsam\n\nPackage: flotsam\nArchitecture: any\n' >debian/control
libraries=$(dpkg-shlibdeps -O "$tree"/usr/bin/* | sed 's/^shlibs:Depends=//')

cat >"$tree"/DEBIAN/control <<END
Package: flotsam
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: $3
Installed-Size: $(du -sk "$tree" | cut -f 1)
Depends: $libraries, ${4// /, }
Suggests: ${5// /, }
Section: science
Priority: optional
Description: rigid bodies in a viscous fluid with a free surface
 Small finite element tools, joined by pipes, that take a short case file
 to a run, its tables and its pictures.
END

# Python leaves compiled files beside the example stages, and dpkg does not know of them.
printf '#!/bin/sh\nrm -rf /usr/share/flotsam/pipelines/stages/__pycache__\n' >"$tree"/DEBIAN/prerm
chmod 755 "$tree"/DEBIAN/prerm
dpkg-deb --root-owner-group --build "$tree" ..
