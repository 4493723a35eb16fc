# Shared by the scripts beside it, which set $home first. Finds Java, builds the project if its
# sources have changed, and defines beltrami_java.

fail() {
  echo "beltrami: $*" >&2
  exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" > /dev/null || fail "cannot find $java. Install a JDK from 17 to 25, or set JAVA_HOME."

# Java, and so Maven too, reads file names in the locale's encoding. That is ASCII in the C locale,
# and also where the chosen locale is not installed, which "locale" complains of.
case $(locale charmap 2>&1) in
  '' | *ANSI_X3.4* | *ASCII* | *locale:*) LC_ALL=C.UTF-8 && export LC_ALL ;;
esac

if [ -f "$home/scripts/build.sh" ]; then
  . "$home/scripts/build.sh"
else
  # An unpacked archive, which is built already.
  build=$home
fi

# Our heaps are a few large arrays. The serial collector frees them promptly, where the default one
# lets the process grow to twice the size. Two collectors are an error, so the user's choice wins.
case " ${BELTRAMI_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} " in
  *-XX:+Use*GC\ *) collector= ;;
  *) collector='-XX:+UseSerialGC -XX:NewRatio=8 -XX:MinHeapFreeRatio=15' ;;
esac

# Touching fresh memory in small pages is a large share of a first call.
case $(cat /sys/kernel/mm/transparent_hugepage/enabled 2> /dev/null) in
  *'[madvise]'*) pages=-XX:+UseTransparentHugePages ;;
  *) pages= ;;
esac

# After a call, OpenBLAS's idle threads spin for 2^26 cycles, on the cores that our own threads need.
export OPENBLAS_THREAD_TIMEOUT="${OPENBLAS_THREAD_TIMEOUT:-18}"

# Replaces this shell. The user's options come last, so that they win, and are split into words.
# Without the last property, Java 24 and later warn of a call that Tablesaw's ClassGraph makes.
beltrami_java() {
  set -f
  if [ -t 2 ]; then terminal=true; else terminal=false; fi
  # shellcheck disable=SC2086
  exec "$java" -XX:MaxRAMPercentage=60 -Dfile.encoding=UTF-8 --enable-native-access=ALL-UNNAMED \
    "-Dbeltrami.home=$home" "-Dbeltrami.terminal=$terminal" -Dsun.misc.unsafe.memory.access=allow \
    $collector $pages ${BELTRAMI_JAVA_OPTS:-} -cp "$build/lib/*" "$@"
}
