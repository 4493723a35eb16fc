package dev.beltrami.eigensolvers.internal.ordering;

import dev.beltrami.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fill-reducing order by approximate minimum degree (Amestoy, Davis and Duff, 1996). An
 * eliminated variable becomes an element: the clique of its neighbours, stored as a list and not as
 * edges. Variables with equal neighbourhoods merge, and are eliminated together.
 */
public final class MinimumDegree {
  private static final int NONE = -1;
  private static final int[] EMPTY = {};

  private final int size;

  /** The variables from this one on are a border, which is never eliminated. */
  private final int free;

  /** For a variable, the variables next to it. For an element, its members. */
  private final int[][] variables;

  /** For a variable, the elements that hold it. */
  private final int[][] elements;

  /** How many unknowns a variable stands for; zero once it is merged or eliminated. */
  private final int[] weight;

  /** For a variable, a bound on its degree. For an element, the weight of its members. */
  private final int[] degree;

  /** For an element, the weight of its members outside the newest one. */
  private final int[] outside;

  private final boolean[] absorbed;
  private final int[] stamp;
  private final int[] nextMerged;
  private final int[] lastMerged;
  private final int[] scratch;
  private final Buckets buckets;

  private MinimumDegree(int[][] graph, int border) {
    free = graph.length;
    size = free + border;
    variables = Arrays.copyOf(graph, size);
    Arrays.fill(variables, free, size, EMPTY);
    elements = new int[size][];
    Arrays.fill(elements, EMPTY);
    weight = filled(size, 1);
    degree = new int[size];
    outside = new int[size];
    absorbed = new boolean[size];
    stamp = filled(size, NONE);
    nextMerged = filled(size, NONE);
    lastMerged = IntStream.range(0, size).toArray();
    scratch = new int[size + 1];
    buckets = new Buckets(size);
    for (int variable = 0; variable < free; variable++) {
      degree[variable] = graph[variable].length;
      buckets.add(variable, degree[variable]);
    }
  }

  /**
   * The unknowns in the order of their elimination.
   *
   * @param border how many more unknowns, numbered after these, appear only as neighbours
   */
  public static int[] order(int[][] graph, int border) {
    return new MinimumDegree(graph, border).eliminateAll();
  }

  private int[] eliminateAll() {
    int[] order = new int[free];
    int done = 0;
    while (done < free) {
      Work.checkInterrupt();
      int pivot = buckets.removeLowest();
      for (int member = pivot; member != NONE; member = nextMerged[member]) {
        order[done++] = member;
      }
      int[] all = formElement(pivot);
      measureOverlaps(pivot, all);
      int[] members = updateBorder(all, pivot);
      long[] signatures = new long[members.length];
      for (int index = 0; index < members.length; index++) {
        buckets.remove(members[index], degree[members[index]]);
        signatures[index] = (long) update(members[index], pivot) << 32 | members[index];
      }
      mergeTwins(signatures);
      for (int member : members) {
        if (weight[member] > 0) {
          degree[member] = Math.min(degree[member] + degree[pivot], size - done) - weight[member];
          buckets.add(member, degree[member]);
        }
      }
    }
    return order;
  }

  /**
   * Turns the pivot into the element of all its neighbours, which absorbs the elements it was in.
   */
  private int[] formElement(int pivot) {
    weight[pivot] = 0;
    degree[pivot] = 0;
    int count = gather(variables[pivot], pivot, 0);
    for (int element : elements[pivot]) {
      count = gather(variables[element], pivot, count);
      absorbed[element] = true;
      variables[element] = EMPTY;
    }
    elements[pivot] = EMPTY;
    variables[pivot] = Arrays.copyOf(scratch, count);
    return variables[pivot];
  }

  /** Keeps the border's lists of elements, which overlaps need, and returns the other members. */
  private int[] updateBorder(int[] members, int pivot) {
    for (int member : members) {
      if (member >= free) {
        update(member, pivot);
      }
    }
    int count = 0;
    for (int member : members) {
      if (member < free) {
        scratch[count++] = member;
      }
    }
    return count == members.length ? members : Arrays.copyOf(scratch, count);
  }

  private int gather(int[] candidates, int pivot, int start) {
    int count = start;
    for (int variable : candidates) {
      if (weight[variable] > 0 && stamp[variable] != pivot) {
        stamp[variable] = pivot;
        degree[pivot] += weight[variable];
        scratch[count++] = variable;
      }
    }
    return count;
  }

  private void measureOverlaps(int pivot, int[] members) {
    for (int member : members) {
      for (int element : elements[member]) {
        if (stamp[element] != pivot) {
          stamp[element] = pivot;
          outside[element] = degree[element];
        }
        outside[element] -= weight[member];
      }
    }
  }

  /** Prunes a member's lists, bounds its degree outside the new element, and returns their hash. */
  private int update(int member, int pivot) {
    long reach = 0;
    int count = 0;
    for (int element : elements[member]) {
      if (!absorbed[element] && outside[element] > 0) {
        reach += outside[element];
        scratch[count++] = element;
      }
    }
    scratch[count++] = pivot;
    elements[member] = Arrays.copyOf(scratch, count);
    count = 0;
    for (int variable : variables[member]) {
      if (weight[variable] > 0 && stamp[variable] != pivot) {
        reach += weight[variable];
        scratch[count++] = variable;
      }
    }
    variables[member] = Arrays.copyOf(scratch, count);
    degree[member] = (int) Math.min(degree[member], reach);
    return 31 * Arrays.hashCode(elements[member]) + Arrays.hashCode(variables[member]);
  }

  /** Lists keep their order, by age or by number, so equal sets are equal arrays. */
  private void mergeTwins(long[] signatures) {
    Arrays.sort(signatures);
    int kept = NONE;
    for (long signature : signatures) {
      int variable = (int) signature;
      if (kept != NONE
          && Arrays.equals(elements[kept], elements[variable])
          && Arrays.equals(variables[kept], variables[variable])) {
        weight[kept] += weight[variable];
        weight[variable] = 0;
        nextMerged[lastMerged[kept]] = variable;
        lastMerged[kept] = lastMerged[variable];
      } else {
        kept = variable;
      }
    }
  }

  private static int[] filled(int length, int value) {
    int[] array = new int[length];
    Arrays.fill(array, value);
    return array;
  }

  /** A doubly linked list of variables for each degree. */
  private static final class Buckets {
    private final int[] head;
    private final int[] next;
    private final int[] previous;
    private int lowest;

    Buckets(int size) {
      head = filled(size + 1, NONE);
      next = new int[size];
      previous = new int[size];
    }

    void add(int variable, int degree) {
      next[variable] = head[degree];
      previous[variable] = NONE;
      if (head[degree] != NONE) {
        previous[head[degree]] = variable;
      }
      head[degree] = variable;
      lowest = Math.min(lowest, degree);
    }

    void remove(int variable, int degree) {
      if (previous[variable] == NONE) {
        head[degree] = next[variable];
      } else {
        next[previous[variable]] = next[variable];
      }
      if (next[variable] != NONE) {
        previous[next[variable]] = previous[variable];
      }
    }

    int removeLowest() {
      while (head[lowest] == NONE) {
        lowest++;
      }
      int variable = head[lowest];
      remove(variable, lowest);
      return variable;
    }
  }
}
