package dev.beltrami;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Loops that use every core and stop when the thread that began them is interrupted. */
public final class Work {

  private static final ExecutorService HELPERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "beltrami-worker");
            thread.setDaemon(true);
            return thread;
          });
  private static final ThreadLocal<@Nullable Loop> CURRENT = new ThreadLocal<>();
  private static final ThreadLocal<@Nullable Confinement> CONFINEMENT = new ThreadLocal<>();

  private Work() {}

  private record Confinement(int threads, Consumer<String> notices) {}

  /** The body of a loop over {@code from <= index < to}. */
  @FunctionalInterface
  public interface Range {
    /** Does the work of one range. */
    void run(int from, int to);
  }

  /**
   * Runs work that shares this process with other work, as a task on a cluster does. The dense back
   * end has threads of its own, which {@code Dense.algebra().withoutThreads(…)} holds back.
   *
   * @param threads the most that one of its loops may use, with the calling thread
   * @param notices gets the work's {@link Notices} from all those threads, and nobody else does
   * @throws BeltramiException unless the number of threads is positive
   */
  public static void confine(int threads, Consumer<String> notices, Runnable work) {
    Numbers.requirePositive(threads, "The number of threads");
    Confinement outer = CONFINEMENT.get();
    CONFINEMENT.set(new Confinement(Math.min(threads, threads()), notices));
    try {
      work.run();
    } finally {
      CONFINEMENT.set(outer);
    }
  }

  private static int threads() {
    Confinement confinement = CONFINEMENT.get();
    return confinement == null ? Runtime.getRuntime().availableProcessors() : confinement.threads;
  }

  /** Where this thread's notices go, if its work is confined. */
  static @Nullable Consumer<String> confinedNotices() {
    Confinement confinement = CONFINEMENT.get();
    return confinement == null ? null : confinement.notices;
  }

  /** Runs the task for each index below the count. A loop inside another stays on its thread. */
  public static void forEach(int count, IntConsumer task) {
    int threads = Math.min(count, threads());
    if (threads > 1 && CURRENT.get() == null) {
      new Loop(count, task).runOn(threads);
      return;
    }
    for (int index = 0; index < count; index++) {
      checkInterrupt();
      task.accept(index);
    }
  }

  /** Like {@link #forEach}, over ranges of {@code grain} indices that ignore the thread count. */
  public static void forRanges(int count, int grain, Range task) {
    int step = Math.max(1, grain);
    forEach(
        (int) ((count + (long) step - 1) / step),
        piece -> task.run(piece * step, (int) Math.min(count, (piece + 1L) * step)));
  }

  /**
   * Lets an interrupt through. Every long loop calls this.
   *
   * @throws CancellationException if this thread, or the one it works for, is interrupted
   */
  public static void checkInterrupt() {
    Loop loop = CURRENT.get();
    if (Thread.currentThread().isInterrupted()
        || (loop != null && (loop.owner.isInterrupted() || loop.failure.get() != null))) {
      throw new CancellationException("Interrupted");
    }
  }

  private static final class Loop {
    final Thread owner = Thread.currentThread();
    final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicInteger next = new AtomicInteger();
    private final int count;
    private final IntConsumer task;

    Loop(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
    }

    void runOn(int threads) {
      // A phaser waits through interrupts, so no helper outlives the buffers that it works on.
      Phaser done = new Phaser(threads);
      Confinement confinement = CONFINEMENT.get();
      for (int helper = 1; helper < threads; helper++) {
        HELPERS.execute(
            () -> {
              CONFINEMENT.set(confinement);
              drain();
              CONFINEMENT.remove();
              done.arrive();
            });
      }
      drain();
      done.arriveAndAwaitAdvance();
      Throwable thrown = failure.get();
      if (thrown instanceof Error error) {
        throw error;
      } else if (thrown instanceof RuntimeException exception) {
        throw exception;
      }
    }

    private void drain() {
      CURRENT.set(this);
      try {
        for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
          checkInterrupt();
          task.accept(index);
        }
      } catch (RuntimeException | Error thrown) {
        failure.compareAndSet(null, thrown);
      } finally {
        CURRENT.remove();
      }
    }
  }
}
