package dev.beltrami.notebook.internal.jshell;

import dev.beltrami.notebook.internal.document.Outcome;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's work on threads that can be given up. An interrupt is first a request, which our
 * own loops heed; then the cell's code throws at its next checkpoint; and a thread that is in
 * neither, as in a long native call, is left to finish alone.
 */
public final class Interrupts {
  private static final int POLL_MILLISECONDS = 5;
  private static final int REQUEST_MILLISECONDS = 100;
  private static final int CHECKPOINT_MILLISECONDS = 400;
  private static final int FORCE_MILLISECONDS = 100;

  private final Set<Thread> doomed = ConcurrentHashMap.newKeySet();
  private final Headroom headroom;
  private volatile boolean requested;
  private boolean abandoned;

  public Interrupts(Headroom headroom) {
    this.headroom = headroom;
  }

  /** From any thread. */
  public void request() {
    requested = true;
  }

  public boolean isRequested() {
    return requested;
  }

  /** Before each cell. */
  public void reset() {
    requested = false;
    abandoned = false;
    doomed.removeIf(thread -> !thread.isAlive());
    Hooks.doom(doomed.isEmpty() ? null : doomed::contains);
  }

  /** What to tell the user of a cell that was interrupted. */
  public Outcome.Failure failure() {
    return Outcome.Failure.of(
        "Interrupted",
        "The cell was stopped. Its variables are kept."
            + (abandoned
                ? " A library call that cannot be interrupted is still running in the background. Its result will be discarded."
                : ""));
  }

  /** Runs the work, and waits for it or for an interrupt. */
  <T extends @Nullable Object> T call(ClassLoader loader, Callable<T> work)
      throws ExecutionException {
    FutureTask<T> task = new FutureTask<>(() -> headroom.guard(work));
    Thread thread = new Thread(task, "beltrami-cell");
    thread.setDaemon(true);
    thread.setContextClassLoader(loader);
    // Made now, since a full heap has no room for it. It includes the pools, where a parallel loop
    // of the cell may be running.
    Predicate<Thread> everyPart =
        other ->
            other.equals(thread)
                || doomed.contains(other)
                || other instanceof ForkJoinWorkerThread
                || other.getName().equals("beltrami-worker");
    headroom.reset();
    boolean full = false;
    try {
      if (!requested) {
        thread.start();
      }
      // Short work cannot fill the heap, and does not wait for memory to be set aside.
      while (thread.isAlive() && !requested && !full) {
        thread.join(POLL_MILLISECONDS);
        full = thread.isAlive() && headroom.isUsedUp();
      }
      if (full) {
        // A cell that is still running would use up the reserve within milliseconds.
        Hooks.doom(everyPart);
        thread.interrupt();
        thread.join(CHECKPOINT_MILLISECONDS);
        headroom.release();
      } else if (!requested) {
        return task.get();
      }
    } catch (InterruptedException exception) {
      requested = true;
    }
    stop(thread, everyPart, full ? 0 : REQUEST_MILLISECONDS);
    throw new ExecutionException(full ? outOfMemory() : new Hooks.Stop());
  }

  private static Error outOfMemory() {
    Error error = new OutOfMemoryError("Java heap space");
    error.setStackTrace(new StackTraceElement[0]);
    return error;
  }

  private void stop(Thread thread, Predicate<Thread> everyPart, int grace) {
    thread.interrupt();
    await(() -> !thread.isAlive(), grace);
    doomed.add(thread);
    Hooks.doom(everyPart);
    thread.interrupt();
    await(
        () -> !thread.isAlive() && ForkJoinPool.commonPool().isQuiescent(),
        CHECKPOINT_MILLISECONDS);
    Hooks.doom(doomed::contains);
    force(thread);
    abandoned = thread.isAlive();
  }

  /**
   * Java can stop a thread until version 20. That is kept for other people's loops: ours stop by
   * themselves, and a class that is stopped while it initialises can never be used.
   */
  @SuppressWarnings({"deprecation", "removal"})
  private static void force(Thread thread) {
    if (Runtime.version().feature() < 20
        && Arrays.stream(thread.getStackTrace())
            .filter(
                frame ->
                    frame.getClassName().startsWith("REPL.")
                        || frame.getClassName().startsWith("dev.beltrami.")
                        || frame.getMethodName().equals("<clinit>"))
            .findFirst()
            .filter(frame -> frame.getClassName().startsWith("REPL."))
            .isPresent()) {
      thread.stop();
      await(() -> !thread.isAlive(), FORCE_MILLISECONDS);
    }
  }

  private static void await(BooleanSupplier condition, int milliseconds) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(milliseconds);
    while (!condition.getAsBoolean() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLISECONDS));
    }
  }
}
