package dev.beltrami.manifolds.internal.groups;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A polynomial in many inputs, written down once as sums of products and then evaluated for
 * hundreds of inputs at a time, in loops that the compiler vectorises. A node is a number that
 * stands for an input or a sum.
 */
final class Circuit {
  /** The node of the constant 1. The inputs follow it. */
  static final int ONE = 0;

  /** A coefficient times two nodes. */
  record Term(double coefficient, int left, int right) {}

  /** The terms of each node. The constant and the inputs have none. */
  private final List<List<Term>> nodes = new ArrayList<>();

  private final int inputs;

  Circuit(int inputs) {
    this.inputs = inputs;
    IntStream.rangeClosed(0, inputs).forEach(unused -> nodes.add(List.of()));
  }

  /** The node of a sum. A term with only one factor has {@link #ONE} on its left. */
  int sum(List<Term> terms) {
    if (terms.size() == 1 && terms.get(0).coefficient == 1 && terms.get(0).left == ONE) {
      return terms.get(0).right;
    }
    nodes.add(terms);
    return nodes.size() - 1;
  }

  /** Keeps the nodes that one needs, and lets later ones reuse the registers of earlier ones. */
  Program compile(int output) {
    int[] lastUse = new int[nodes.size()];
    lastUse[output] = Integer.MAX_VALUE;
    for (int node = output; node > inputs; node--) {
      for (Term term : lastUse[node] > 0 ? nodes.get(node) : List.<Term>of()) {
        lastUse[term.left] = Math.max(lastUse[term.left], node);
        lastUse[term.right] = Math.max(lastUse[term.right], node);
      }
    }
    int[] register = IntStream.range(0, nodes.size()).toArray();
    int registers = inputs + 1;
    Deque<Integer> free = new ArrayDeque<>();
    List<Step> steps = new ArrayList<>();
    for (int node = inputs + 1; node <= output; node++) {
      if (lastUse[node] == 0) {
        continue;
      }
      register[node] = free.isEmpty() ? registers++ : free.pop();
      List<Term> linear = new ArrayList<>();
      List<Term> products = new ArrayList<>();
      for (Term term : nodes.get(node)) {
        (term.left == ONE ? linear : products)
            .add(new Term(term.coefficient, register[term.left], register[term.right]));
        for (int used : new int[] {term.left, term.right}) {
          if (used != ONE && lastUse[used] == node) {
            lastUse[used] = 0;
            free.push(register[used]);
          }
        }
      }
      steps.add(new Step(register[node], linear, products));
    }
    return new Program(steps, registers, register[output]);
  }

  /** One sum, whose terms name registers. */
  private static final class Step {
    final int target;
    final Term[] linear;
    final Term[] products;

    /** What has been summed so far. */
    final Term partial;

    Step(int target, List<Term> linear, List<Term> products) {
      this.target = target;
      partial = new Term(1, ONE, target);
      this.linear = linear.toArray(Term[]::new);
      this.products = products.toArray(Term[]::new);
    }
  }

  /** The steps that compute one node. Immutable: each thread has registers of its own. */
  static final class Program {
    private final List<Step> steps;
    private final int registers;
    private final int output;

    private Program(List<Step> steps, int registers, int output) {
      this.steps = steps;
      this.registers = registers;
      this.output = output;
    }

    /** Room for so many evaluations at a time. Each input goes in the register of its node. */
    double[][] registers(int lanes) {
      double[][] room = new double[registers][lanes];
      Arrays.fill(room[ONE], 1);
      return room;
    }

    /** Evaluates the first so many lanes, overwriting the inputs, and returns the results. */
    double[] run(double[][] room, int count) {
      for (Step step : steps) {
        // Loading and storing the sum costs as much as a term. So several terms share a loop, and
        // the first loop starts from a linear term.
        double[] sum = room[step.target];
        Term start = at(step.linear, 0);
        for (int from = 1; from < step.linear.length; from += 4) {
          addFour(room, start, step.linear, from, sum, count);
          start = step.partial;
        }
        for (int from = 0; from < step.products.length || !start.equals(step.partial); from += 2) {
          addTwoProducts(room, start, step.products, from, sum, count);
          start = step.partial;
        }
      }
      return room[output];
    }
  }

  private static final Term NOTHING = new Term(0, ONE, ONE);

  private static Term at(Term[] terms, int index) {
    return index < terms.length ? terms[index] : NOTHING;
  }

  private static void addFour(
      double[][] room, Term start, Term[] terms, int from, double[] sum, int count) {
    double factor = start.coefficient;
    double[] base = room[start.right];
    double a = at(terms, from).coefficient;
    double b = at(terms, from + 1).coefficient;
    double c = at(terms, from + 2).coefficient;
    double d = at(terms, from + 3).coefficient;
    double[] w = room[at(terms, from).right];
    double[] x = room[at(terms, from + 1).right];
    double[] y = room[at(terms, from + 2).right];
    double[] z = room[at(terms, from + 3).right];
    for (int lane = 0; lane < count; lane++) {
      sum[lane] = factor * base[lane] + (a * w[lane] + b * x[lane]) + (c * y[lane] + d * z[lane]);
    }
  }

  private static void addTwoProducts(
      double[][] room, Term start, Term[] terms, int from, double[] sum, int count) {
    double factor = start.coefficient;
    double[] base = room[start.right];
    double a = at(terms, from).coefficient;
    double b = at(terms, from + 1).coefficient;
    double[] w = room[at(terms, from).left];
    double[] x = room[at(terms, from).right];
    double[] y = room[at(terms, from + 1).left];
    double[] z = room[at(terms, from + 1).right];
    for (int lane = 0; lane < count; lane++) {
      sum[lane] = factor * base[lane] + a * w[lane] * x[lane] + b * y[lane] * z[lane];
    }
  }
}
