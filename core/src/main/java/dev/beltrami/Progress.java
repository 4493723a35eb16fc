package dev.beltrami;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Reports the progress of long work, which a notebook shows while the cell runs. Counting a step
 * costs almost nothing, because the display polls {@link #running}. This class is thread-safe.
 *
 * <pre>{@code
 * try (Progress progress = Progress.start("Simulating", count)) {
 *   for (int index = 0; index < count; index++) {
 *     simulate(index);
 *     progress.advance(1);
 *   }
 * }
 * }</pre>
 */
public final class Progress implements AutoCloseable {
  private static final List<Progress> RUNNING = new CopyOnWriteArrayList<>();

  private final String label;
  private final long total;
  private final long started = System.nanoTime();
  private final AtomicLong done = new AtomicLong();

  private Progress(String label, long total) {
    this.label = label;
    this.total = total;
  }

  /**
   * Begins a piece of work. Close the result when the work ends.
   *
   * @param label what is being done, such as "Simulating"
   * @param total the number of steps, or 0 if it is not known
   * @throws BeltramiException if the total is negative
   */
  public static Progress start(String label, long total) {
    if (total < 0) {
      throw new BeltramiException(
          "The number of steps of \"%s\" must not be negative, but is %d.".formatted(label, total));
    }
    Progress progress = new Progress(label, total);
    RUNNING.add(progress);
    return progress;
  }

  /** Begins work whose number of steps is not known. */
  public static Progress start(String label) {
    return start(label, 0);
  }

  /** Lists the work that has begun and has not been closed, oldest first. */
  public static List<Progress> running() {
    return List.copyOf(RUNNING);
  }

  /**
   * Counts steps as done. If the user has interrupted the work, this stops it as {@link
   * Work#checkInterrupt} does.
   */
  public void advance(long steps) {
    done.addAndGet(steps);
    Work.checkInterrupt();
  }

  /** What is being done. */
  public String label() {
    return label;
  }

  /** How many steps have been done. */
  public long done() {
    return done.get();
  }

  /** The number of steps in all, or 0 if it is not known. */
  public long total() {
    return total;
  }

  /** The time since it started. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }

  @Override
  public void close() {
    RUNNING.remove(this);
  }
}
