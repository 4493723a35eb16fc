package dev.beltrami.openblas.internal.binding;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The library of Debian's package libopenblas0-pthread, which has no LAPACKE. */
public final class DebianOpenBlas {
  private DebianOpenBlas() {}

  /** Its path, since its name alone would find the bundled library once that is loaded. */
  public static Optional<Path> file() {
    Optional<Path> file =
        Stream.of("x86_64", "aarch64")
            .map(cpu -> Path.of("/usr/lib/" + cpu + "-linux-gnu/openblas-pthread/libopenblas.so.0"))
            .filter(Files::exists)
            .findFirst();
    if (file.isEmpty() && System.getenv("CI") != null) {
      throw new AssertionError("Install libopenblas0-pthread.");
    }
    return file;
  }
}
