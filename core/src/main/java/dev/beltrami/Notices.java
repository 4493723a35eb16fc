package dev.beltrami;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * Things that a user should know and that are not errors: added jitter, a slower back end, a
 * damaged cache entry. They go to standard error unless someone listens. Thread-safe.
 */
public final class Notices {
  private static final List<Consumer<String>> LISTENERS = new CopyOnWriteArrayList<>();

  private Notices() {}

  /** Ends a {@link #listen}. */
  public interface Subscription extends AutoCloseable {
    @Override
    void close();
  }

  /** Tells the user something, in whole sentences. */
  public static void post(String message) {
    Consumer<String> confined = Work.confinedNotices();
    if (confined != null) {
      confined.accept(message);
      return;
    }
    if (LISTENERS.isEmpty()) {
      System.err.println("Notice: " + message);
    }
    LISTENERS.forEach(listener -> listener.accept(message));
  }

  /** Sends the notices of every thread to the listener, until the result is closed. */
  public static Subscription listen(Consumer<String> listener) {
    LISTENERS.add(listener);
    return () -> LISTENERS.remove(listener);
  }

  /**
   * Runs work, and returns the notices that any thread posts meanwhile instead of showing them. If
   * the work fails they are shown after all.
   */
  public static List<String> collect(Runnable work) {
    List<String> notices = new CopyOnWriteArrayList<>();
    try (Subscription unused = listen(notices::add)) {
      work.run();
    } catch (RuntimeException | Error failure) {
      if (LISTENERS.isEmpty()) {
        notices.forEach(Notices::post);
      }
      throw failure;
    }
    return List.copyOf(notices);
  }
}
