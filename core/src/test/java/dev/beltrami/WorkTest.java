package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkTest {
  @Test
  void rangesCoverEveryIndexOnce() {
    int[] visits = new int[1003];
    Work.forRanges(
        visits.length,
        10,
        (from, to) -> IntStream.range(from, to).forEach(index -> visits[index]++));
    assertThat(visits).containsOnly(1);
  }

  @Test
  void aFailureInAnyThreadReachesTheCaller() {
    assertThatThrownBy(
            () ->
                Work.forEach(
                    100,
                    index -> {
                      if (index == 57) {
                        throw new BeltramiException("task 57");
                      }
                    }))
        .hasMessage("task 57");
  }

  @Test
  void interruptingTheCallerStopsTheHelpersToo() {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                Work.forEach(
                    2,
                    index -> {
                      caller.interrupt();
                      while (true) {
                        Work.checkInterrupt();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
