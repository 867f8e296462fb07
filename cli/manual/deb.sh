#!/bin/sh
# Usage: deb.sh STAGE VERSION FOLDER
# Packs a tree that `make install PREFIX=/usr` filled, and writes the package into FOLDER.
set -eu
stage=$(realpath "$1")
version=$2
folder=$3
maintainer="${DEBFULLNAME:-The hlpsl developers} <${DEBEMAIL:-root@localhost}>"
doc=$stage/usr/share/doc/hlpsl
man=$stage/usr/share/man/man1
umask 022

strip --remove-section=.comment --remove-section=.note "$stage/usr/bin/hlpsl"
gzip -9n "$man/hlpsl.1"
rm "$man/hlpsl2if.1"
ln -s hlpsl.1.gz "$man/hlpsl2if.1.gz"

# CaDiCaL is linked in, so its notice goes along.
mkdir -p "$doc" "$stage/DEBIAN"
{
  cat LICENSE
  printf '\nThe program contains CaDiCaL, under these terms.\n\n'
  cat /usr/share/doc/libcadical-dev/copyright 2>/dev/null || echo 'MIT License, Armin Biere.'
} >"$doc/copyright"
printf 'hlpsl (%s) unstable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' \
  "$version" "$version" "$maintainer" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" |
  gzip -9n >"$doc/changelog.gz"

# dpkg-shlibdeps runs only in a source package.
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
mkdir "$scratch/debian"
touch "$scratch/debian/control"
depends=$(cd "$scratch" && dpkg-shlibdeps -O "$stage/usr/bin/hlpsl")

cat >"$stage/DEBIAN/control" <<END
Package: hlpsl
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk "$stage/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: science
Priority: optional
Description: security protocol checker
 Finds attacks on security protocols written in Alice&Bob HLPSL, CAS+, AnB,
 role-based HLPSL or IF, or shows that none exists within stated bounds.
END
(cd "$stage" && find usr -type f -exec md5sum {} + | sort -k2 >DEBIAN/md5sums)
chmod -R u=rwX,go=rX "$stage"
dpkg-deb --root-owner-group --build "$stage" "$folder"
