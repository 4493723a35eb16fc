package dev.beltrami.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.Notices;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectrumCacheTest {
  @TempDir Path folder;

  private final Diagonal solver = new Diagonal();
  private final EigenProblem problem = Diagonal.problem(500);

  private Path entry() {
    assertThat(folder.toFile().list()).hasSize(1);
    return folder.toFile().listFiles()[0].toPath();
  }

  @Test
  void entriesAreFoundByContent() {
    Eigenpairs fresh = new SpectrumCache(folder).solve(problem, solver);
    Eigenpairs cached = new SpectrumCache(folder).solve(Diagonal.problem(500), solver);
    assertThat(solver.calls).isEqualTo(1);
    assertThat(cached).usingRecursiveComparison().isEqualTo(fresh);
    new SpectrumCache(folder).solve(Diagonal.problem(Math.nextUp(500.0)), solver);
    assertThat(solver.calls).isEqualTo(2);
  }

  @Test
  void everyKindOfDamageIsNoticedAndMended() throws IOException {
    SpectrumCache cache = new SpectrumCache(folder);
    cache.solve(problem, solver);
    byte[] good = Files.readAllBytes(entry());
    List<byte[]> damaged = new ArrayList<>();
    IntStream.of(0, 5, 50, 56, good.length / 2, good.length - 1, good.length + 1)
        .forEach(length -> damaged.add(Arrays.copyOf(good, length)));
    IntStream.concat(IntStream.range(0, 110), IntStream.of(good.length / 2, good.length - 1))
        .forEach(
            index -> {
              byte[] flipped = good.clone();
              flipped[index] ^= 0x40;
              damaged.add(flipped);
            });
    List<String> notices = new ArrayList<>();
    try (var unused = Notices.listen(notices::add)) {
      for (byte[] bytes : damaged) {
        Files.write(entry(), bytes);
        assertThat(cache.solve(problem, solver).values()).containsExactly(0, 1, 2);
        assertThat(entry()).hasBinaryContent(good);
      }
    }
    assertThat(solver.calls).isEqualTo(1 + damaged.size());
    assertThat(notices).hasSameSizeAs(damaged).allMatch(notice -> notice.contains("damaged"));
  }

  /** Entries that users have must stay readable, so the layout and the key are pinned. */
  @Test
  void versionOneHasItsDocumentedLayout() throws IOException {
    new SpectrumCache(folder).solve(problem, solver);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(entry())).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(entry())
        .hasFileName("ea796f7405a87ec9b42213b38a55501e2de3d4a90984ab18e13d567b2d98a71e.spectrum");
    assertThat(new String(Files.readAllBytes(entry()), 0, 8, StandardCharsets.US_ASCII))
        .isEqualTo("BELTSPEC");
    assertThat(
            List.of(
                bytes.getInt(8),
                bytes.getInt(44),
                bytes.getDouble(48),
                bytes.getDouble(72),
                bytes.getDouble(104)))
        .isEqualTo(List.of(1, 3, 2.5, 2.0, 1.0));
    assertThat(bytes.limit()).isEqualTo(56 + 8 * 3 * (Diagonal.SIZE + 2) + 4);
  }

  /** A path whose first edge has this weight, as edges or as the same entries in doubles alone. */
  private static EigenProblem path(double weight, boolean extended) {
    SymmetricSparse.Builder stiffness = SymmetricSparse.builder(Diagonal.SIZE);
    for (int row = 1; row < Diagonal.SIZE; row++) {
      double own = row == 1 ? weight : 0.7;
      if (extended) {
        stiffness.addEdge(row - 1, row, own);
      } else {
        stiffness.add(row - 1, row - 1, own);
        stiffness.add(row, row, own);
        stiffness.add(row - 1, row, -own);
      }
    }
    return EigenProblem.of(stiffness.build(), Diagonal.problem(1).mass(), 2);
  }

  /** Gives a constant and a wave, with this second eigenvalue and with no check. */
  private static Eigensolver claiming(double value) {
    return new Eigensolver() {
      @Override
      public String name() {
        return "claiming";
      }

      @Override
      public Eigenpairs solve(EigenProblem problem) {
        DMatrixRMaj vectors = new DMatrixRMaj(Diagonal.SIZE, 2);
        for (int row = 0; row < Diagonal.SIZE; row++) {
          vectors.set(row, 0, Math.sqrt(1.0 / Diagonal.SIZE));
          vectors.set(
              row,
              1,
              Math.sqrt(2.0 / Diagonal.SIZE) * Math.cos(Math.PI * (row + 0.5) / Diagonal.SIZE));
        }
        return new Eigenpairs(
            problem,
            name(),
            new double[] {0, value},
            vectors,
            new double[2],
            new Eigenpairs.Count(1, 2));
      }
    };
  }

  /**
   * The first solve of each pair leaves the entry that a release without extended precision did.
   */
  @ParameterizedTest
  @CsvSource({"1, 7e-5, 7e-5", "1e13, 7e-5, 8e-5", "1, 0, 8e-5"})
  void anOldEntryIsServedOnlyIfDoublesCouldResolveIt(double weight, double old, double served) {
    SpectrumCache cache = new SpectrumCache(folder);
    cache.solve(path(weight, false), claiming(old));
    assertThat(cache.solve(path(weight, true), claiming(8e-5)).values()).containsExactly(0, served);
    assertThat(cache.solve(path(weight, true), claiming(9e-5)).values()).containsExactly(0, served);
  }

  @Test
  void aCacheThatCannotBeWrittenCostsOnlyANotice() throws IOException {
    List<String> notices = new ArrayList<>();
    try (var unused = Notices.listen(notices::add)) {
      assertThat(
              new SpectrumCache(Files.createFile(folder.resolve("file")))
                  .solve(problem, solver)
                  .size())
          .isEqualTo(3);
    }
    assertThat(notices).singleElement().asString().contains("cannot be cached", "BELTRAMI_CACHE");
  }
}
