package dev.beltrami.mesh;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;

/** The lowest eigenpairs of a mesh, as piecewise-linear functions. Each pair is a level. */
public final class MeshSpectrum implements Spectrum {
  private final Mesh mesh;
  private final Stencils stencils;
  private final Eigenpairs pairs;
  private final int levels;

  /** The unknown of each vertex, or −1 where functions are held at zero. */
  private final int[] unknownOf;

  MeshSpectrum(Mesh mesh, Stencils stencils, Laplacian laplacian, int levels) {
    this.mesh = mesh;
    this.stencils = stencils;
    this.levels = levels;
    pairs = laplacian.eigenpairs(levels);
    int[] unknowns = laplacian.unknowns();
    unknownOf = new int[mesh.vertexCount()];
    Arrays.fill(unknownOf, -1);
    for (int unknown = 0; unknown < unknowns.length; unknown++) {
      unknownOf[unknowns[unknown]] = unknown;
    }
  }

  @Override
  public Mesh manifold() {
    return mesh;
  }

  @Override
  public double[] eigenvalues() {
    return Arrays.copyOf(pairs.values(), levels);
  }

  @Override
  public double[] multiplicities() {
    return DoubleStream.generate(() -> 1).limit(levels).toArray();
  }

  /** The solver's result, with its residuals and the count that proves that no pair is missing. */
  public Eigenpairs eigenpairs() {
    return pairs;
  }

  @Override
  public Features eigenfunctions() {
    return Features.of(levels, this::evaluate);
  }

  private DMatrixRMaj evaluate(Probe probe) {
    Points points = probe.points().requireOn(mesh);
    DMatrixRMaj values = Matrices.zeros(probe.rows(), levels);
    for (int point = 0; point < points.size(); point++) {
      int firstRow = point * probe.width();
      Stencils.Term term =
          (component, vertex, weight) -> {
            if (unknownOf[vertex] >= 0) {
              pairs.addRow(
                  unknownOf[vertex], weight, levels, values.data, (firstRow + component) * levels);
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

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d levels up to λ = %.6g, out of %s",
        levels,
        eigenvalues()[levels - 1],
        pairs);
  }
}
