package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import java.util.function.Supplier;

/** A function of two positive definite matrices P and Q through the eigenvalues of P⁻¹Q alone. */
public final class CongruenceInvariant extends PairCovariance {
  /** The function, in terms of the logarithms of those eigenvalues. */
  public interface OfLogEigenvalues {
    /**
     * Its value.
     *
     * @param scaleSquare the squared distance along the multiples of P: n times the squared mean
     * @param shape the logarithms less their mean. Their norm is the rest of the distance
     */
    double at(double scaleSquare, double[] shape);
  }

  private final Manifold space;
  private final OfLogEigenvalues function;

  public CongruenceInvariant(Manifold space, OfLogEigenvalues function) {
    this.space = space;
    this.function = function;
  }

  @Override
  protected Supplier<Pairs> prepare(Probe first, Probe second) {
    MatrixRoot[] x = MatrixRoot.ofEach(first.points().requireOn(space));
    MatrixRoot[] z = MatrixRoot.ofEach(second.points().requireOn(space));
    return () ->
        (one, other, matrix, offset, stride) -> {
          MatrixRoot quotient = x[one].whiten(z[other]);
          double[] shape = quotient.intoLogEigenvalues();
          matrix[offset] +=
              function.at(shape.length * quotient.logScale * quotient.logScale, shape);
        };
  }
}
