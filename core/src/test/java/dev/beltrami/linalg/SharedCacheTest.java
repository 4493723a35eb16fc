package dev.beltrami.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.AtomicFiles;
import dev.beltrami.Notices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One cache, and several processes. */
@Timeout(120)
class SharedCacheTest {
  private static final EigenProblem PROBLEM = Diagonal.problem(Diagonal.SIZE);

  @TempDir Path folder;

  /**
   * Says that it is ready, waits for a line, and then fills the cache or hangs while writing it.
   */
  static final class Other {
    private Other() {}

    public static void main(String[] arguments) throws IOException {
      Path place = Path.of(arguments[1]);
      if (arguments[0].equals("hang")) {
        AtomicFiles.write(
            place,
            out -> {
              out.write(new byte[1000]);
              out.flush();
              pause();
            });
        return;
      }
      pause();
      List<String> notices =
          Notices.collect(
              () -> {
                for (int entry = 0; entry < 100; entry++) {
                  new SpectrumCache(place)
                      .solve(Diagonal.problem(Diagonal.SIZE + entry), new Diagonal());
                }
              });
      System.out.println(notices);
    }

    private static void pause() throws IOException {
      System.out.println("ready");
      if (System.in.read() < 0) {
        throw new IOException("The test has ended");
      }
    }
  }

  private static Process start(String task, Path place) throws IOException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Other.class.getName(),
                task,
                place.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(process.inputReader().readLine()).isEqualTo("ready");
    return process;
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  @Test
  void twoProcessesFillOneCache() throws Exception {
    List<Process> both = List.of(start("fill", folder), start("fill", folder));
    for (Process process : both) {
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
    }
    for (Process process : both) {
      assertThat(process.inputReader().readLine()).isEqualTo("[]");
      assertThat(process.waitFor()).isZero();
    }
    assertThat(files()).hasSize(100);
    Diagonal solver = new Diagonal();
    IntStream.range(0, 100)
        .forEach(
            entry ->
                new SpectrumCache(folder).solve(Diagonal.problem(Diagonal.SIZE + entry), solver));
    assertThat(solver.calls).isZero();
  }

  @Test
  void aKillDuringAWriteLeavesNoEntryAndItsScrapIsRemovedLater() throws Exception {
    SpectrumCache cache = new SpectrumCache(folder);
    Diagonal solver = new Diagonal();
    cache.solve(PROBLEM, solver);
    Path entry = files().get(0);
    Files.delete(entry);
    start("hang", entry).destroyForcibly().waitFor();
    Path scrap = files().get(0);
    assertThat(scrap).hasSize(1000).isNotEqualTo(entry);
    Files.setLastModifiedTime(scrap, FileTime.from(Instant.now().minus(Duration.ofDays(2))));
    assertThat(
            Notices.collect(
                () ->
                    assertArrayEquals(
                        new double[] {0, 1, 2}, cache.solve(PROBLEM, solver).values())))
        .isEmpty();
    assertThat(solver.calls).isEqualTo(2);
    assertThat(files()).containsExactly(entry);
  }

  /**
   * Permissions do not bind the superuser, so the test runs the second half only where they bite.
   */
  @Test
  void aReadOnlyCacheIsStillRead() throws IOException {
    SpectrumCache cache = new SpectrumCache(folder);
    Diagonal solver = new Diagonal();
    cache.solve(PROBLEM, solver);
    FileTime written = Files.getLastModifiedTime(files().get(0));
    assertThat(files().get(0).toFile().setReadOnly() && folder.toFile().setReadOnly()).isTrue();
    try {
      assertThat(Notices.collect(() -> cache.solve(PROBLEM, solver))).isEmpty();
      assertThat(solver.calls).isOne();
      assertThat(Files.getLastModifiedTime(files().get(0))).isEqualTo(written);
      if (!Files.isWritable(folder)) {
        assertThat(Notices.collect(() -> cache.solve(Diagonal.problem(1000), solver)))
            .singleElement()
            .asString()
            .contains("cannot be cached");
      }
    } finally {
      assertThat(folder.toFile().setWritable(true)).isTrue();
    }
  }
}
