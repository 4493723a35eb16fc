package dev.beltrami.openblas.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlasSearchTest {
  private static final String BUILD = "OpenBLAS 0.3.21 NO_LAPACKE DYNAMIC_ARCH Zen MAX_THREADS=64";

  @Test
  void survivesALibraryThatCrashesAndNamesEachFault(@TempDir Path folder) throws IOException {
    assumeTrue(DebianOpenBlas.file().isPresent(), "libopenblas0-pthread is not installed");
    // The system's loader reads past the end of this file, which is a bus error.
    Path cut =
        Files.write(
            folder.resolve("libcut.so"),
            Arrays.copyOf(Files.readAllBytes(DebianOpenBlas.file().orElseThrow()), 1 << 20));
    assertThatThrownBy(
            () -> BlasSearch.find(List.of("libabsent.so.0", cut.toString(), "libm.so.6")))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll(
            "libcut.so cannot be used: it crashed", "openblas_get_config", "libopenblas0-pthread")
        .hasMessageNotContaining("libabsent");
  }

  @Test
  void refusesBuildsThatCouldCrashOrGiveWrongNumbers() {
    new BlasBuild(BUILD, true).check(64);
    assertThat(new BlasBuild(BUILD, true).version()).isEqualTo("0.3.21");
    assertThatThrownBy(() -> new BlasBuild(BUILD, true).check(65)).hasMessageContaining("for 64");
    assertThatThrownBy(() -> new BlasBuild(BUILD, false).check(2)).hasMessageContaining("serial");
    assertThatThrownBy(() -> new BlasBuild(BUILD + " USE64BITINT", true).check(2))
        .hasMessageContaining("64-bit");
    assertThatThrownBy(() -> new BlasBuild("DYNAMIC_ARCH Haswell", true).version())
        .hasMessageContaining("older");
  }
}
