package dev.beltrami.vectorfields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.covariance.HeatMixture;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.testkit.KernelFamilyContract;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Vector fields from a family that the library has never seen. */
class HodgeTest {
  /**
   * The density (1 + κ²λ)⁻⁴ + ratio (1 + κ²λ/30)⁻⁴. Its mixture has two peaks, and carries the
   * length in its time scale.
   */
  private static final class TwoScales extends SpectralKernel implements HeatMixture {
    private final double[] values;
    private final boolean mixes;

    TwoScales(Manifold manifold, boolean mixes, double... values) {
      super(manifold, OptionalInt.empty());
      this.mixes = mixes;
      this.values = values;
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(
          Parameter.of("length", values[0], Parameter.Kind.LENGTH),
          Parameter.of("ratio", values[1], Parameter.Kind.SHAPE),
          Parameter.of(VARIANCE, values[2], Parameter.Kind.VARIANCE));
    }

    @Override
    public Kernel with(String name, double value) {
      double[] changed = values.clone();
      changed[parameters().indexOf(parameter(name))] = value;
      return new TwoScales(manifold(), mixes, changed);
    }

    @Override
    protected double logDensity(double eigenvalue) {
      double scaled = values[0] * values[0] * eigenvalue;
      return Math.log(Math.pow(1 + scaled, -4) + values[1] * Math.pow(1 + scaled / 30, -4));
    }

    @Override
    protected double logDensitySlope(String name, double eigenvalue) {
      double scaled = values[0] * values[0] * eigenvalue;
      double change =
          name.equals("ratio")
              ? values[1] * Math.pow(1 + scaled / 30, -4)
              : -8
                  * scaled
                  * (Math.pow(1 + scaled, -5) + values[1] / 30 * Math.pow(1 + scaled / 30, -5));
      return change / Math.exp(logDensity(eigenvalue));
    }

    @Override
    protected boolean isDifferentiable() {
      return true;
    }

    @Override
    protected Optional<HeatMixture> mixture() {
      return mixes ? Optional.of(this) : Optional.empty();
    }

    @Override
    public double centre() {
      return 0;
    }

    @Override
    public double step() {
      return 0.2;
    }

    private double fineOdds(double logTime) {
      return values[1] * Math.pow(30, 4) * Math.exp(-29 * Math.exp(logTime));
    }

    @Override
    public double logWeight(double logTime) {
      return 4 * logTime - Math.exp(logTime) + Math.log1p(fineOdds(logTime));
    }

    @Override
    public double logWeightSlope(String name, double logTime) {
      return name.equals("ratio") ? fineOdds(logTime) / (1 + fineOdds(logTime)) : 0;
    }

    @Override
    public double[] timeScales() {
      return new double[] {values[0] * values[0]};
    }

    @Override
    public double logTimeScaleSlope(String name, int factor) {
      return name.equals("length") ? 2 : 0;
    }
  }

  private static TwoScales on(Manifold manifold, boolean mixes) {
    return new TwoScales(manifold, mixes, 2, 1e-4, 1.5);
  }

  /** The levels left out have under 1e-8 of the variance, and under 1e-4 of the divergence's. */
  @Test
  void theMixtureGivesTheSumOverEigenfields() {
    Map.of(Cases.SPHERE, 150, Torus.of(2).radii(0.5, 0.5), 2500, Circle.unit(), 300)
        .forEach(
            (manifold, levels) -> {
              Hodge whole = Hodge.of(on(manifold, true));
              Hodge summed = whole.levels(levels);
              assertThat(whole.expansion()).isEmpty();
              assertThat(summed.droppedVariance()).isLessThan(1e-8);
              Points x = manifold.randomPoints(3, 1);
              for (Probe probe :
                  List.of(Probe.vectors(x), new Probe(x, Probe.Operator.DIVERGENCE))) {
                DMatrixRMaj expected = summed.matrix(probe, probe);
                double tolerance =
                    (probe.operator() == Probe.Operator.VECTOR ? 1e-7 : 1e-4)
                        * CommonOps_DDRM.elementMaxAbs(expected);
                assertArrayEquals(expected.data, whole.matrix(probe, probe).data, tolerance);
                for (String name : List.of("length", "ratio")) {
                  assertArrayEquals(
                      summed.slope(name).matrix(probe, probe).data,
                      whole.slope(name).matrix(probe, probe).data,
                      6 * tolerance,
                      manifold + name);
                }
              }
            });
  }

  /** By hand: the fields of the Fourier modes k are k⊥ cos(k · x) / |k|, and the sines. */
  @Test
  void aDivergenceFreeFieldOnTheTorusIsItsFourierSeries() {
    TwoScales scalar = on(Torus.of(2), true);
    DMatrixRMaj expected = new DMatrixRMaj(2, 2);
    double total = 0;
    for (int m = -150; m <= 150; m++) {
      for (int n = -150; n <= 150; n++) {
        double eigenvalue = m * m + n * n;
        if (eigenvalue > 0) {
          double weight = Math.exp(scalar.logDensity(eigenvalue));
          total += weight;
          CommonOps_DDRM.addEquals(
              expected,
              weight * Math.cos(0.3 * m - 0.8 * n) / eigenvalue,
              new DMatrixRMaj(new double[][] {{n * n, -m * n}, {-m * n, m * m}}));
        }
      }
    }
    CommonOps_DDRM.scale(1.5 / total, expected);
    Points two = Torus.of(2).points(new double[][] {{0.5, 0.1}, {0.2, 0.9}});
    assertArrayEquals(
        expected.data,
        Hodge.of(scalar).divergenceFree().matrix(two.range(0, 1), two.range(1, 2)).data,
        1e-8);
  }

  @Test
  void aDensityAloneGivesTheDefaultLevelsAndSaysWhatIsLost() {
    Hodge cut = Hodge.of(on(Cases.SPHERE, false)).curlFree();
    Points x = Cases.SPHERE.randomPoints(3, 2);
    assertArrayEquals(
        Hodge.of(on(Cases.SPHERE, true)).curlFree().levels(31).matrix(x, x).data,
        cut.matrix(x, x).data,
        1e-14);
    SpectralDensity density = on(Cases.SPHERE, false).spectralDensity();
    double[] terms =
        IntStream.range(1, 3000)
            .mapToDouble(
                degree -> (2 * degree + 1) * Math.exp(density.log(degree * (degree + 1.0))))
            .toArray();
    double lost = Arrays.stream(terms).skip(31).sum() / Arrays.stream(terms).sum();
    assertEquals(lost, cut.droppedVariance(), 0.01 * lost);
  }

  @Test
  void theScalarKernelsLevelsAreKeptAndSeveralLengthsRefused() {
    assertThat(
            Hodge.of(Matern.on(Cases.SPHERE).levels(3))
                .curlFree()
                .expansion()
                .orElseThrow()
                .variances())
        .hasSize(3 + 5 + 7);
    assertThatThrownBy(() -> Hodge.of(Matern.on(Torus.of(2)).lengthScales(1, 2)))
        .hasMessageContaining("one length scale");
  }

  @Nested
  class OnSphere extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Hodge.of(on(Cases.SPHERE, true)).divergenceFree();
    }
  }

  /** Below ν = ½ the potential's Laplacian has no variance, which must not stop the waves. */
  @Nested
  class VeryRough extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(Cases.SPHERE).nu(0.3);
    }
  }
}
