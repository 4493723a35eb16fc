package dev.beltrami.example;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.HeatMixture;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/**
 * The rational quadratic kernel, as a mixture of heat kernels over the times t = eᵛ κ²/2 with the
 * weight w(v) = exp(−(α − d/2) v − α e⁻ᵛ). On ℝᵈ that is (1 + r² / 2ακ²)^(−α). On a closed manifold
 * the mixture converges only if α exceeds d/2.
 *
 * <p>Its parameters are {@code "variance"}, {@code "lengthScale"} (κ) and {@code "alpha"}, which a
 * fit leaves alone unless told to learn it. Immutable and thread-safe.
 */
public final class RationalQuadratic extends SpectralKernel implements Savable {
  private static final String LENGTH_SCALE = "lengthScale";
  private static final String ALPHA = "alpha";

  private final List<Parameter> parameters;
  private final Weights weights;

  private RationalQuadratic(
      Manifold manifold, OptionalInt levels, double variance, double lengthScale, double alpha) {
    super(manifold, levels);
    double half = manifold.dimension() / 2.0;
    if (!(alpha >= half + 0.25 && alpha <= 1e6)) {
      throw new BeltramiException(
          "On "
              + manifold
              + " alpha must lie between "
              + (half + 0.25)
              + " and 1e6, but is "
              + alpha
              + ".");
    }
    parameters =
        List.of(
            Parameter.of(VARIANCE, variance, Parameter.Kind.VARIANCE),
            Parameter.of(LENGTH_SCALE, lengthScale, Parameter.Kind.LENGTH),
            new Parameter(ALPHA, alpha, Parameter.Kind.SHAPE, half + 0.5, half + 100, false));
    weights = new Weights(Math.log(lengthScale * lengthScale / 2), alpha, alpha - half);
  }

  /** The kernel with variance 1, κ = 1 and α = d/2 + 1. */
  public static RationalQuadratic on(Manifold manifold) {
    return new RationalQuadratic(
        manifold, OptionalInt.empty(), 1, 1, manifold.dimension() / 2.0 + 1);
  }

  /** Keeps only so many of the lowest levels. */
  public RationalQuadratic levels(int count) {
    return copy(OptionalInt.of(count), parameters.stream().mapToDouble(Parameter::value).toArray());
  }

  @Override
  public RationalQuadratic with(String name, double value) {
    double[] values = parameters.stream().mapToDouble(Parameter::value).toArray();
    values[parameters.indexOf(parameter(name))] = value;
    return copy(levels(), values);
  }

  private RationalQuadratic copy(OptionalInt levels, double[] values) {
    return new RationalQuadratic(manifold(), levels, values[0], values[1], values[2]);
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  /** Where the manifold has a heat kernel, this gives the kernel without truncation. */
  @Override
  protected Optional<HeatMixture> mixture() {
    return Optional.of(weights);
  }

  /** Elsewhere, as on a mesh, the kernel is a sum over eigenvalues with this density. */
  @Override
  protected double logDensity(double eigenvalue) {
    double peak = weights.peak(eigenvalue);
    return weights.logWeight(peak)
        - eigenvalue * Math.exp(peak)
        + Math.log(weights.integral(eigenvalue, logTime -> 1));
  }

  @Override
  protected double logDensitySlope(String parameter, double eigenvalue) {
    return weights.integral(eigenvalue, logTime -> weights.logWeightSlope(parameter, logTime))
        / weights.integral(eigenvalue, logTime -> 1);
  }

  @Override
  protected boolean isDifferentiable() {
    return true;
  }

  @Override
  public SavedForm savedForm() {
    SavedForm form =
        SavedForm.of("rational-quadratic")
            .withPart("manifold", manifold())
            .with("levels", levels());
    for (Parameter parameter : parameters) {
      form = form.with(parameter.name(), parameter.value());
    }
    return form;
  }

  /** Rebuilds a saved kernel. The constructor checks the file's values, as it does a user's. */
  static RationalQuadratic read(SavedForm form) {
    return new RationalQuadratic(
        form.part("manifold", Manifold.class),
        form.optionalInteger("levels"),
        form.number(VARIANCE),
        form.number(LENGTH_SCALE),
        form.number(ALPHA));
  }

  @Override
  public String toString() {
    return parameters.stream()
        .map(parameter -> parameter.name() + " = " + Numbers.brief(parameter.value()))
        .collect(
            Collectors.joining(
                ", ",
                "RationalQuadratic(",
                (levels().isPresent() ? ", levels = " + levels().getAsInt() : "")
                    + ") on "
                    + manifold()));
  }

  /** The weight w over log t = centre + v. The decay is α − d/2. */
  private record Weights(double centre, double alpha, double decay) implements HeatMixture {
    @Override
    public double step() {
      return 1 / Math.sqrt(11 + 2 * alpha);
    }

    @Override
    public double logWeight(double logTime) {
      return -decay * (logTime - centre) - alpha * Math.expm1(centre - logTime);
    }

    @Override
    public double logWeightSlope(String parameter, double logTime) {
      double pull = alpha * Math.expm1(centre - logTime);
      return parameter.equals(ALPHA) ? alpha * (centre - logTime) - pull : -2 * pull;
    }

    /** The log t at which w exp(−λt) is largest. */
    double peak(double eigenvalue) {
      double root = Math.sqrt(decay * decay + 4 * alpha * eigenvalue * Math.exp(centre));
      return centre + Math.log(2 * alpha / (decay + root));
    }

    /** ∫ factor × w exp(−λt) d log t, over the peak's height, by the trapezoid rule. */
    double integral(double eigenvalue, DoubleUnaryOperator factor) {
      double peak = peak(eigenvalue);
      double damping = eigenvalue * Math.exp(peak);
      double step = 1 / Math.sqrt(11 + 2 * decay + 4 * damping);
      double sum = factor.applyAsDouble(peak);
      for (int side : new int[] {-1, 1}) {
        double height = 1;
        for (int node = 1; height > 1e-17; node++) {
          double offset = side * node * step;
          height =
              Math.exp(
                  -4 * damping * Math.pow(Math.sinh(offset / 2), 2)
                      - decay * (offset + Math.expm1(-offset)));
          sum += height * factor.applyAsDouble(peak + offset);
        }
      }
      return step * sum;
    }
  }
}
