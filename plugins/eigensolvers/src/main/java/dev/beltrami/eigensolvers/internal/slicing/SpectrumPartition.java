package dev.beltrami.eigensolvers.internal.slicing;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.eigensolvers.internal.sparse.Grading;
import dev.beltrami.eigensolvers.internal.sparse.Pencil;
import dev.beltrami.linalg.EigenProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts the low end of the spectrum into slices of similar size, whatever the number of threads. */
final class SpectrumPartition {
  /** Larger slices spend longer on orthogonalisation, smaller ones on factoring and starting up. */
  private static final int PAIRS_PER_SLICE = 64;

  private static final int MOST_PAIRS = 3 * PAIRS_PER_SLICE / 2;

  /** By Weyl's law λₙ is this times n × spacing on a surface of equilateral triangles. */
  private static final double WEYL = 1.81;

  private final Pencil pencil;
  private final int wanted;
  private final double spacing;
  private final double typicalGap;
  private final double offset;

  /**
   * The largest ratio of a slice's ends. One shift cannot tell apart eigenvalues that lie far below
   * it.
   */
  private final double widest;

  SpectrumPartition(Pencil pencil, EigenProblem problem, Grading grading, int attempt) {
    this.pencil = pencil;
    wanted = problem.count();
    spacing = grading.spacing();
    typicalGap = problem.spacing();
    widest = grading.isSteep() || attempt > 0 ? 6 : 1000;
    // Irrational, so that no shift meets an eigenvalue of a symmetric mesh or graph.
    offset = Math.sqrt(2.0 + 3 * attempt) / 100;
  }

  List<Slice> slices() {
    return split(whole());
  }

  /** An interval with the wanted eigenvalues and few others, by safeguarded interpolation. */
  private Slice whole() {
    double aim = wanted + 1.5 + wanted / 100.0;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    int lowCount = 0;
    int stalls = 0;
    int highCount = Integer.MAX_VALUE;
    double shift = WEYL * Math.max(typicalGap, spacing) * aim * (1 + offset);
    while (Double.isFinite(shift)) {
      int count = pencil.countBelow(shift);
      boolean stalled = low > 0 && count == lowCount;
      if (count < wanted) {
        low = shift;
        lowCount = count;
      } else {
        high = shift;
        highCount = count;
      }
      if (Double.isInfinite(high)) {
        // A gap may span many orders of magnitude.
        stalls = stalled ? stalls + 1 : 0;
        shift *= Math.max(Math.min(8, aim / Math.max(1, count)), stalls * stalls) + offset;
      } else if (highCount <= wanted + 8 + wanted / 25 || isNarrow(low, high)) {
        return new Slice(0, high, 0, highCount);
      } else {
        double share = (aim - lowCount) / (highCount - lowCount);
        shift = low + (high - low) * Math.min(0.95, Math.max(0.2, share)) * (1 + offset / 10);
      }
    }
    throw new BeltramiException(
        "The problem has only "
            + lowCount
            + " finite eigenvalues: its mass matrix is not positive definite.");
  }

  /**
   * A narrow interval that still holds many eigenvalues holds a repeated one, which cannot be cut.
   */
  private boolean isNarrow(double low, double high) {
    return high - low < 0.005 * (high + spacing);
  }

  /**
   * An even spectrum is left to be cut evenly: only a slice that will stay whole is judged by its
   * ends.
   */
  private boolean isWide(Slice slice) {
    double limit = slice.count() <= MOST_PAIRS ? widest : Math.max(widest, 100.0 * slice.count());
    return slice.upper() > limit * (slice.lower() + spacing);
  }

  /** Halves a slice in log λ. */
  private List<Slice> splitWide(Slice slice) {
    double middle = Math.sqrt(slice.lower() + spacing) * Math.sqrt(slice.upper()) * (1 + offset);
    return split(slice, new double[] {slice.lower(), middle, slice.upper()});
  }

  private List<Slice> split(Slice slice) {
    if (slice.count() > 0 && isWide(slice)) {
      return splitWide(slice);
    }
    if (slice.count() <= MOST_PAIRS || isNarrow(slice.lower(), slice.upper())) {
      return slice.count() == 0 ? List.of() : List.of(slice);
    }
    // An even number keeps two cores busy to the end.
    int parts = 2 * Math.max(1, Math.round(slice.count() / (2f * PAIRS_PER_SLICE)));
    double[] edges = new double[parts + 1];
    Arrays.setAll(
        edges, edge -> slice.lower() + (slice.upper() - slice.lower()) * (edge + offset) / parts);
    edges[0] = slice.lower();
    edges[parts] = slice.upper();
    return split(slice, edges);
  }

  private List<Slice> split(Slice slice, double[] edges) {
    int parts = edges.length - 1;
    int[] below = new int[parts + 1];
    below[0] = slice.first();
    below[parts] = slice.first() + slice.count();
    Work.forEach(parts - 1, index -> below[index + 1] = pencil.countBelow(edges[index + 1]));
    List<Slice> slices = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      if (below[part + 1] < below[part]) {
        throw new BeltramiException(
            "The number of eigenvalues below a bound cannot decrease as the bound rises, but it does between "
                + edges[part]
                + " and "
                + edges[part + 1]
                + ". Is the mass matrix positive definite?");
      }
      slices.addAll(
          split(
              new Slice(edges[part], edges[part + 1], below[part], below[part + 1] - below[part])));
    }
    return slices;
  }
}
