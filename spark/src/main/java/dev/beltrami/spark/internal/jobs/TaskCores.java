package dev.beltrami.spark.internal.jobs;

import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;

/** Keeps a task to the cores that Spark gave it. */
public final class TaskCores {
  private TaskCores() {}

  /**
   * Our loops get the task's cores. The dense back end has one thread count for the whole process,
   * so it is held to the calling threads, unless the task has the whole machine.
   */
  public static <T> T compute(Consumer<String> notices, Supplier<T> work) {
    int cores = TaskContext.get().cpus();
    List<T> result = new ArrayList<>();
    Runnable run = () -> result.add(work.get());
    boolean isAlone = cores > 1 && cores >= Runtime.getRuntime().availableProcessors();
    Work.confine(cores, notices, isAlone ? run : () -> Dense.algebra().withoutThreads(run));
    return result.get(0);
  }
}
