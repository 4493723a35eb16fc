package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.Savable;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/**
 * The tests that every family of scalar or vector kernels must pass. Extend this class once for
 * each manifold that you want to try, and override {@link #kernel}.
 */
public abstract class KernelFamilyContract {
  /**
   * The kernel to test, with its parameters strictly inside their bounds. Every test calls this
   * again.
   */
  protected abstract Kernel kernel();

  /**
   * Whether the average of k(x, x) over the manifold, or of its trace, equals the sum of the
   * variance parameters. It is true by default. If it is false, the variances need only scale the
   * kernel.
   */
  protected boolean isNormalised() {
    return true;
  }

  private static Points points(Kernel kernel, int count, long seed) {
    return kernel.manifold().randomPoints(count, seed);
  }

  /** The kernel is symmetric, also between two batches that share a point. */
  @Test
  public void isSymmetric() {
    Kernel kernel = kernel();
    Points x = points(kernel, 7, 1);
    Points z = points(kernel, 4, 2).concat(x.range(0, 1));
    DMatrixRMaj matrix = kernel.matrix(x, z);
    Checks.shape(matrix, kernel.probe(x).rows(), kernel.probe(z).rows(), "matrix(x, z)");
    Checks.close(
        Matrices.transpose(kernel.matrix(z, x)),
        matrix,
        1e-9 * Checks.size(matrix),
        "matrix(z, x)ᵀ",
        "A covariance is symmetric: k(x, z) = k(z, x)ᵀ.");
  }

  /** The kernel's matrix at 60 random points is positive semi-definite. */
  @Test
  public void isPositiveSemiDefinite() {
    Kernel kernel = kernel();
    Points x = points(kernel, 60, 3);
    Checks.positiveSemiDefinite(
        kernel.matrix(x, x),
        1e-9,
        "matrix(x, x)",
        "A variance would be negative. A Euclidean formula of the geodesic distance is rarely positive definite: give a spectral density or a mixture of heat kernels.");
  }

  /** {@code diagonal} agrees with the diagonal of the full matrix. */
  @Test
  public void diagonalIsThatOfTheMatrix() {
    Kernel kernel = kernel();
    Points x = points(kernel, 9, 4);
    DMatrixRMaj expected = Matrices.column(Matrices.diagonal(kernel.matrix(x, x)));
    Checks.close(
        Matrices.column(kernel.diagonal(kernel.probe(x))),
        expected,
        1e-8 * Checks.size(expected),
        "diagonal",
        "Predicted variances come from diagonal, and must agree with matrix.");
  }

  /**
   * The variance parameter multiplies the kernel. If the family {@link #isNormalised}, it is also
   * the average of k(x, x).
   */
  @Test
  public void varianceSetsTheScale() {
    Kernel kernel = kernel();
    Kernel tripled = kernel;
    double total = 0;
    for (Parameter parameter : kernel.parameters()) {
      if (parameter.kind() == Parameter.Kind.VARIANCE) {
        tripled = tripled.with(parameter.name(), 3 * parameter.value());
        total += 3 * parameter.value();
      }
    }
    assumeTrue(total > 0, "The family has no variance");
    Points x = points(kernel, 5, 5);
    DMatrixRMaj expected = kernel.matrix(x, x);
    CommonOps_DDRM.scale(3, expected);
    Checks.close(
        tripled.matrix(x, x),
        expected,
        1e-9 * Checks.size(expected),
        "the kernel at three times the variance",
        "A variance multiplies the kernel. It is not a standard deviation.");
    if (isNormalised()) {
      Probe probe = kernel.probe(points(kernel, 400, 6));
      double[] diagonal = tripled.diagonal(probe);
      double[] traces = new double[probe.points().size()];
      for (int row = 0; row < diagonal.length; row++) {
        traces[row / probe.width()] += diagonal[row];
      }
      Checks.mean(
          traces,
          total,
          1e-7 * total,
          "The average of k(x, x)",
          "Normalise the kernel, as SpectralKernel does. If the family has constants of its own on purpose, override isNormalised.");
    }
  }

  /**
   * {@code with} changes one parameter in a copy, and refuses unknown names and negative values.
   */
  @Test
  public void withChangesOneParameterOfACopy() {
    Kernel kernel = kernel();
    List<Parameter> before = List.copyOf(kernel.parameters());
    String lesson = "with returns a new kernel that differs in that parameter alone.";
    for (Parameter changed : before) {
      Kernel copy = kernel.with(changed.name(), 0.99 * changed.value());
      for (Parameter parameter : before) {
        Checks.close(
            copy.parameter(parameter.name()).value(),
            (parameter.equals(changed) ? 0.99 : 1) * parameter.value(),
            0,
            parameter.name() + ", after a change of " + changed.name() + ",",
            lesson);
      }
      Checks.require(kernel.parameters().equals(before), "The kernel itself has changed", lesson);
      Checks.refused(
          () -> kernel.with(changed.name(), -1),
          "A negative " + changed.name(),
          "Build each Parameter in the constructor, which checks it.");
    }
    Checks.refused(
        () -> kernel.with("no such name", 1),
        "An unknown parameter",
        "Look it up with parameter(name), which lists the names.");
  }

  /**
   * The derivative in every finite parameter agrees with finite differences. It is checked at the
   * given values and at others, since a missing factor does not show where a parameter is 1.
   */
  @Test
  public void slopesAreDerivativesInTheLogarithm() {
    Kernel given = kernel();
    for (Kernel kernel : List.of(given, moved(given))) {
      Points x = points(kernel, 6, 7);
      checkSlopes(kernel, kernel.probe(x));
      if (kernel.supports(Probe.Operator.GRADIENT)) {
        checkSlopes(kernel, Probe.gradients(x.range(0, 3)));
      }
    }
  }

  /** Each parameter by a factor of its own, down if its bounds allow and else up. */
  private static Kernel moved(Kernel given) {
    Kernel kernel = given;
    int count = 0;
    for (Parameter parameter : given.parameters()) {
      double factor = 1.2 + 0.2 / ++count;
      double down = parameter.value() / factor;
      double value = down > parameter.lower() ? down : parameter.value() * factor;
      if (value < parameter.upper()) {
        kernel = kernel.with(parameter.name(), value);
      }
    }
    return kernel;
  }

  private static void checkSlopes(Kernel kernel, Probe probe) {
    double size = Checks.size(kernel.matrix(probe, probe));
    for (Parameter parameter : kernel.parameters()) {
      DoubleFunction<Kernel> changed =
          step -> kernel.with(parameter.name(), parameter.value() * Math.exp(step));
      // A small change of a smoothness may take the gradient away.
      if (Double.isFinite(parameter.value()) && changed.apply(-0.01).supports(probe.operator())) {
        DMatrixRMaj expected =
            Checks.derivative(step -> changed.apply(step).matrix(probe, probe), 1e-4);
        Checks.close(
            kernel.slope(parameter.name()).matrix(probe, probe),
            expected,
            1e-5 * (size + Checks.size(expected)),
            "the slope in %s at %s, for the %s,"
                .formatted(parameter.name(), Numbers.brief(parameter.value()), probe.operator()),
            "Fits follow it. It is the derivative in the logarithm of the parameter, p ∂/∂p, and so are logDensitySlope and logWeightSlope.");
      }
    }
  }

  /**
   * {@link Kernel#distances} gives the distances that each length scale acts on. A fit takes its
   * starting values and bounds from them.
   */
  @Test
  public void eachLengthHasTheDistancesThatItActsOn() {
    Kernel kernel = kernel();
    List<Parameter> lengths = LengthChecks.lengths(kernel);
    assumeTrue(!lengths.isEmpty(), "The family has no length");
    lengths.forEach(length -> LengthChecks.checkUnit(kernel, length));
    if (kernel.manifold().capability(TangentFrames.class).isPresent()) {
      kernel
          .manifold()
          .capability(Factored.class)
          .ifPresent(product -> LengthChecks.checkFactors(kernel, product));
    }
  }

  /** The kernel's gradients, in one argument and in both, agree with finite differences. */
  @Test
  public void gradientsAreDerivativesAlongTheFrames() {
    Kernel kernel = kernel();
    assumeTrue(kernel.supports(Probe.Operator.GRADIENT), "The field has no gradient");
    Points x = points(kernel, 4, 8);
    Points z = points(kernel, 3, 9);
    for (Probe other : List.of(Probe.values(z), Probe.gradients(z))) {
      DMatrixRMaj expected =
          Checks.gradients(moved -> kernel.matrix(Probe.values(moved), other), x);
      Checks.close(
          kernel.matrix(Probe.gradients(x), other),
          expected,
          1e-4 * Checks.size(expected),
          "the covariance of gradient and " + other.operator(),
          "It is the derivative of the kernel along TangentFrames.move, with a row for each frame vector of each point in turn.");
    }
  }

  /**
   * The covariance of the random features, averaged over 60 seeds, is the kernel. It may differ by
   * 2% more than the sampling error.
   */
  @Test
  public void randomFeaturesAverageToTheKernel() {
    Kernel kernel = kernel();
    Probe probe = kernel.probe(points(kernel, 3, 10));
    DMatrixRMaj expected = kernel.matrix(probe, probe);
    List<DMatrixRMaj> estimates =
        IntStream.range(0, 60)
            .mapToObj(seed -> kernel.randomFeatures(64, seed).at(probe))
            .map(features -> CommonOps_DDRM.multTransB(features, features, null))
            .toList();
    for (int entry = 0; entry < expected.getNumElements(); entry++) {
      int place = entry;
      Checks.mean(
          estimates.stream().mapToDouble(estimate -> estimate.get(place)).toArray(),
          expected.get(entry),
          0.02 * Checks.size(expected),
          "The mean of an entry of ΦΦᵀ over seeds",
          "Samples are made of randomFeatures, and would have another covariance than the kernel.");
    }
  }

  /** If the kernel and its parts are savable, the loaded kernel is the same as the saved one. */
  @Test
  public void survivesSaving() {
    Kernel kernel = kernel();
    assumeTrue(kernel instanceof Savable, "The kernel is not savable");
    // Defaults would hide a parameter that is not saved.
    for (Parameter parameter : kernel.parameters()) {
      if (parameter.learned() && 0.99 * parameter.value() > parameter.lower()) {
        kernel = kernel.with(parameter.name(), 0.99 * parameter.value());
      }
    }
    Kernel loaded = SavingChecks.reloaded(kernel, Kernel.class);
    Checks.require(
        loaded.parameters().equals(kernel.parameters()),
        "The parameters after loading are " + loaded.parameters(),
        SavingChecks.LESSON);
    Points x = points(kernel, 5, 1);
    DMatrixRMaj expected = kernel.matrix(x, x);
    Checks.close(
        loaded.matrix(x, x),
        expected,
        1e-9 * Checks.size(expected),
        "matrix(x, x) after loading",
        SavingChecks.LESSON);
  }
}
