package dev.beltrami.notebook.internal.jshell;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What {@link Rewriter} makes the code of cells call. Public for that reason alone. */
public final class Hooks {
  private static volatile @Nullable Predicate<Thread> doomed;

  private Hooks() {}

  /** Unwinds a thread that was told to stop. */
  static final class Stop extends Error {
    Stop() {
      super("Interrupted", null, false, false);
    }
  }

  /** Unwinds a cell that asked for the process to end. */
  static final class Exit extends Error {
    final int status;

    Exit(int status) {
      super("System.exit(" + status + ") does not end the kernel.");
      this.status = status;
    }
  }

  /** Chooses the threads that stop at their next checkpoint, if any. */
  static void doom(@Nullable Predicate<Thread> threads) {
    doomed = threads;
  }

  public static void checkpoint() {
    Predicate<Thread> threads = doomed;
    if (threads != null && threads.test(Thread.currentThread())) {
      throw new Stop();
    }
  }

  @SuppressWarnings("DoNotCallSuggester")
  public static void exit(int status) {
    throw new Exit(status);
  }

  public static void exit(Runtime unused, int status) {
    exit(status);
  }

  /** Links a call of a cell's method to its newest definition, now and later. */
  public static CallSite link(MethodHandles.Lookup caller, String name, MethodType type) {
    return ((SnippetLoader) caller.lookupClass().getClassLoader()).callSite(caller, name, type);
  }
}
