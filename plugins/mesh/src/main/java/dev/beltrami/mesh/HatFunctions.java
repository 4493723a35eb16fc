package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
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

  /** Adds a multiple of one unknown's row of coefficients to an array, from an offset on. */
  interface Rows {
    void add(int unknown, double weight, double[] target, int offset);
  }

  @Override
  public SymmetricSparse stiffness() {
    return laplacian.problem(1).stiffness();
  }

  @Override
  public SymmetricSparse mass() {
    return laplacian.problem(1).mass();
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
        (unknown, weight, target, offset) -> {
          for (int column = 0; column < kept.numCols; column++) {
            target[offset + column] += weight * kept.unsafe_get(unknown, column);
          }
        });
  }

  @Override
  public void basisValues(Points points, BasisValue consumer) {
    int[] unknowns = laplacian.unknowns();
    for (int point = 0; point < points.requireOn(mesh).size(); point++) {
      int current = point;
      stencils.value(
          Location.of(points, point),
          (component, vertex, weight) -> {
            int unknown = Arrays.binarySearch(unknowns, vertex);
            if (unknown >= 0 && weight != 0) {
              consumer.accept(current, unknown, weight);
            }
          });
    }
  }

  Features functions(int count, Rows rows) {
    int[] unknowns = laplacian.unknowns();
    // −1 where functions are held at zero.
    int[] unknownOf = new int[mesh.vertexCount()];
    Arrays.fill(unknownOf, -1);
    for (int unknown = 0; unknown < unknowns.length; unknown++) {
      unknownOf[unknowns[unknown]] = unknown;
    }
    return Features.of(count, probe -> evaluate(probe, count, unknownOf, rows));
  }

  private DMatrixRMaj evaluate(Probe probe, int count, int[] unknownOf, Rows rows) {
    Points points = probe.points().requireOn(mesh);
    DMatrixRMaj values = Matrices.zeros(probe.rows(), count);
    for (int point = 0; point < points.size(); point++) {
      int firstRow = point * probe.width();
      Stencils.Term term =
          (component, vertex, weight) -> {
            if (unknownOf[vertex] >= 0) {
              rows.add(unknownOf[vertex], weight, values.data, (firstRow + component) * count);
            }
          };
      if (probe.isGradient()) {
        stencils.gradient(Location.of(points, point), term);
      } else {
        stencils.value(Location.of(points, point), term);
      }
    }
    return values;
  }
}
