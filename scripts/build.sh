# Read by environment.sh in a checkout. Builds the project in $build if its sources have changed.

build=$home/kernel/target/quick

# By content, so that a deleted file or a checkout of older sources counts as a change.
fingerprint() {
  (cd "$home" && find pom.xml .mvn core plugins library kernel \( -name target -o -path '*/src/test' \) -prune \
    -o -type f -exec cksum {} + | LC_ALL=C sort | cksum)
}

is_built() {
  [ -f "$build/fingerprint" ] && [ "$(cat "$build/fingerprint")" = "$sources" ]
}

sources=$(fingerprint)
if ! is_built; then
  command -v mvn > /dev/null || fail "the first run builds the project with Maven, and mvn is not on the PATH. Install Maven 3.6.3 or newer."
  # A link is made atomically. It names the process that is building, which others wait for.
  mkdir -p "$home/target"
  lock=$home/target/build.lock
  until ln -s "$$" "$lock" 2> /dev/null; do
    builder=$(readlink "$lock") || [ -w "$home/target" ] || fail "cannot write to $home/target."
    if kill -0 "$builder" 2> /dev/null; then sleep 1; else rm -f "$lock"; fi
  done
  if ! is_built; then
    echo "Building Beltrami. The first time, Maven downloads its libraries." >&2
    rm -rf "$build" "$home/core/target/quick" "$home"/plugins/*/target/quick
    if (cd "$home" && mvn --batch-mode --quiet -Dquick -Dmaven.test.skip=true package) \
      < /dev/null > "$home/target/build.log" 2>&1; then
      echo "$sources" > "$build/fingerprint"
    else
      cat "$home/target/build.log" >&2
    fi
  fi
  rm -f "$lock"
  is_built || fail "the build failed. Maven's messages are above, and in $home/target/build.log. Building needs a JDK from 17 to 25, Maven 3.6.3 or newer, and the first time a network."
fi
