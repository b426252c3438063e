#!/bin/sh
# Runs the installed Maven if it is 3.8 or later, and otherwise the release pinned in .mvn/.
set -eu
root=$(CDPATH= cd "$(dirname "$0")" && pwd)

# Maven's own library names its version, which saves starting a JVM to ask.
installed_version() {
  path=$(command -v mvn) || return 0
  home=$(dirname "$(readlink -f "$path" 2>/dev/null || echo "$path")")/..
  ls "$home/lib" 2>/dev/null | sed -n 's/^maven-core-\([0-9]*\.[0-9]*\)\..*/\1/p' | grep . ||
    mvn -B -v 2>/dev/null | sed -n 's/.*Apache Maven \([0-9]*\.[0-9]*\).*/\1/p'
}
case $(installed_version) in
  3.[89] | 3.[1-9][0-9] | [4-9].*) exec mvn "$@" ;;
esac

pinned() { sed -n "s/^$1=//p" "$root/.mvn/maven.properties" | tr -d '\r'; }
name=apache-maven-$(pinned version)
cache=${MAVEN_USER_HOME:-$HOME/.m2}/switchback
if [ ! -x "$cache/$name/bin/mvn" ]; then
  url=$(pinned archive)/$(pinned version)/binaries/$name-bin.tar.gz
  echo "No Maven 3.8 or later is installed. Fetching $url" >&2
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/fetch.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  if command -v curl >/dev/null; then
    curl -fsSL -o "$work/maven.tar.gz" "$url"
  else
    wget -q -O "$work/maven.tar.gz" "$url"
  fi
  sum=$( (sha512sum "$work/maven.tar.gz" 2>/dev/null || shasum -a 512 "$work/maven.tar.gz") | cut -d' ' -f1)
  if [ "$sum" != "$(pinned sha512)" ]; then
    echo "The download's SHA-512 differs from the one in .mvn/maven.properties, so it was not used." >&2
    exit 1
  fi
  tar -xzf "$work/maven.tar.gz" -C "$work"
  mv "$work/$name" "$cache/"
  rm -rf "$work"
fi
exec "$cache/$name/bin/mvn" "$@"
