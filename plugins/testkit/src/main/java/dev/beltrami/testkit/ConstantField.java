package dev.beltrami.testkit;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A field on a single point, for models in which only the likelihood matters. */
record ConstantField(double variance) implements Kernel {
  static final Manifold POINT =
      new Manifold() {
        @Override
        public int dimension() {
          return 1;
        }

        @Override
        public double volume() {
          return 1;
        }

        @Override
        public Points points(double[][] rows) {
          return Points.of(this, 1, rows);
        }

        @Override
        public DMatrixRMaj distances(Points x, Points z) {
          return new DMatrixRMaj(x.size(), z.size());
        }

        @Override
        public Points randomPoints(int count, long seed) {
          return points(new double[count][1]);
        }
      };

  @Override
  public Manifold manifold() {
    return POINT;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of();
  }

  @Override
  public Kernel with(String parameter, double value) {
    throw new BeltramiException("A constant field has no parameters.");
  }

  @Override
  public Covariance slope(String parameter) {
    throw new BeltramiException("A constant field has no parameters.");
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    return filled(first.rows(), second.rows(), variance);
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    return Features.of(1, probe -> filled(probe.rows(), 1, Math.sqrt(variance)));
  }

  private static DMatrixRMaj filled(int rows, int columns, double value) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
    matrix.fill(value);
    return matrix;
  }
}
