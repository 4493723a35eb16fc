package dev.beltrami.covariance.internal.anisotropy;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FlatMap;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * A flat map, followed by a linear map of two adjacent axes: (x, y) ↦ (xx x + xy y, yx x + yy y).
 * It carries covariances and features from the flat space back to the manifold.
 *
 * @param axis the first of the two
 */
record Deformation(FlatMap map, int axis, double xx, double xy, double yx, double yy) {
  /** The map in which a kernel with this ratio and azimuth, in degrees, is isotropic. */
  static Deformation of(FlatMap map, int axis, double ratio, double azimuth) {
    double sine = Math.sin(Math.toRadians(azimuth));
    double cosine = Math.cos(Math.toRadians(azimuth));
    double root = Math.sqrt(ratio);
    return new Deformation(map, axis, sine / root, cosine / root, cosine * root, -sine * root);
  }

  /** The same map, with the diagonals of its image as axes. */
  Deformation diagonal() {
    double half = Math.sqrt(0.5);
    return new Deformation(
        map, axis, half * (xx + yx), half * (xy + yy), half * (xx - yx), half * (xy - yy));
  }

  private double[] transform(double[] rows, int width) {
    for (int entry = axis; entry < rows.length; entry += width) {
      double x = rows[entry];
      double y = rows[entry + 1];
      rows[entry] = xx * x + xy * y;
      rows[entry + 1] = yx * x + yy * y;
    }
    return rows;
  }

  Points apply(Points points) {
    Points flat = map.apply(points);
    return Points.of(flat.manifold(), flat.width(), transform(flat.flat(), flat.width()));
  }

  private Probe apply(Probe probe) {
    return probe.at(apply(probe.points()));
  }

  /** The chain rule: from rows of derivatives along the flat axes to those along the frames. */
  private DMatrixRMaj alongFrames(Probe probe, DMatrixRMaj rows) {
    if (!probe.isGradient()) {
      return rows;
    }
    int width = probe.width();
    double[] frames = transform(map.frames(probe.points()).data, width);
    DMatrixRMaj pulled = rows.createLike();
    for (int row = 0; row < rows.numRows; row++) {
      for (int component = 0; component < width; component++) {
        double factor = frames[row * width + component];
        int from = (row / width * width + component) * rows.numCols;
        for (int column = 0; column < rows.numCols; column++) {
          pulled.data[row * rows.numCols + column] += factor * rows.data[from + column];
        }
      }
    }
    return pulled;
  }

  Features pullBack(Features flat) {
    return Features.of(flat.size(), probe -> alongFrames(probe, flat.at(apply(probe))));
  }

  Covariance pullBack(Covariance flat) {
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        Probe rows = apply(first);
        // A covariance knows a symmetric matrix by its equal probes, and computes half of it.
        boolean isSymmetric = first.equals(second);
        DMatrixRMaj matrix =
            alongFrames(first, flat.matrix(rows, isSymmetric ? rows : apply(second)));
        if (!second.isGradient()) {
          return matrix;
        }
        matrix = Matrices.transpose(alongFrames(second, Matrices.transpose(matrix)));
        return isSymmetric ? Matrices.symmetrize(matrix) : matrix;
      }

      @Override
      public double[] diagonal(Probe probe) {
        return probe.isGradient() ? Covariance.super.diagonal(probe) : flat.diagonal(apply(probe));
      }
    };
  }
}
