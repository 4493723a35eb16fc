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

/** A graph as finite elements: each basis function is 1 at one vertex, and the mass matrix is I. */
record VertexIndicators(Manifold graph, SymmetricSparse stiffness, SymmetricSparse mass)
    implements FiniteElements {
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
          return rows;
        });
  }

  @Override
  public void basisValues(Points points, BasisValue consumer) {
    int[] vertices = vertices(Probe.values(points));
    for (int point = 0; point < vertices.length; point++) {
      consumer.accept(point, vertices[point], 1);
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
