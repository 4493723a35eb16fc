package dev.beltrami.notebook.internal.jupyter;

import dev.beltrami.Notices;
import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** When this process ends, and when it does not. */
public final class Lifetime {
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(2);

  private Lifetime() {}

  /** Ends the process and what it started, whatever a cell's threads and shutdown hooks do. */
  @SuppressWarnings("SystemExitOutsideMain")
  static void end(int status) {
    background(
        () -> {
          LockSupport.parkNanos(PATIENCE);
          Runtime.getRuntime().halt(status);
        });
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
    System.exit(status);
  }

  /** Ends the process when its parent is gone, as after a kill that left it no time to say so. */
  public static void endWithParent() {
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    background(
        () -> {
          while (hasParent(parent)) {
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
          }
          end(1);
        });
  }

  /**
   * An orphan gets another parent. By number, since a handle also holds a time that clocks can
   * move.
   */
  private static boolean hasParent(Optional<ProcessHandle> parent) {
    try {
      return ProcessHandle.current()
          .parent()
          .map(ProcessHandle::pid)
          .equals(parent.map(ProcessHandle::pid));
    } catch (OutOfMemoryError full) {
      return true;
    }
  }

  /**
   * Makes SIGINT do this, and not end the process. It has no effect if the process was started with
   * SIGINT ignored. The compiler warns of any mention of the JDK's class for signals, hence
   * reflection.
   */
  public static void onInterruptSignal(Runnable action) {
    try {
      handleInterruptSignal(action);
    } catch (ReflectiveOperationException exception) {
      Notices.post(
          "Ctrl-C will end Beltrami at once, because this JDK cannot handle signals: " + exception);
    }
  }

  private static void handleInterruptSignal(Runnable action) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    Class<?> handler = Class.forName("sun.misc.SignalHandler");
    Object proxy =
        Proxy.newProxyInstance(
            Lifetime.class.getClassLoader(),
            new Class<?>[] {handler},
            (self, method, arguments) -> {
              action.run();
              return null;
            });
    signal
        .getMethod("handle", signal, handler)
        .invoke(null, signal.getConstructor(String.class).newInstance("INT"), proxy);
  }

  private static void background(Runnable work) {
    Thread thread = new Thread(work, "beltrami-lifetime");
    thread.setDaemon(true);
    thread.start();
  }
}
