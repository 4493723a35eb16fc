package dev.beltrami;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Long work that is under way. The work says how far it has come, which costs next to nothing, and
 * whoever shows progress looks at {@link #running} now and then. Thread-safe.
 *
 * <pre>{@code
 * try (Progress progress = Progress.start("Rollouts", count)) {
 *   for (int index = 0; index < count; index++) {
 *     roll(index);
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

  /** Begins work of so many steps. */
  public static Progress start(String label, long total) {
    if (total < 0) {
      throw new BeltramiException(label + " cannot take " + total + " steps.");
    }
    Progress progress = new Progress(label, total);
    RUNNING.add(progress);
    return progress;
  }

  /** Begins work whose number of steps is not known. */
  public static Progress start(String label) {
    return start(label, 0);
  }

  /** All that has begun and is not closed, oldest first. */
  public static List<Progress> running() {
    return List.copyOf(RUNNING);
  }

  /** Counts steps as done, and lets an interrupt through as {@link Work#checkInterrupt} does. */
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

  /** Zero if it is not known. */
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
