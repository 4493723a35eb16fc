package dev.beltrami.manifolds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.ScaledMixture;
import dev.beltrami.geometry.TangentFrames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A product's tables against the sum, time by time, of the products of its factors' kernels. */
class ScaledMixtureTest {

  static List<Manifold> products() {
    Manifold line = Euclidean.of(1);
    Manifold sphere = Sphere.of(2).radius(1.7);
    return List.of(
        Euclidean.of(3),
        Torus.of(3).radii(1, 0.02, 3),
        Torus.of(2).radii(1, 0.3),
        Product.cylinder(),
        Product.of(Euclidean.of(2), Torus.of(2)),
        Product.of(sphere, line),
        Product.of(line, sphere, Euclidean.of(2)),
        Product.of(Product.of(sphere, line), line),
        Product.of(Circle.unit().radius(0.1), sphere),
        Product.of(Sphere.of(3), sphere));
  }

  /** Values, gradients and a derivative in which every scale and weight moves. */
  @ParameterizedTest
  @MethodSource("products")
  void isTheSumOfSeparableTerms(Manifold manifold) {
    Factored product = manifold.require(Factored.class, "This test");
    RandomGenerator random = Seeds.generator(1);
    int count = product.factors().size();
    double[] times =
        IntStream.range(0, 30).mapToDouble(node -> 2e-6 * Math.pow(1.8, node)).toArray();
    double[] weights = Arrays.stream(times).map(time -> time / (1 + time)).toArray();
    double[] scales = random.doubles(count, -2, 2).map(Math::exp).toArray();
    double[] ofScales = random.doubles(count, -2, 2).toArray();
    double[] ofWeights =
        Arrays.stream(weights).map(weight -> weight * random.nextGaussian()).toArray();

    List<Covariance> derivative = new ArrayList<>();
    derivative.add(series(product, times, scales, ofWeights, -1));
    for (int factor = 0; factor < count; factor++) {
      double rate = ofScales[factor];
      derivative.add(
          series(
              product,
              times,
              scales,
              Arrays.stream(weights).map(weight -> rate * weight).toArray(),
              factor));
    }
    ScaledMixture mixture =
        HeatKernel.of(manifold).scaledMixture(times, weights, scales).orElseThrow();

    Points x = manifold.randomPoints(5, 2);
    double[] steps = new double[x.size() * manifold.dimension()];
    Arrays.setAll(
        steps,
        index -> random.nextGaussian() * Math.pow(0.1, Math.floorDiv(index, manifold.dimension())));
    Points z = x.concat(manifold.require(TangentFrames.class, "This test").move(x, steps));
    // A cylinder and a torus of two circles change their method for large matrices.
    for (Points columns :
        manifold.dimension() == 2
            ? List.of(z, z.concat(manifold.randomPoints(4000, 3)))
            : List.of(z)) {
      assertAgree(mixture.covariance(), series(product, times, scales, weights, -1), x, columns, z);
      assertAgree(
          mixture.derivative(ofScales, ofWeights), Covariances.sum(derivative), x, columns, z);
    }
  }

  private static Covariance series(
      Factored product, double[] times, double[] scales, double[] weights, int sloped) {
    return Covariances.series(
        weights,
        node ->
            product.separable(
                IntStream.range(0, scales.length)
                    .mapToObj(
                        factor -> {
                          HeatKernel heat = HeatKernel.of(product.factors().get(factor));
                          double time = scales[factor] * times[node];
                          return factor == sloped ? heat.slope(time) : heat.at(time);
                        })
                    .toList()));
  }

  /** In the leading columns of a matrix. */
  private static void assertAgree(
      Covariance actual, Covariance expected, Points x, Points columns, Points leading) {
    for (Probe first : List.of(Probe.values(x), Probe.gradients(x))) {
      for (Probe second : List.of(Probe.values(leading), Probe.gradients(leading))) {
        DMatrixRMaj truth = expected.matrix(first, second);
        DMatrixRMaj found =
            CommonOps_DDRM.extract(
                actual.matrix(first, second.at(columns)), 0, truth.numRows, 0, truth.numCols);
        assertThat(
                Arrays.stream(CommonOps_DDRM.subtract(found, truth, null).data)
                    .map(Math::abs)
                    .max()
                    .orElseThrow())
            .as("%s and %s", first.operator(), second.operator())
            .isLessThan(1e-11 * CommonOps_DDRM.elementMaxAbs(truth));
      }
    }
  }
}
