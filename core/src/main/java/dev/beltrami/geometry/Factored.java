package dev.beltrami.geometry;

import dev.beltrami.geometry.internal.algebra.SeparableCovariance;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The capability of a Riemannian product. Its frames are those of each factor in turn. */
public interface Factored {
  /** The manifolds that are multiplied, in order. */
  List<Manifold> factors();

  /** The part of each point that lies in one factor. */
  Points project(Points points, int factor);

  /** The part of a probe that a factor sees: the same operator, on that factor's points. */
  default Probe project(Probe probe, int factor) {
    return probe.at(project(probe.points(), factor));
  }

  /** The covariance that is the product of one covariance on each factor. */
  default Covariance separable(List<? extends Covariance> parts) {
    return new SeparableCovariance(this, List.copyOf(parts));
  }

  /** Functions on one factor, as functions on the product that are constant along the others. */
  default Features lift(Features features, int factor) {
    int before = factors().subList(0, factor).stream().mapToInt(Manifold::dimension).sum();
    return Features.of(
        features.size(),
        probe -> {
          Probe own = project(probe, factor);
          DMatrixRMaj values = features.at(own);
          if (!probe.isGradient()) {
            return values;
          }
          DMatrixRMaj lifted = Matrices.zeros(probe.rows(), values.numCols);
          int block = own.width() * values.numCols;
          for (int point = 0; point < probe.points().size(); point++) {
            System.arraycopy(
                values.data,
                point * block,
                lifted.data,
                (point * probe.width() + before) * values.numCols,
                block);
          }
          return lifted;
        });
  }
}
