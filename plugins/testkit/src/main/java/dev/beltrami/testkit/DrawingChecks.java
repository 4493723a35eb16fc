package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import dev.beltrami.Numbers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** Checks that the cells of a drawing join neighbouring nodes, and leave no gap. */
final class DrawingChecks {
  private static final String LESSON =
      "Is an index off by one? Cells number the nodes from 0, a row of n cells has n + 1 nodes, and"
          + " a seam needs the cell that closes it.";

  /** A cell so many times as long as most, and as one beside it, has a wrong corner. */
  private static final double STRETCH = 5;

  private static final int CELLS_PER_BATCH = 8;

  private final Manifold manifold;
  private final Points nodes;
  private final int[] cells;
  private final int corners;
  private final double[] positions;

  private DrawingChecks(Manifold manifold, Drawable drawing) {
    this.manifold = manifold;
    nodes = drawing.nodes();
    cells = drawing.cells();
    corners = drawing.nodesPerCell();
    positions = drawing.nodePositions();
  }

  static void check(Manifold manifold, Drawable drawing, double distanceTolerance) {
    DrawingChecks checks = new DrawingChecks(manifold, drawing);
    checks.checkIndices();
    double[][] sides = checks.drawnSides();
    // Where the cells are the manifold itself, as on a mesh, they may have any shape.
    if (!(Math.abs(measure(sides) / manifold.volume() - 1) < 1e-9)) {
      checks.checkNeighbours(sides);
      checks.checkCover(distanceTolerance);
    }
  }

  private void checkIndices() {
    Checks.require(
        (corners == 2 || corners == 3) && cells.length > 0 && cells.length % corners == 0,
        "The drawing has " + cells.length + " indices for cells of " + corners + " nodes",
        "Give two for each segment of a curve, or three for each triangle.");
    Checks.require(
        positions.length == 3 * nodes.size() && Arrays.stream(positions).allMatch(Double::isFinite),
        "The " + nodes.size() + " nodes do not have three finite numbers each as their positions",
        "Give x, y and z of each in turn.");
    for (int node : cells) {
      Checks.require(
          node >= 0 && node < nodes.size(),
          "A cell has node " + node + " of " + nodes.size(),
          LESSON);
    }
  }

  /** The corner after this one, in the same cell. */
  private int next(int corner) {
    return corner - corner % corners + (corner + 1) % corners;
  }

  private double[][] drawnSides() {
    double[][] sides = new double[cells.length / corners][corners];
    for (int corner = 0; corner < cells.length; corner++) {
      double square = 0;
      for (int axis = 0; axis < 3; axis++) {
        square +=
            Math.pow(
                positions[3 * cells[corner] + axis] - positions[3 * cells[next(corner)] + axis], 2);
      }
      sides[corner / corners][corner % corners] = Math.sqrt(square);
    }
    return sides;
  }

  private double[][] geodesicSides() {
    double[][] sides = new double[cells.length / corners][corners];
    for (int from = 0; from < cells.length; from += CELLS_PER_BATCH * corners) {
      int to = Math.min(cells.length, from + CELLS_PER_BATCH * corners);
      Points batch = nodes.select(Arrays.copyOfRange(cells, from, to));
      DMatrixRMaj distances = manifold.distances(batch, batch);
      for (int corner = from; corner < to; corner++) {
        sides[corner / corners][corner % corners] =
            distances.get(corner - from, next(corner) - from);
      }
    }
    return sides;
  }

  private static double[] longest(double[][] sides) {
    return Arrays.stream(sides)
        .mapToDouble(own -> Arrays.stream(own).max().orElseThrow())
        .toArray();
  }

  private static double quantile(double[] values, double probability) {
    return Arrays.stream(values).sorted().toArray()[(int) (probability * values.length)];
  }

  /** The total length of segments, or by Heron's formula the total area of triangles. */
  private static double measure(double[][] sides) {
    double total = 0;
    for (double[] own : sides) {
      double half = Arrays.stream(own).sum() / 2;
      total +=
          own.length == 2
              ? half
              : Math.sqrt(Math.max(0, half * (half - own[0]) * (half - own[1]) * (half - own[2])));
    }
    return total;
  }

  private void checkNeighbours(double[][] sides) {
    double[] lengths = longest(sides);
    double median = quantile(lengths, 0.5);
    double[] shortestAt = new double[nodes.size()];
    Arrays.fill(shortestAt, Double.POSITIVE_INFINITY);
    for (int corner = 0; corner < cells.length; corner++) {
      shortestAt[cells[corner]] = Math.min(shortestAt[cells[corner]], lengths[corner / corners]);
    }
    for (int corner = 0; corner < cells.length; corner++) {
      int cell = corner / corners;
      if (lengths[cell] > STRETCH * Math.max(median, shortestAt[cells[corner]])) {
        fail(
            "Cell %d, of the nodes %s, is drawn %s times as long as the median cell. %s"
                .formatted(
                    cell,
                    Arrays.toString(
                        Arrays.copyOfRange(cells, cell * corners, (cell + 1) * corners)),
                    Numbers.brief(lengths[cell] / median),
                    LESSON));
      }
    }
  }

  /** A drawing may show a part on purpose, or cover a quotient twice, but not nearly all of it. */
  private void checkCover(double distanceTolerance) {
    double volume = manifold.volume();
    if (Double.isInfinite(volume) || manifold.dimension() != corners - 1) {
      return;
    }
    double[][] sides = geodesicSides();
    double covered = measure(sides) / volume;
    double whole = Math.max(1, Math.rint(covered));
    // Flat triangles miss curvature and a curved boundary at second order. Segments miss nothing.
    double side = quantile(longest(sides), 0.9);
    double flattening =
        corners == 2
            ? 0
            : 1.5 * side * side / Math.min(volume, Math.pow(Checks.extent(manifold), 2));
    if (covered > 0.75) {
      Checks.close(
          covered,
          whole,
          whole * (flattening + 1e-6 + 2 * distanceTolerance),
          "The fraction of volume() that the cells cover",
          LESSON);
    }
  }
}
