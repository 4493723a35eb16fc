package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.mesh.internal.fem.Laplacian;
import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Stencils;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The piecewise-linear functions of a mesh, one for each free vertex. */
final class HatFunctions implements FiniteElements {
  private final Mesh mesh;
  private final Stencils stencils;
  private final Laplacian laplacian;

  HatFunctions(Mesh mesh, Stencils stencils, Laplacian laplacian) {
    this.mesh = mesh;
    this.stencils = stencils;
    this.laplacian = laplacian;
  }

  /** Copies one unknown's row of coefficients to an array, from an offset on. */
  interface Rows {
    void copy(int unknown, double[] target, int offset);
  }

  @Override
  public SymmetricSparse stiffness() {
    return laplacian.problem().stiffness();
  }

  @Override
  public SymmetricSparse mass() {
    return laplacian.problem().mass();
  }

  @Override
  public Features functions(DMatrixRMaj coefficients) {
    if (coefficients.numRows != mesh.levelCount()) {
      throw new BeltramiException(
          mesh + " has " + mesh.levelCount() + " free vertices, not " + coefficients.numRows + ".");
    }
    DMatrixRMaj kept = coefficients.copy();
    return functions(
        kept.numCols,
        (unknown, target, offset) ->
            System.arraycopy(kept.data, unknown * kept.numCols, target, offset, kept.numCols));
  }

  @Override
  public void basisValues(Points points, BasisValue consumer) {
    points.requireOn(mesh);
    int[] unknownOf = laplacian.unknownOf();
    for (int point = 0; point < points.size(); point++) {
      int current = point;
      stencils.value(
          Location.of(points, point),
          (component, vertex, weight) -> {
            int unknown = unknownOf[vertex];
            if (unknown >= 0 && weight != 0) {
              consumer.accept(current, unknown, weight);
            }
          });
    }
  }

  Features functions(int count, Rows rows) {
    return Features.of(count, probe -> evaluate(probe, count, rows));
  }

  /** The unknowns that a probe reads, if it is the values at free vertices and nothing else. */
  Optional<int[]> unknownsAt(Probe probe) {
    Points points = probe.points().requireOn(mesh);
    int[] unknownOf = laplacian.unknownOf();
    int[] unknowns = new int[points.size()];
    for (int point = 0; point < unknowns.length; point++) {
      Location location = Location.of(points, point);
      unknowns[point] = unknownOf[location.first()];
      if (probe.isGradient() || !location.isVertex() || unknowns[point] < 0) {
        return Optional.empty();
      }
    }
    return Optional.of(unknowns);
  }

  private DMatrixRMaj evaluate(Probe probe, int count, Rows rows) {
    Points points = probe.points().requireOn(mesh);
    int[] unknownOf = laplacian.unknownOf();
    DMatrixRMaj values = Matrices.zeros(probe.rows(), count);

    // The JIT vectorises a loop only if its arrays share one index, so sums are formed apart.
    double[] row = new double[count];
    double[][] sums = new double[probe.width()][count];
    Stencils.Term term =
        (component, vertex, weight) -> {
          if (unknownOf[vertex] >= 0) {
            rows.copy(unknownOf[vertex], row, 0);
            double[] sum = sums[component];
            for (int column = 0; column < count; column++) {
              sum[column] += weight * row[column];
            }
          }
        };
    for (int point = 0; point < points.size(); point++) {
      Location location = Location.of(points, point);
      if (probe.isGradient()) {
        stencils.gradient(location, term);
      } else if (location.isVertex() && unknownOf[location.first()] >= 0) {
        rows.copy(unknownOf[location.first()], values.data, point * count);
        continue;
      } else {
        stencils.value(location, term);
      }
      for (int component = 0; component < sums.length; component++) {
        System.arraycopy(
            sums[component], 0, values.data, (point * sums.length + component) * count, count);
        Arrays.fill(sums[component], 0);
      }
    }
    return values;
  }
}
