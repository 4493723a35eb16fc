package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Work;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.plugin.Registry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Chooses the dense back end, once, when it is first needed. */
public final class Dense {
  private static volatile @Nullable DenseAlgebra chosen;

  private Dense() {}

  /**
   * The back end that {@code BELTRAMI_DENSE} names, or else the installed one of highest priority
   * that loads. Falling back posts one notice.
   */
  public static DenseAlgebra algebra() {
    DenseAlgebra algebra = chosen;
    return algebra != null ? algebra : load();
  }

  /**
   * Like {@link Work#forRanges}, for work that calls the back end: its threads and ours do not
   * compete.
   */
  public static void onAllCores(int count, int grain, Work.Range task) {
    if (count <= grain) {
      task.run(0, count);
    } else {
      algebra().withoutThreads(() -> Work.forRanges(count, grain, task));
    }
  }

  private static synchronized DenseAlgebra load() {
    if (chosen == null) {
      Registry<DenseBackend> backends = Plugins.installed().denseBackends();
      String named = System.getenv("BELTRAMI_DENSE");
      chosen =
          firstThatLoads(
              named == null || named.isBlank() ? backends.all() : List.of(backends.get(named)));
    }
    return chosen;
  }

  static DenseAlgebra firstThatLoads(List<DenseBackend> backends) {
    List<String> failures = new ArrayList<>();
    for (DenseBackend backend :
        backends.stream()
            .sorted(Comparator.comparingInt(DenseBackend::priority).reversed())
            .toList()) {
      try {
        DenseAlgebra algebra = undisturbed(backend);
        if (!failures.isEmpty()) {
          Notices.post(
              String.join(" ", failures)
                  + " Using "
                  + algebra.description()
                  + ", which gives the same results"
                  + (backend.priority() > 0 ? "." : " more slowly."));
        }
        return algebra;
      } catch (LinkageError | RuntimeException failure) {
        String cause =
            failure instanceof BeltramiException ? failure.getMessage() : failure.toString();
        failures.add(
            "The dense back end "
                + backend.name()
                + " cannot load. "
                + String.valueOf(cause).replaceFirst("\\.?$", "."));
      }
    }
    throw new BeltramiException("No dense back end is available. " + String.join(" ", failures));
  }

  /**
   * On another thread: an interrupt in the middle would spoil a native library's classes for good.
   */
  private static DenseAlgebra undisturbed(DenseBackend backend) {
    try {
      return CompletableFuture.supplyAsync(
              backend.loader(), task -> new Thread(task, "beltrami-loader").start())
          .join();
    } catch (CompletionException wrapper) {
      if (wrapper.getCause() instanceof Error error) {
        throw error;
      }
      throw wrapper.getCause() instanceof RuntimeException exception ? exception : wrapper;
    }
  }
}
