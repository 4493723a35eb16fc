package dev.beltrami.linalg;

import dev.beltrami.AtomicFiles;
import dev.beltrami.Notices;
import dev.beltrami.Work;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Eigenpairs on disk, in files named by a hash of the problem's content and the solver's name. */
final class SpectrumCache {
  /** Smaller results are recomputed faster than they would fill the folder. */
  private static final int SMALLEST_PROBLEM = 200;

  private final Path folder;

  SpectrumCache(Path folder) {
    this.folder = folder;
  }

  /** In {@code BELTRAMI_CACHE}, or else where the platform keeps caches. */
  static SpectrumCache standard() {
    Path home = Path.of(System.getProperty("user.home"));
    boolean mac = System.getProperty("os.name", "").startsWith("Mac");
    Path platform =
        variable("XDG_CACHE_HOME")
            .or(() -> variable("LOCALAPPDATA"))
            .orElse(home.resolve(mac ? "Library/Caches" : ".cache"));
    return new SpectrumCache(
        variable("BELTRAMI_CACHE").orElse(platform.resolve("beltrami")).resolve("spectra"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank()).map(Path::of);
  }

  Eigenpairs solve(EigenProblem problem, Eigensolver solver) {
    if (problem.size() < SMALLEST_PROBLEM) {
      return solver.solve(problem);
    }
    byte[] key = key(problem, solver.name());
    Path file = folder.resolve(HexFormat.of().formatHex(key) + ".spectrum");
    if (Files.isRegularFile(file)) {
      try {
        return SpectrumFile.read(file, key, problem, solver.name());
      } catch (IOException exception) {
        Work.checkInterrupt();
        Notices.post(
            "The cached spectrum "
                + file
                + " is damaged or unreadable ("
                + exception.getMessage()
                + "). Computing it again.");
      }
    }
    Eigenpairs pairs = solver.solve(problem);
    try {
      AtomicFiles.write(file, out -> SpectrumFile.write(out, key, pairs));
      removeAbandonedWrites();
    } catch (IOException exception) {
      Notices.post(
          "The spectrum cannot be cached in "
              + folder
              + " ("
              + exception
              + "). Set BELTRAMI_CACHE to a folder that can be written.");
    }
    return pairs;
  }

  /** A killed process leaves its temporary file. One that is a day old has no writer. */
  private void removeAbandonedWrites() throws IOException {
    long limit = Instant.now().minus(Duration.ofDays(1)).toEpochMilli();
    try (var files = Files.newDirectoryStream(folder, ".*.spectrum.*.tmp")) {
      for (Path file : files) {
        if (file.toFile().lastModified() < limit) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  private static byte[] key(EigenProblem problem, String solver) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException exception) {
      throw new AssertionError("Every Java platform has SHA-256", exception);
    }
    digest.update(
        ByteBuffer.allocate(20)
            .putInt(SpectrumFile.VERSION)
            .putInt(problem.size())
            .putInt(problem.count())
            .putDouble(problem.tolerance())
            .flip());
    for (SymmetricSparse matrix : List.of(problem.stiffness(), problem.mass())) {
      for (int row = 0; row < matrix.size(); row++) {
        int entries = matrix.start(row + 1) - matrix.start(row);
        ByteBuffer bytes = ByteBuffer.allocate(4 + 12 * entries).putInt(entries);
        for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
          bytes.putInt(matrix.column(entry)).putDouble(matrix.value(entry));
        }
        digest.update(bytes.flip());
      }
    }
    return digest.digest(solver.getBytes(StandardCharsets.UTF_8));
  }
}
