package dev.beltrami.matern;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.covariance.HeatMixture;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.matern.internal.forms.CircleForm;
import dev.beltrami.matern.internal.forms.GammaMixture;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;

/**
 * The Matérn kernel of a Riemannian manifold (Borovitskiy, Terenin, Mostowsky and Deisenroth,
 * 2020): the spectral density Φ(λ) = (2ν/κ² + λ)^(−ν−d/2), and at ν = ∞ the squared exponential,
 * Φ(λ) = exp(−κ²λ/2). It is scaled so that k(x, x) averages to the variance.
 *
 * <p>Its parameters are {@code "variance"}, {@code "lengthScale"} (κ) and {@code "nu"}, which a fit
 * leaves alone unless told to learn it. Immutable and thread-safe.
 */
public final class Matern extends SpectralKernel implements Savable {
  private static final String NU = GammaMixture.NU;

  private final double nu;
  private final double[] lengthScales;
  private final double variance;
  private final List<Parameter> parameters;

  private Matern(
      Manifold manifold, OptionalInt levels, double nu, double[] lengthScales, double variance) {
    super(manifold, levels);
    if (levels.isPresent() && lengthScales.length > 1) {
      throw new BeltramiException(
          "Levels cannot be combined with a length scale for each factor, which reorders them."
              + " Leave levels out, or use Kernel.separable.");
    }
    this.nu = nu;
    this.lengthScales = lengthScales;
    this.variance = variance;
    List<Parameter> all = new ArrayList<>();
    all.add(Parameter.of(VARIANCE, variance, Parameter.Kind.VARIANCE));
    for (int factor = 0; factor < lengthScales.length; factor++) {
      all.add(
          Parameter.of(
              GammaMixture.lengthScaleName(factor, lengthScales.length),
              lengthScales[factor],
              Parameter.Kind.LENGTH));
    }
    all.add(new Parameter(NU, nu, Parameter.Kind.SHAPE, 0.1, 50, false));
    parameters = List.copyOf(all);
  }

  /** The kernel with ν = 3/2, κ = 1 and variance 1. */
  public static Matern on(Manifold manifold) {
    return new Matern(manifold, OptionalInt.empty(), 1.5, new double[] {1}, 1);
  }

  /** Sets the smoothness: any positive number, or infinity for the squared exponential kernel. */
  public Matern nu(double value) {
    return new Matern(manifold(), levels(), value, lengthScales, variance);
  }

  /** Sets κ, in the manifold's unit of distance. */
  public Matern lengthScale(double value) {
    return new Matern(manifold(), levels(), nu, new double[] {value}, variance);
  }

  /**
   * Sets a length scale for each factor of a product, named {@code "lengthScale1"} and so on. This
   * is the kernel with κ = 1 on the product whose factors are shrunk by their length scales.
   */
  public Matern lengthScales(double... values) {
    int factors =
        manifold().require(Factored.class, "A length scale for each factor").factors().size();
    if (values.length != factors) {
      throw new BeltramiException(
          manifold()
              + " has "
              + factors
              + " factors, but "
              + values.length
              + " length scales were given.");
    }
    manifold().require(HeatKernel.class, "A length scale for each factor");
    return new Matern(manifold(), levels(), nu, values.clone(), variance);
  }

  /** Sets the average of k(x, x) over the manifold. */
  public Matern variance(double value) {
    return new Matern(manifold(), levels(), nu, lengthScales, value);
  }

  /**
   * Keeps only so many of the lowest levels. See {@link SpectralKernel} for what happens without.
   */
  public Matern levels(int count) {
    return new Matern(manifold(), OptionalInt.of(count), nu, lengthScales, variance);
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Matern with(String parameter, double value) {
    if (parameter.equals(VARIANCE)) {
      return variance(value);
    } else if (parameter.equals(NU)) {
      return nu(value);
    }
    double[] changed = lengthScales.clone();
    changed[parameters.indexOf(parameter(parameter)) - 1] = value;
    return new Matern(manifold(), levels(), nu, changed, variance);
  }

  @Override
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    int factor = parameters.indexOf(parameter(parameter)) - 1;
    if (lengthScales.length == 1 || factor < 0 || factor >= lengthScales.length) {
      return manifold().distances(x, z);
    }
    Factored product = manifold().require(Factored.class, "A length scale for each factor");
    return product
        .factors()
        .get(factor)
        .distances(product.project(x, factor), product.project(z, factor));
  }

  /** The number κ²λ / 2ν, in terms of which Φ ∝ (1 + it)^(−ν−d/2). */
  private double scaled(double eigenvalue) {
    return lengthScales[0] * lengthScales[0] * eigenvalue / (Double.isInfinite(nu) ? 2 : 2 * nu);
  }

  private double power() {
    return nu + manifold().dimension() / 2.0;
  }

  @Override
  protected double logDensity(double eigenvalue) {
    return Double.isInfinite(nu) ? -scaled(eigenvalue) : -power() * Math.log1p(scaled(eigenvalue));
  }

  @Override
  protected double logDensitySlope(String parameter, double eigenvalue) {
    double scaled = scaled(eigenvalue);
    if (Double.isInfinite(nu)) {
      return parameter.equals(NU) ? 0 : -2 * scaled;
    }
    double pull = power() * scaled / (1 + scaled);
    return parameter.equals(NU) ? pull - nu * Math.log1p(scaled) : -2 * pull;
  }

  @Override
  protected Optional<HeatMixture> mixture() {
    return Optional.of(new GammaMixture(nu, power(), lengthScales));
  }

  @Override
  protected Optional<SpectralDensity.InversePower> inversePower() {
    return Double.isInfinite(nu)
        ? Optional.empty()
        : Optional.of(new SpectralDensity.InversePower(1 / scaled(1), power()));
  }

  @Override
  protected boolean isDifferentiable() {
    return nu > 1;
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    if (isInfiniteSum()
        && !first.isGradient()
        && !second.isGradient()
        && CircleForm.exists(nu)
        && manifold().capability(ClosedCurve.class).isPresent()) {
      CircleForm form = new CircleForm(nu, lengthScales[0], manifold().volume());
      DMatrixRMaj matrix = manifold().distances(first.points(), second.points());
      Work.forRanges(
          matrix.getNumElements(),
          1 << 15,
          (from, to) -> {
            for (int entry = from; entry < to; entry++) {
              matrix.data[entry] = variance * form.correlation(matrix.data[entry]);
            }
          });
      return matrix;
    }
    return super.matrix(first, second);
  }

  @Override
  public String formula() {
    return "k(x, x') = \\frac{\\sigma^2}{C} \\sum_n "
        + (Double.isInfinite(nu)
            ? "e^{-\\kappa^2 \\lambda_n / 2}"
            : "\\left( \\frac{2\\nu}{\\kappa^2} + \\lambda_n \\right)^{-\\nu - d/2}")
        + " f_n(x) \\, f_n(x')";
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("matern")
        .withPart("manifold", manifold())
        .with("variance", variance)
        .with("lengthScales", lengthScales)
        .with("nu", nu)
        .with("levels", levels());
  }

  static Matern read(SavedForm form) {
    Matern kernel =
        on(form.part("manifold", Manifold.class))
            .variance(form.number("variance"))
            .nu(form.number("nu"));
    double[] lengths = form.numbers("lengthScales");
    kernel = lengths.length == 1 ? kernel.lengthScale(lengths[0]) : kernel.lengthScales(lengths);
    return form.has("levels") ? kernel.levels(form.integer("levels")) : kernel;
  }

  @Override
  public String toString() {
    String values =
        parameters.stream()
            .map(parameter -> parameter.name() + " = " + Numbers.brief(parameter.value()))
            .collect(Collectors.joining(", "));
    return "Matern("
        + values
        + (levels().isPresent() ? ", levels = " + levels().getAsInt() : "")
        + ") on "
        + manifold();
  }
}
