package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The functions amplitude × cos(ω · x + phase) on a flat manifold, with x measured as distance. */
public final class Cosines implements Features {
  private final Manifold manifold;
  private final double[] units;
  private final double[][] frequencies;
  private final double[] phases;
  private final double[] amplitudes;

  public Cosines(
      Manifold manifold,
      List<FlatAxis> axes,
      double[][] frequencies,
      double[] phases,
      double[] amplitudes) {
    this.manifold = manifold;
    units = axes.stream().mapToDouble(FlatAxis::unit).toArray();
    this.frequencies = frequencies;
    this.phases = phases;
    this.amplitudes = amplitudes;
  }

  @Override
  public int size() {
    return phases.length;
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    Points points = probe.points().requireOn(manifold);
    DMatrixRMaj values = Matrices.zeros(probe.rows(), size());
    Work.forRanges(
        points.size(),
        (1 << 15) / Math.max(1, size()),
        (from, to) -> {
          double[] position = new double[units.length];
          for (int point = from; point < to; point++) {
            for (int axis = 0; axis < units.length; axis++) {
              position[axis] = units[axis] * points.coordinate(point, axis);
            }
            evaluate(position, probe.isGradient(), values, point * probe.width());
          }
        });
    return values;
  }

  private void evaluate(double[] position, boolean gradient, DMatrixRMaj values, int row) {
    for (int wave = 0; wave < phases.length; wave++) {
      double angle = Matrices.dot(frequencies[wave], position) + phases[wave];
      if (gradient) {
        double slope = -amplitudes[wave] * Math.sin(angle);
        for (int axis = 0; axis < units.length; axis++) {
          values.unsafe_set(row + axis, wave, slope * frequencies[wave][axis]);
        }
      } else {
        values.unsafe_set(row, wave, amplitudes[wave] * Math.cos(angle));
      }
    }
  }
}
