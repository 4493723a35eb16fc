package dev.beltrami.vectorfields;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.vectorfields.internal.hodge.HodgeHeat;
import dev.beltrami.vectorfields.internal.hodge.HodgeLevels;
import dev.beltrami.vectorfields.internal.hodge.HodgeSpectra;
import dev.beltrami.vectorfields.internal.hodge.MaternDensity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The Hodge–Matérn kernel of tangent vector fields (Robert-Nicoud, Krause and Borovitskiy, 2024): Σ
 * Φ(λ) s(x) s(z)ᵀ over the eigenfields s of the Hodge Laplacian, with the Matérn density Φ. It is
 * scaled so that the trace of k(x, x) averages to the variance.
 *
 * <p>Its parameters are {@code "variance"}, {@code "lengthScale"} (κ) and {@code "nu"}, which a fit
 * leaves alone unless told to learn it. Immutable and thread-safe.
 */
public final class HodgeMatern implements Kernel {
  private static final String VARIANCE = "variance";

  /** If log Φ falls by this much over the default levels, they are the infinite sum to rounding. */
  private static final double NEGLIGIBLE = 30;

  private final HodgeSpectra spectra;
  private final MaternDensity density;
  private final double variance;
  private final OptionalInt levels;
  private final List<Parameter> parameters;
  private volatile @Nullable Sum sum;

  /** The levels, and the heat kernel where they are not enough. */
  private record Sum(Kernel finite, Optional<HodgeHeat> infinite) {
    Covariance covariance() {
      return infinite.map(HodgeHeat::covariance).orElse(finite);
    }
  }

  private HodgeMatern(
      HodgeSpectra spectra, MaternDensity density, double variance, OptionalInt levels) {
    this.spectra = spectra;
    this.density = density;
    this.variance = variance;
    this.levels = levels;
    List<Parameter> all =
        List.of(
            Parameter.of(VARIANCE, variance, Parameter.Kind.VARIANCE),
            Parameter.of(MaternDensity.LENGTH_SCALE, density.lengthScale(), Parameter.Kind.LENGTH),
            new Parameter(MaternDensity.NU, density.nu(), Parameter.Kind.SHAPE, 0.1, 50, false));
    parameters = isHarmonic() ? all.subList(0, 1) : all;
  }

  /**
   * The kernel of all three classes of fields, with ν = 3/2, κ = 1 and variance 1.
   *
   * @throws BeltramiException with the reason, if the manifold has no {@link Eigenfields}
   */
  public static HodgeMatern on(Manifold manifold) {
    return new HodgeMatern(
        HodgeSpectra.all(manifold),
        new MaternDensity(1.5, 1, manifold.dimension()),
        1,
        OptionalInt.empty());
  }

  /** Keeps only gradients: the paper's "pure divergence" kernel. */
  public HodgeMatern curlFree() {
    return only(Probe.Operator.CURL_FREE);
  }

  /**
   * Keeps only the fields without divergence that are not harmonic: the paper's "pure curl" kernel.
   */
  public HodgeMatern divergenceFree() {
    return only(Probe.Operator.DIVERGENCE_FREE);
  }

  /** Keeps only the fields with neither divergence nor curl. Its one parameter is the variance. */
  public HodgeMatern harmonic() {
    return only(Probe.Operator.HARMONIC);
  }

  private HodgeMatern only(Probe.Operator part) {
    if (!exists(part)) {
      throw new BeltramiException(
          "A vector field on "
              + manifold()
              + " has no "
              + part
              + (part == Probe.Operator.HARMONIC
                  ? ": that takes a hole or a handle to go round."
                  : ". On a curve, the one field without divergence is harmonic()."));
    }
    return new HodgeMatern(spectra.only(part), density, variance, levels);
  }

  private boolean exists(Probe.Operator part) {
    return part == Probe.Operator.HARMONIC
        ? spectra.eigenfields.harmonic().size() > 0
        : part == Probe.Operator.CURL_FREE || manifold().dimension() > 1;
  }

  /**
   * The sum of a kernel for each class that the manifold has, each with parameters of its own, such
   * as {@code "curlFree.variance"}, {@code "divergenceFree.lengthScale"} and {@code
   * "harmonic.variance"}. They start at this kernel's, with its variance shared equally.
   */
  public Kernel compositional() {
    List<String> names = List.of("curlFree", "divergenceFree", "harmonic");
    List<Probe.Operator> present = HodgeSpectra.CLASSES.stream().filter(this::exists).toList();
    Map<String, Kernel> terms = new LinkedHashMap<>();
    present.forEach(
        part ->
            terms.put(
                names.get(HodgeSpectra.CLASSES.indexOf(part)),
                only(part).variance(variance / present.size())));
    return Kernel.sum(terms);
  }

  /** Sets the smoothness: any positive number, or infinity for the heat kernel. */
  public HodgeMatern nu(double value) {
    return new HodgeMatern(
        spectra,
        new MaternDensity(value, density.lengthScale(), density.dimension()),
        variance,
        levels);
  }

  /** Sets κ, in the manifold's unit of distance. */
  public HodgeMatern lengthScale(double value) {
    return new HodgeMatern(
        spectra, new MaternDensity(density.nu(), value, density.dimension()), variance, levels);
  }

  /** Sets the average of the squared length of the field. */
  public HodgeMatern variance(double value) {
    return new HodgeMatern(spectra, density, value, levels);
  }

  /**
   * Keeps the harmonic fields and so many of the lowest levels above zero: degrees 1 to L on the
   * sphere. Without it the sum is infinite on the circle, S² and T², and elsewhere stops at the
   * manifold's default, with the loss in {@link #droppedVariance}.
   */
  public HodgeMatern levels(int count) {
    return new HodgeMatern(
        spectra, density, variance, OptionalInt.of(DiscreteSpectrum.requireLevels(count)));
  }

  private boolean isHarmonic() {
    return spectra.components() == 0;
  }

  private boolean isInfiniteSum() {
    return levels.isEmpty()
        && !isHarmonic()
        && spectra.eigenfields.hasPotentials()
        && manifold().capability(HeatKernel.class).isPresent();
  }

  private Sum sum() {
    Sum known = sum;
    if (known == null) {
      known =
          new Sum(
              new HodgeLevels(this, spectra, density, isHarmonic() ? OptionalInt.of(0) : levels),
              isInfiniteSum() ? infinite() : Optional.empty());
      sum = known;
    }
    return known;
  }

  private Optional<HodgeHeat> infinite() {
    double[] eigenvalues = spectra.spectrum(spectra.defaultLevels()).eigenvalues();
    double lowest = eigenvalues[spectra.zeroLevels()];
    return density.log(lowest) - density.log(eigenvalues[eigenvalues.length - 1]) > NEGLIGIBLE
        ? Optional.empty()
        : Optional.of(new HodgeHeat(spectra, density, variance, lowest));
  }

  @Override
  public Manifold manifold() {
    return spectra.manifold;
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public HodgeMatern with(String parameter, double value) {
    return switch (parameter(parameter).name()) {
      case VARIANCE -> variance(value);
      case MaternDensity.NU -> nu(value);
      default -> lengthScale(value);
    };
  }

  @Override
  public boolean supports(Probe.Operator operator) {
    boolean smooth = density.nu() > 1 || !isInfiniteSum();
    return switch (operator) {
      case DIVERGENCE -> smooth || !spectra.has(Probe.Operator.CURL_FREE);
      case VORTICITY ->
          manifold().dimension() == 2 && (smooth || !spectra.has(Probe.Operator.DIVERGENCE_FREE));
      default -> operator == Probe.Operator.VECTOR || operator.isPart();
    };
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    requireSupport(first);
    requireSupport(second);
    return sum().covariance().matrix(first, second);
  }

  @Override
  public double[] diagonal(Probe probe) {
    requireSupport(probe);
    return sum().covariance().diagonal(probe);
  }

  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    requireSupport(anchors);
    return sum().covariance().combine(anchors, coefficients);
  }

  @Override
  public Covariance slope(String parameter) {
    return parameter(parameter).name().equals(VARIANCE)
        ? this
        : sum()
            .infinite()
            .map(heat -> heat.slope(parameter))
            .orElseGet(() -> sum().finite().slope(parameter));
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    Numbers.requirePositive(count, "The number of features");
    return sum()
        .infinite()
        .map(heat -> heat.randomFeatures(count, Seeds.generator(seed)))
        .orElseGet(() -> sum().finite().randomFeatures(count, seed));
  }

  @Override
  public Features features(int count) {
    return isInfiniteSum()
        ? levels(spectra.levelsWithin(count)).features(count)
        : sum().finite().features(count);
  }

  @Override
  public Optional<Expansion> expansion() {
    return isInfiniteSum() ? Optional.empty() : sum().finite().expansion();
  }

  @Override
  public double droppedVariance() {
    return isInfiniteSum() || isHarmonic()
        ? sum().infinite().map(HodgeHeat::droppedVariance).orElse(0.0)
        : sum().finite().droppedVariance();
  }

  @Override
  public double smoothBelow() {
    return isInfiniteSum() ? 0 : sum().finite().smoothBelow();
  }

  @Override
  public String formula() {
    String weight =
        isHarmonic()
            ? ""
            : density.isGaussian()
                ? "e^{-\\kappa^2 \\lambda_n / 2}"
                : "\\left(\\frac{2\\nu}{\\kappa^2} + \\lambda_n\\right)^{-\\nu - d/2}";
    return "k(x, z) = \\frac{\\sigma^2}{C} \\sum_n " + weight + " s_n(x)\\, s_n(z)^\\top";
  }

  @Override
  public String toString() {
    return "HodgeMatern("
        + (spectra.classes.size() == 1
            ? spectra.classes.get(0).toString().replace(" part", ", ")
            : "")
        + parameters.stream()
            .map(parameter -> parameter.name() + " = " + Numbers.brief(parameter.value()))
            .collect(Collectors.joining(", "))
        + (levels.isPresent() && !isHarmonic() ? ", levels = " + levels.getAsInt() : "")
        + ") on "
        + manifold();
  }
}
