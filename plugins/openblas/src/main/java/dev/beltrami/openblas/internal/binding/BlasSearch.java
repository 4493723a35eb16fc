package dev.beltrami.openblas.internal.binding;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.beltrami.BeltramiException;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Finds an installed OpenBLAS, and loads it only after it has passed a {@link BlasTrial}. */
public final class BlasSearch {
  private static final int PATIENCE_SECONDS = 60;

  private BlasSearch() {}

  /** The first usable library in this system's usual places. */
  public static Blas find() {
    if (Platform.isMac()) {
      return find(
          Stream.of("/opt/homebrew/opt/openblas", "/usr/local/opt/openblas", "/opt/local")
              .map(prefix -> prefix + "/lib/libopenblas.dylib")
              .filter(file -> Files.exists(Path.of(file)))
              .toList());
    }
    // Red Hat gives the second name to its serial build, and the first to the one with threads.
    return find(Platform.isLinux() ? List.of("libopenblasp.so.0", "libopenblas.so.0") : List.of());
  }

  /** The first usable library among these paths, or names for the system's loader. */
  public static Blas find(List<String> files) {
    List<String> faults = new ArrayList<>();
    for (String file : files) {
      Optional<String> fault = fault(file);
      if (fault.isEmpty()) {
        return new InstalledBlas(file);
      } else if (!fault.get().equals(BlasTrial.ABSENT)) {
        faults.add(file + " cannot be used: " + fault.get() + ".");
      }
    }
    throw new BeltramiException(
        (faults.isEmpty() ? "No installed OpenBLAS was found." : String.join(" ", faults))
            + " Install libopenblas0-pthread on Debian or Ubuntu, openblas-threads on Red Hat,"
            + " or Homebrew's openblas on macOS.");
  }

  private static Optional<String> fault(String file) {
    try {
      Process trial =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  // Less stack than our threads have, since some builds overflow it.
                  "-Xss768k",
                  // A crash leaves no files behind.
                  "-XX:+SuppressFatalErrorMessage",
                  "-XX:-CreateCoredumpOnCrash",
                  "-cp",
                  jar(BlasTrial.class) + File.pathSeparator + jar(Native.class),
                  BlasTrial.class.getName(),
                  file)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        return verdict(trial);
      } finally {
        trial.destroyForcibly();
      }
    } catch (IOException | URISyntaxException failure) {
      return Optional.of("its trial could not start (" + failure.getMessage() + ")");
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      return Optional.of("its trial was interrupted");
    }
  }

  private static Optional<String> verdict(Process trial) throws IOException, InterruptedException {
    if (!trial.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      return Optional.of("its trial did not end in " + PATIENCE_SECONDS + " s");
    } else if (trial.exitValue() == 0) {
      return Optional.empty();
    }
    return new String(trial.getInputStream().readAllBytes(), Charset.defaultCharset())
        .lines()
        .filter(line -> line.startsWith(BlasTrial.REFUSED))
        .map(line -> line.substring(BlasTrial.REFUSED.length()))
        .findFirst()
        .or(() -> Optional.of("it crashed in a trial, with status " + trial.exitValue()));
  }

  private static Path jar(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
