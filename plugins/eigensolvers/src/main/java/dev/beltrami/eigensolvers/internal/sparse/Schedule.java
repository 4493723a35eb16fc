package dev.beltrami.eigensolvers.internal.sparse;

import static dev.beltrami.eigensolvers.internal.sparse.EliminationTree.NONE;

import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shares a tree of supernodes among the cores. The first stage has whole subtrees, and each later
 * one has the supernodes whose children are done. One that is alone in its stage leaves the cores
 * to the dense back end.
 */
final class Schedule {
  /** A subtree is one task if it has at most this fraction of all operations. */
  private static final double SUBTREE = 1.0 / 16;

  /** Fewer operations than this are not worth another thread. */
  private static final double LEAST_TASK = 2e6;

  /** The work on one supernode, with arrays that belong to its thread. */
  interface Step {
    void run(int node, ArrayPool pool);
  }

  /** The supernodes from first to last, inclusive. */
  private record Task(int first, int last, double operations) {}

  private final Supernodes supernodes;
  private final List<List<Task>> stages = new ArrayList<>();
  final double operations;

  Schedule(Supernodes supernodes) {
    this.supernodes = supernodes;
    int count = supernodes.rows.length;
    operations = IntStream.range(0, count).mapToDouble(supernodes::operations).sum();
    double limit = Math.max(LEAST_TASK, SUBTREE * operations);
    double[] subtree = new double[count];
    int[] stage = new int[count];
    stages.add(new ArrayList<>());
    for (int node = 0; node < count; node++) {
      subtree[node] = supernodes.operations(node);
      int latest = 0;
      for (int child : supernodes.children[node]) {
        subtree[node] += subtree[child];
        latest = Math.max(latest, stage[child]);
      }
      stage[node] = subtree[node] > limit ? latest + 1 : 0;
    }
    // Subtrees that lie side by side are joined, so that many small ones make one task.
    int first = 0;
    double gathered = 0;
    for (int node = 0; node < count; node++) {
      int parent = supernodes.parent[node];
      if (stage[node] > 0) {
        add(stage[node], new Task(node, node, supernodes.operations(node)));
        first = node + 1;
      } else if (parent == NONE || stage[parent] > 0) {
        gathered += subtree[node];
        if (gathered > limit / 2 || node + 1 == count || stage[node + 1] > 0) {
          add(0, new Task(first, node, gathered));
          first = node + 1;
          gathered = 0;
        }
      }
    }
    stages.forEach(tasks -> tasks.sort(Comparator.comparingDouble(Task::operations).reversed()));
  }

  private void add(int stage, Task task) {
    if (stage == stages.size()) {
      stages.add(new ArrayList<>());
    }
    stages.get(stage).add(task);
  }

  /** Runs the step on every supernode, after its children. */
  void upwards(String label, Step step) {
    run(label, true, step);
  }

  /** Runs the step on every supernode, before its children. */
  void downwards(String label, Step step) {
    run(label, false, step);
  }

  private void run(String label, boolean upwards, Step step) {
    try (Progress progress = Progress.start(label, supernodes.order.length)) {
      Dense.algebra()
          .withoutThreads(
              () -> {
                for (int stage = 0; stage < stages.size(); stage++) {
                  List<Task> tasks = stages.get(upwards ? stage : stages.size() - 1 - stage);
                  Work.forEach(
                      tasks.size(), index -> run(tasks.get(index), upwards, step, progress));
                }
              });
    }
  }

  private void run(Task task, boolean upwards, Step step, Progress progress) {
    ArrayPool pool = new ArrayPool();
    for (int done = 0; done <= task.last - task.first; done++) {
      int node = upwards ? task.first + done : task.last - done;
      step.run(node, pool);
      progress.advance(supernodes.width(node));
    }
  }
}
