package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void workIsListedUntilItIsClosedAndCountsEveryThreadsSteps() {
    try (Progress progress = Progress.start("Counting", 1000)) {
      Work.forEach(500, index -> progress.advance(2));
      assertThat(progress.done()).isEqualTo(1000);
      assertThat(Progress.running()).containsExactly(progress);
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> progress.advance(0)).isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(Progress.running()).isEmpty();
  }

  @Test
  void noticesCanBeCollectedFromEveryThread() {
    assertThat(Notices.collect(() -> Work.forEach(2, index -> Notices.post("n" + index))))
        .containsExactlyInAnyOrder("n0", "n1");
  }
}
