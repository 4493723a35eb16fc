package dev.beltrami.linalg;

import dev.beltrami.AtomicFiles;
import dev.beltrami.Notices;
import dev.beltrami.Work;
import dev.beltrami.linalg.internal.eigen.SpectrumFile;
import dev.beltrami.linalg.internal.eigen.SpectrumScale;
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

  /**
   * A problem has two keys. The first covers its matrices as doubles, and serves only pairs that
   * double precision resolves: an entry with others was written without extended precision, and may
   * be wrong. The second covers the remainders of K too.
   */
  Eigenpairs solve(EigenProblem problem, Eigensolver solver) {
    if (problem.size() < SMALLEST_PROBLEM) {
      return solver.solve(problem);
    }
    byte[] key = key(problem, solver.name());
    return read(key, problem)
        .filter(stored -> SpectrumScale.isOrdinary(problem, stored.values, stored.vectors))
        .or(() -> read(extendedKey(key, problem), problem))
        .map(
            stored ->
                new Eigenpairs(
                    problem,
                    solver.name(),
                    stored.values,
                    stored.vectors,
                    stored.residuals,
                    new Eigenpairs.Count(stored.bound, stored.values.length)))
        .orElseGet(
            () -> {
              Eigenpairs pairs = solver.solve(problem);
              SpectrumFile.Contents found =
                  new SpectrumFile.Contents(
                      pairs.values(), pairs.residuals(), pairs.vectors(), pairs.count().bound());
              boolean ordinary = SpectrumScale.isOrdinary(problem, found.values, found.vectors);
              write(ordinary ? key : extendedKey(key, problem), found);
              return pairs;
            });
  }

  private Path file(byte[] key) {
    return folder.resolve(HexFormat.of().formatHex(key) + ".spectrum");
  }

  private Optional<SpectrumFile.Contents> read(byte[] key, EigenProblem problem) {
    Path file = file(key);
    if (Files.isRegularFile(file)) {
      try {
        return Optional.of(SpectrumFile.read(file, key, problem));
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
    return Optional.empty();
  }

  private void write(byte[] key, SpectrumFile.Contents pairs) {
    try {
      AtomicFiles.write(file(key), out -> SpectrumFile.write(out, key, pairs));
      removeAbandonedWrites();
    } catch (IOException exception) {
      Notices.post(
          "The spectrum cannot be cached in "
              + folder
              + " ("
              + exception
              + "). Set BELTRAMI_CACHE to a folder that can be written.");
    }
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

  /** Equal for problems with the same matrices, count and tolerance, and for no others. */
  static String fingerprint(EigenProblem problem) {
    return HexFormat.of().formatHex(extendedKey(key(problem, ""), problem));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException exception) {
      throw new AssertionError("Every Java platform has SHA-256", exception);
    }
  }

  private static byte[] extendedKey(byte[] key, EigenProblem problem) {
    MessageDigest digest = sha256();
    digest.update(key);
    SymmetricSparse stiffness = problem.stiffness();
    for (int row = 0; row < stiffness.size(); row++) {
      ByteBuffer bytes = ByteBuffer.allocate(8 * (stiffness.start(row + 1) - stiffness.start(row)));
      for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
        bytes.putDouble(stiffness.remainder(entry));
      }
      digest.update(bytes.flip());
    }
    return digest.digest(ByteBuffer.allocate(4).putInt(problem.nullity()).array());
  }

  private static byte[] key(EigenProblem problem, String solver) {
    MessageDigest digest = sha256();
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
