package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Coordinates from the distances to a few landmarks, where those are the distances of a Euclidean
 * space, as an anisotropic kernel's are. With the first landmark as origin, 2 x·z = |x|² + |z|² −
 * |x − z|², and a Cholesky factor of the landmarks' products turns a point's products into
 * coordinates.
 */
final class Trilateration {
  private static final int MOST_DIMENSIONS = 8;

  /** A squared distance is reproduced if it is off by less than this fraction of the largest. */
  private static final double EXACT = 1e-9;

  private Trilateration() {}

  /** The coordinates, if they reproduce the distances among a sample. */
  static Optional<Function<Points, DMatrixRMaj>> of(
      BiFunction<Points, Points, DMatrixRMaj> distance, Points sample) {
    DMatrixRMaj distances = distance.apply(sample, sample);
    double negligible = EXACT * Math.pow(CommonOps_DDRM.elementMax(distances), 2);
    DMatrixRMaj products = products(distances);
    DMatrixRMaj left = products.copy();
    List<Integer> landmarks = new ArrayList<>(List.of(0));
    while (!(CommonOps_DDRM.elementMaxAbs(left) <= negligible)) {
      double[] diagonal = Matrices.diagonal(left);
      int pivot =
          IntStream.range(0, diagonal.length)
              .reduce((one, other) -> diagonal[other] > diagonal[one] ? other : one)
              .orElseThrow();
      if (landmarks.size() > MOST_DIMENSIONS || !(diagonal[pivot] > negligible)) {
        return Optional.empty();
      }
      DMatrixRMaj column = Matrices.column(Matrices.columnOf(left, pivot));
      CommonOps_DDRM.multAddTransB(-1 / diagonal[pivot], column, column, left);
      landmarks.add(pivot);
    }
    if (landmarks.size() == 1) {
      return Optional.empty();
    }
    Points chosen = sample.select(landmarks.stream().mapToInt(point -> point).toArray());
    int size = chosen.size();
    DMatrixRMaj among = distance.apply(chosen, chosen);
    return Dense.algebra()
        .cholesky(Columns.block(products(among), 1, size, 1, size))
        .map(
            lower ->
                points -> {
                  DMatrixRMaj own = products(distance.apply(chosen, points), among);
                  return Matrices.transpose(
                      Dense.algebra().solve(lower, false, Matrices.rowsOf(own, 1, size)));
                });
  }

  private static DMatrixRMaj products(DMatrixRMaj distances) {
    return products(distances, distances);
  }

  /** Between landmarks, by rows, and points, given the distances among the landmarks too. */
  private static DMatrixRMaj products(DMatrixRMaj distances, DMatrixRMaj among) {
    DMatrixRMaj products = distances.createLike();
    for (int landmark = 0; landmark < products.numRows; landmark++) {
      for (int point = 0; point < products.numCols; point++) {
        double squares = Math.pow(among.get(0, landmark), 2) + Math.pow(distances.get(0, point), 2);
        products.set(landmark, point, (squares - Math.pow(distances.get(landmark, point), 2)) / 2);
      }
    }
    return products;
  }
}
