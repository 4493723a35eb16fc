package dev.beltrami;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * Messages about things that you should know or act on, such as a fit that did not converge. Unlike
 * an error, a notice does not stop the work. A notebook shows notices under the cell. In a program
 * they go to standard error, unless you {@link #listen} for them. This class is thread-safe.
 */
public final class Notices {
  private static final List<Consumer<String>> LISTENERS = new CopyOnWriteArrayList<>();

  private Notices() {}

  /** Ends a {@link #listen}. */
  public interface Subscription extends AutoCloseable {
    @Override
    void close();
  }

  /**
   * Posts a notice.
   *
   * @param message whole sentences that say what happened and what to do
   */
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

  /**
   * Sends the notices of every thread to a listener, in place of standard error.
   *
   * @param listener may be called from any thread
   * @return a subscription, which you close to stop listening
   */
  public static Subscription listen(Consumer<String> listener) {
    LISTENERS.add(listener);
    return () -> LISTENERS.remove(listener);
  }

  /**
   * Runs some work, and returns the notices that any thread posts meanwhile. They do not go to
   * standard error unless the work fails. Other listeners still receive them.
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
