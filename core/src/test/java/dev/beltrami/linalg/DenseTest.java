package dev.beltrami.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.Plugins;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DenseTest {
  @Test
  void fallsBackWithOneNoticeThatGivesTheCause() {
    DenseBackend broken =
        new DenseBackend(
            "native",
            100,
            () -> {
              throw new UnsatisfiedLinkError("no such library");
            });
    List<String> notices = new ArrayList<>();
    try (var unused = Notices.listen(notices::add)) {
      assertThat(
              Dense.firstThatLoads(List.of(Plugins.installed().denseBackends().get("ejml"), broken))
                  .name())
          .isEqualTo("ejml");
    }
    assertThat(notices).singleElement().asString().contains("native", "no such library", "ejml");
  }

  @Test
  void anImpossibleMatrixIsRefusedBeforeItIsAllocated() {
    assertThatThrownBy(() -> Matrices.zeros(1_000_000, 1_000_000))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContaining("8000.0 GB");
  }
}
