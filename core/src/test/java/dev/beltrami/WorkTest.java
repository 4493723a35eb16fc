package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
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
  void confinedWorkKeepsToItsThreadsAndKeepsItsNotices() {
    for (int limit : new int[] {1, 2}) {
      Set<Thread> threads = ConcurrentHashMap.newKeySet();
      List<String> own = new CopyOnWriteArrayList<>();
      Runnable loop =
          () ->
              Work.forEach(
                  1000,
                  index -> {
                    threads.add(Thread.currentThread());
                    Notices.post("inside");
                  });
      List<String> others =
          Notices.collect(
              () -> {
                Work.confine(limit, own::add, loop);
                Notices.post("outside");
              });
      assertThat(threads).hasSizeLessThanOrEqualTo(limit);
      assertThat(own).hasSize(1000).containsOnly("inside");
      assertThat(others).containsExactly("outside");
    }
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
