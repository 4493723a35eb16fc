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
 * The Matérn kernel on a manifold (Borovitskiy, Terenin, Mostowsky and Deisenroth, 2020). On
 * Euclidean space it is the classical Matérn kernel.
 *
 * <p>It gives an eigenfunction of −Δ with the eigenvalue λ a variance proportional to (2ν/κ² +
 * λ)^(−ν−d/2), where d is the dimension. At ν = ∞ it is the squared exponential or heat kernel,
 * with exp(−κ²λ/2). It is scaled so that k(x, x) averages to the variance over the manifold.
 *
 * <p>Its parameters are {@code "variance"}, {@code "lengthScale"} (κ) and {@code "nu"}. A fit
 * learns the first two, and ν only after {@code learn("nu")}. Kernels are immutable and
 * thread-safe.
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
          "levels(…) cannot be combined with a length scale for each factor, because those length scales change which levels matter most. Leave levels(…) out, or truncate a kernel on each factor and join them with Kernel.separable.");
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

  /**
   * The kernel with the defaults ν = 3/2, κ = 1 and variance 1.
   *
   * @param manifold the space of the inputs
   * @return the kernel
   * @throws BeltramiException if the manifold has neither a heat kernel nor a discrete spectrum
   */
  public static Matern on(Manifold manifold) {
    return new Matern(manifold, OptionalInt.empty(), 1.5, new double[] {1}, 1);
  }

  /**
   * Sets the smoothness ν. The field has a gradient if ν exceeds 1.
   *
   * @param value any positive number: ½ for the exponential kernel, and infinity for the squared
   *     exponential. The default is 3/2, and a fit that learns it keeps it between 0.1 and 50
   * @return a copy of this kernel with that smoothness
   * @throws BeltramiException if it is not positive
   */
  public Matern nu(double value) {
    return new Matern(manifold(), levels(), value, lengthScales, variance);
  }

  /**
   * Sets the length scale κ, which is also where a fit starts. The "range" of INLA is 2κ.
   *
   * @param value in the manifold's unit of distance, such as that of a sphere's radius. The default
   *     is 1
   * @return a copy of this kernel with that length scale, for all factors of a product
   * @throws BeltramiException if it is not positive and finite
   */
  public Matern lengthScale(double value) {
    return new Matern(manifold(), levels(), nu, new double[] {value}, variance);
  }

  /**
   * Sets a length scale for each factor of a product, or for each axis of a torus or Euclidean
   * space. The parameters are named {@code "lengthScale1"}, {@code "lengthScale2"} and so on. The
   * result is the kernel with κ = 1 after the distances in each factor are divided by its length
   * scale.
   *
   * @param values one for each factor, each in that factor's unit of distance
   * @return a copy of this kernel with those length scales
   * @throws BeltramiException if the manifold is not a product, their number is not that of its
   *     factors, one is not positive and finite, or {@link #levels(int)} is set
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

  /**
   * Sets the variance of the field: the average of k(x, x) over the manifold.
   *
   * @param value in the squared unit of the observations. The default is 1
   * @return a copy of this kernel with that variance
   * @throws BeltramiException if it is not positive and finite
   */
  public Matern variance(double value) {
    return new Matern(manifold(), levels(), nu, lengthScales, value);
  }

  /**
   * Truncates the kernel to the lowest eigenvalues, as weight-space inference needs. By default the
   * whole series is summed on the analytic manifolds, and about 500 eigenpairs on a mesh. {@link
   * #droppedVariance()} tells how much is left out.
   *
   * @param count the number of distinct eigenvalues to keep: the degrees 0 to count − 1 on a
   *     sphere, and so many eigenpairs on a mesh
   * @return a copy of this kernel with so many levels
   * @throws BeltramiException if the count is below 1, the manifold has no discrete spectrum, or
   *     each factor has a length scale of its own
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
