package dev.beltrami.manifolds.internal.groups;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A complex number with its derivatives along two directions, as nodes of a {@link Circuit}. The
 * bits of a component's number say which of i, ε₁ and ε₂ multiply it, where i² = −1 and ε₁² = ε₂² =
 * 0. Components that are zero cost nothing, so real numbers and plain values use the same code.
 */
final class Jet {
  static final int IMAGINARY = 1;
  static final int FIRST = 2;
  static final int SECOND = 4;

  /** Stands in place of the node of a component that is zero. */
  static final int ABSENT = -1;

  private static final int COMPONENTS = 8;

  static final Jet ZERO = new Jet(component -> ABSENT);
  static final Jet ONE = new Jet(component -> component == 0 ? Circuit.ONE : ABSENT);

  private final int[] nodes = new int[COMPONENTS];
  private final int[] present;

  Jet(IntUnaryOperator nodeOfComponent) {
    Arrays.setAll(nodes, nodeOfComponent);
    present = IntStream.range(0, COMPONENTS).filter(own -> nodes[own] != ABSENT).toArray();
  }

  boolean isZero() {
    return present.length == 0;
  }

  /** The node of a component, even if it is zero. */
  int node(Circuit circuit, int component) {
    return nodes[component] == ABSENT ? circuit.sum(List.of()) : nodes[component];
  }

  Jet conjugate(Circuit circuit) {
    return new Jet(
        own ->
            nodes[own] == ABSENT || (own & IMAGINARY) == 0
                ? nodes[own]
                : circuit.sum(List.of(new Circuit.Term(-1, Circuit.ONE, nodes[own]))));
  }

  /** A sum of products that is being written down. */
  static final class Sum {
    private final List<List<Circuit.Term>> terms = new ArrayList<>();

    Sum() {
      for (int component = 0; component < COMPONENTS; component++) {
        terms.add(new ArrayList<>());
      }
    }

    Sum add(double coefficient, Jet x) {
      return add(coefficient, ONE, x);
    }

    Sum add(double coefficient, Jet x, Jet y) {
      for (int i : x.present) {
        for (int j : y.present) {
          if ((i & j & ~IMAGINARY) == 0) {
            terms
                .get(i ^ j)
                .add(
                    new Circuit.Term(
                        (i & j) == IMAGINARY ? -coefficient : coefficient,
                        Math.min(x.nodes[i], y.nodes[j]),
                        Math.max(x.nodes[i], y.nodes[j])));
          }
        }
      }
      return this;
    }

    Jet in(Circuit circuit) {
      return new Jet(own -> terms.get(own).isEmpty() ? ABSENT : circuit.sum(terms.get(own)));
    }
  }
}
