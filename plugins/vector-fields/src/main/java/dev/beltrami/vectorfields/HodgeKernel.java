package dev.beltrami.vectorfields;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.vectorfields.internal.hodge.HodgeHeat;
import dev.beltrami.vectorfields.internal.hodge.HodgeLevels;
import dev.beltrami.vectorfields.internal.hodge.HodgeSpectra;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** What the kernels over eigenfields share: all but the name, and the type that setters return. */
abstract class HodgeKernel<K extends HodgeKernel<K>> implements Kernel, Savable {
  static final String VARIANCE = "variance";
  private static final List<String> CLASS_NAMES = List.of("curlFree", "divergenceFree", "harmonic");

  /** If log Φ falls by this much over the default levels, they are the infinite sum to rounding. */
  private static final double NEGLIGIBLE = 30;

  /** Gives the density and the parameters. It is never evaluated. */
  final SpectralKernel scalar;

  final OptionalInt levels;
  private final HodgeSpectra spectra;
  private final SpectralDensity density;
  private final List<Parameter> parameters;
  private volatile @Nullable HodgeSum sum;

  /** The levels, and the heat kernel where they are not enough. */
  private record HodgeSum(Kernel finite, Optional<HodgeHeat> infinite) {
    Covariance covariance() {
      return infinite.map(HodgeHeat::covariance).orElse(finite);
    }
  }

  HodgeKernel(HodgeSpectra spectra, SpectralKernel scalar, OptionalInt levels) {
    this.spectra = spectra;
    this.scalar = scalar;
    this.levels = levels;
    density = scalar.spectralDensity();
    parameters = isHarmonic() ? List.of(scalar.parameter(VARIANCE)) : scalar.parameters();
  }

  abstract K copy(HodgeSpectra spectra, SpectralKernel scalar, OptionalInt levels);

  /** Sets a parameter of the density, even one that harmonic fields do not depend on. */
  final K set(String parameter, double value) {
    return copy(spectra, (SpectralKernel) scalar.with(parameter, value), levels);
  }

  final K truncated(int count) {
    return copy(spectra, scalar, OptionalInt.of(DiscreteSpectrum.requireLevels(count)));
  }

  private double variance() {
    return scalar.parameter(VARIANCE).value();
  }

  final K only(Probe.Operator part) {
    if (!exists(part)) {
      throw new BeltramiException(
          "A field on %s has no %s. %s"
              .formatted(
                  manifold(),
                  part,
                  part == Probe.Operator.HARMONIC
                      ? "A harmonic field runs around a hole or a handle, and this space has none."
                      : spectra.isFlow()
                          ? "That part runs around triangles, and there are none. Use harmonic() for flows around other loops."
                          : "On a curve, the only field without divergence is constant. Use harmonic() for it."));
    }
    return copy(spectra.only(part), scalar, levels);
  }

  private boolean exists(Probe.Operator part) {
    return part == Probe.Operator.HARMONIC
        ? spectra.eigenfields.harmonic().size() > 0
        : part == Probe.Operator.CURL_FREE
            || manifold().dimension() > 1
            || (spectra.isFlow() && spectra.eigenfields.divergenceFree(1).eigenvalues().length > 0);
  }

  /**
   * Returns the sum of one kernel for each of the curl-free, divergence-free and harmonic parts
   * that the manifold has. Each has its own parameters, such as {@code "curlFree.variance"}, {@code
   * "divergenceFree.lengthScale"} and {@code "harmonic.variance"}, so a fit can learn how much of
   * the field each part explains. They start at this kernel's values, with its variance divided
   * equally.
   */
  public Kernel compositional() {
    List<Probe.Operator> present = HodgeSpectra.CLASSES.stream().filter(this::exists).toList();
    Map<String, Kernel> terms = new LinkedHashMap<>();
    present.forEach(
        part ->
            terms.put(
                CLASS_NAMES.get(HodgeSpectra.CLASSES.indexOf(part)),
                only(part).set(VARIANCE, variance() / present.size())));
    return Kernel.sum(terms);
  }

  final boolean isHarmonic() {
    return spectra.components() == 0;
  }

  private boolean isInfiniteSum() {
    return levels.isEmpty()
        && !isHarmonic()
        && density.mixture().isPresent()
        && spectra.eigenfields.hasPotentials()
        && manifold().capability(HeatKernel.class).isPresent();
  }

  private HodgeSum sum() {
    HodgeSum known = sum;
    if (known == null) {
      known =
          new HodgeSum(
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
        : Optional.of(new HodgeHeat(spectra, density, variance(), lowest));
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
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    return scalar.distances(parameter, x, z);
  }

  @Override
  public boolean supports(Probe.Operator operator) {
    if (spectra.isFlow()) {
      return operator == Probe.Operator.VALUE || operator.isPart();
    }
    boolean smooth = density.isDifferentiable() || !isInfiniteSum();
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
        ? truncated(spectra.levelsAboveZeroWithin(count)).features(count)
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
    return isInfiniteSum() || spectra.isFlow() ? 0 : sum().finite().smoothBelow();
  }

  /** The defining equation, given the density in LaTeX. */
  final String formula(String weight) {
    return "k(x, z) = \\frac{\\sigma^2}{C} \\sum_n "
        + (isHarmonic() ? "" : weight)
        + " s_n(x)\\, s_n(z)^\\top";
  }

  /** The class of fields, if only one is kept, as the start of a list. */
  final String classLabel() {
    return spectra.classes.size() == 1
        ? spectra.classes.get(0).toString().replace(" part", ", ")
        : "";
  }

  final SavedForm savedForm(String type) {
    SavedForm form = SavedForm.of(type).withPart("scalar", scalar).with("levels", levels);
    return spectra.classes.size() > 1
        ? form
        : form.with("only", CLASS_NAMES.get(HodgeSpectra.CLASSES.indexOf(spectra.classes.get(0))));
  }

  /**
   * This kernel of all classes, with the scalar kernel, the class and the levels of a saved one.
   */
  final K restored(SavedForm form) {
    K kernel = copy(spectra, form.part("scalar", SpectralKernel.class), OptionalInt.empty());
    if (form.has("levels")) {
      kernel = kernel.truncated(form.integer("levels"));
    }
    return form.has("only")
        ? kernel.only(HodgeSpectra.CLASSES.get(CLASS_NAMES.indexOf(form.text("only"))))
        : kernel;
  }
}
