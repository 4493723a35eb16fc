# Shared by the scripts beside it, which set $home first. Finds Java, builds the project if its
# sources have changed, and defines beltrami_java.

fail() {
  echo "beltrami: $*" >&2
  exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" > /dev/null || fail "cannot find $java. Install a JDK from 17 to 25, or set JAVA_HOME."

build=$home/kernel/target/quick

# By content, so that a deleted file or a checkout of older sources counts as a change.
fingerprint() {
  (cd "$home" && find pom.xml .mvn core plugins kernel \( -name target -o -path '*/src/test' \) -prune \
    -o -type f -exec cksum {} + | sort | cksum)
}

is_built() {
  [ -f "$build/fingerprint" ] && [ "$(cat "$build/fingerprint")" = "$sources" ]
}

sources=$(fingerprint)
if ! is_built; then
  command -v mvn > /dev/null || fail "the first run builds the project with Maven, and mvn is not on the PATH."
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
  is_built || fail "the build failed. It needs a JDK from 17 to 25 and Maven 3.6.3 or newer."
fi

# Java reads file names in the locale's encoding, which in the C locale is ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) LC_ALL=C.UTF-8 && export LC_ALL ;;
esac

# Replaces this shell. The user's options come last, so that they win, and are split into words.
beltrami_java() {
  set -f
  if [ -t 2 ]; then terminal=true; else terminal=false; fi
  # shellcheck disable=SC2086
  exec "$java" -XX:MaxRAMPercentage=60 -Dfile.encoding=UTF-8 --enable-native-access=ALL-UNNAMED \
    "-Dbeltrami.home=$home" "-Dbeltrami.terminal=$terminal" \
    ${BELTRAMI_JAVA_OPTS:-} -cp "$build/lib/*" "$@"
}
