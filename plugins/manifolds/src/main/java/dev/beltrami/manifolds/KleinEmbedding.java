package dev.beltrami.manifolds;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The flat Klein bottle in ℝ⁷, with no stretching. Each coordinate is a wave in u times a wave in
 * v. A bottle more than twice as wide as it is long is wound several times around v, and so passes
 * through itself; its frames are still orthonormal and smooth.
 */
final class KleinEmbedding implements Embedded {
  private static final double SINE = -Math.PI / 2;

  /** The function amplitude × cos(inU u + phaseU) × cos(inV v + phaseV). */
  private record Wave(double amplitude, double inU, double phaseU, double inV, double phaseV) {
    /** The derivative of these orders. Many turns are reduced first, or they swallow the phase. */
    double at(double u, double v, int orderU, int orderV) {
      return amplitude
          * Math.pow(inU, orderU)
          * Math.cos(inU * u + phaseU + orderU * Math.PI / 2)
          * Math.pow(inV, orderV)
          * Math.cos(Math.IEEEremainder(inV * v, 2 * Math.PI) + phaseV + orderV * Math.PI / 2);
    }
  }

  private final KleinBottle bottle;
  private final double along;
  private final double around;
  private final List<Wave> waves;

  KleinEmbedding(KleinBottle bottle, double along, double around) {
    this.bottle = bottle;
    this.along = along;
    this.around = around;
    double turns = Math.ceil(around / (2 * along));
    double tube = around / turns;
    // The twisted tube moves by tube / 2 for each unit of u, and a circle makes up the rest.
    double circle = Math.sqrt(Math.max(0, along * along - tube * tube / 4));
    waves =
        List.of(
            new Wave(circle, 1, 0, 0, 0),
            new Wave(circle, 1, SINE, 0, 0),
            new Wave(tube * Math.sqrt(0.75), 0, 0, turns, 0),
            new Wave(tube / 2, 1, 0, turns, 0),
            new Wave(tube / 2, 1, SINE, turns, 0),
            new Wave(tube, 0.5, 0, turns, SINE),
            new Wave(tube, 0.5, SINE, turns, SINE));
  }

  private DMatrixRMaj derivative(Points points, int orderU, int orderV) {
    DMatrixRMaj values = Matrices.zeros(points.requireOn(bottle).size(), waves.size());
    double scale = Math.pow(along, -orderU) * Math.pow(around, -orderV);
    Arrays.setAll(
        values.data,
        entry ->
            scale
                * waves
                    .get(entry % waves.size())
                    .at(
                        points.coordinate(entry / waves.size(), 0),
                        points.coordinate(entry / waves.size(), 1),
                        orderU,
                        orderV));
    return values;
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return derivative(points, 0, 0);
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return DMatrixRMaj.wrap(
        2 * points.size(),
        waves.size(),
        Matrices.beside(List.of(derivative(points, 1, 0), derivative(points, 0, 1))).data);
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return CommonOps_DDRM.add(derivative(points, 2, 0), derivative(points, 0, 2), null);
  }
}
