package dev.beltrami.graphs.internal.spectrum;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A graph as finite elements: each basis function is zero but at one vertex, where it is the root
 * of its mass. The masses are 1, or for the normalised Laplacian the degrees, since D^(−½) L D^(−½)
 * has the eigenvectors D^½ v where L v = λ D v. So L keeps its extended precision and its
 * constants.
 */
record VertexIndicators(Manifold graph, SymmetricSparse stiffness, SymmetricSparse mass)
    implements FiniteElements {
  double height(int vertex) {
    return Math.sqrt(mass.value(vertex));
  }

  /** Turns rows of coefficients at these vertices into values, in place. */
  DMatrixRMaj toValues(int[] vertices, DMatrixRMaj rows) {
    for (int point = 0; point < vertices.length; point++) {
      double height = height(vertices[point]);
      for (int column = 0; height != 1 && column < rows.numCols; column++) {
        rows.data[point * rows.numCols + column] *= height;
      }
    }
    return rows;
  }

  @Override
  public Features functions(DMatrixRMaj coefficients) {
    if (coefficients.numRows != mass.size()) {
      throw new BeltramiException(
          graph
              + " needs a row of coefficients for each vertex, not "
              + coefficients.numRows
              + ".");
    }
    DMatrixRMaj kept = coefficients.copy();
    int count = kept.numCols;
    return Features.of(
        count,
        probe -> {
          int[] vertices = vertices(probe);
          DMatrixRMaj rows = Matrices.zeros(vertices.length, count);
          for (int point = 0; point < vertices.length; point++) {
            System.arraycopy(kept.data, vertices[point] * count, rows.data, point * count, count);
          }
          return toValues(vertices, rows);
        });
  }

  @Override
  public void basisValues(Points points, BasisValue consumer) {
    int[] vertices = vertices(Probe.values(points));
    for (int point = 0; point < vertices.length; point++) {
      consumer.accept(point, vertices[point], height(vertices[point]));
    }
  }

  int[] vertices(Probe probe) {
    if (probe.isGradient()) {
      throw new BeltramiException("A function on a graph has no gradient.");
    }
    Points points = probe.points().requireOn(graph);
    return IntStream.range(0, points.size())
        .map(point -> (int) points.coordinate(point, 0))
        .toArray();
  }
}
