package dev.beltrami.inference.internal.search;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Hyperprior;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The learned parameters as a vector in a box: logarithms, the mean in units of the data's spread,
 * and angles in radians or as part of an {@link Anisotropy}. Where nobody has set a bound, it lies
 * many orders of magnitude from a reference model that comes from the data alone. A change of units
 * therefore only shifts the whole space.
 */
public final class SearchSpace {
  private static final String NOISE = Hyperparameters.NOISE;
  private static final String MEAN = Hyperparameters.MEAN;

  public final FitOptions options;
  public final List<String> names;
  public final double[] lower;
  public final double[] upper;
  public final Survey survey;

  final Problem problem;

  /** The user's values, and the data's where the user gave none. */
  final Hyperparameters given;

  /** With lengths and variances that suit the data. */
  final Hyperparameters reference;

  /** The unit of the mean's coordinate. */
  private final double deviation;

  /**
   * A variance's unit may hold a distance to a power that is learned, as in a fractional field. Its
   * coordinate is then log variance + rate × power, which is the field's size at the data.
   */
  private final double[][] rates;

  private final List<Anisotropy> anisotropies;

  public SearchSpace(Problem problem, FitOptions options) {
    this.problem = problem;
    this.options = options;
    names = problem.given().names().stream().filter(this::isLearned).toList();
    deviation = Math.sqrt(problem.meanSquare());
    given = withDefaults(problem.given());
    names.forEach(this::requireLearnable);
    survey = new Survey(problem, ofKind(Parameter.Kind.LENGTH));
    Hyperparameters typical = given;
    for (String length : ofKind(Parameter.Kind.LENGTH)) {
      typical = typical.with(length, within(length, survey.axis(length).typical()));
    }
    reference =
        balanced(names.contains(NOISE) ? typical.with(NOISE, problem.meanSquare() / 10) : typical);
    rates =
        names.stream()
            .map(one -> names.stream().mapToDouble(other -> rate(one, other)).toArray())
            .toArray(double[][]::new);
    anisotropies =
        ofKind(Parameter.Kind.ANGLE).stream()
            .filter(angle -> isFree(angle) && isFree(given.ratioOf(angle)))
            .map(angle -> new Anisotropy(names.indexOf(given.ratioOf(angle)), names.indexOf(angle)))
            .toList();
    lower = new double[names.size()];
    upper = new double[names.size()];
    IntStream.range(0, names.size()).forEach(this::setBounds);
    for (Anisotropy pair : anisotropies) {
      upper[pair.angle()] = upper[pair.ratio()];
      lower[pair.angle()] = -upper[pair.ratio()];
      lower[pair.ratio()] = -upper[pair.ratio()];
    }
  }

  private boolean isFree(String name) {
    return names.contains(name)
        && !options.bounds().containsKey(name)
        && !options.hyperpriors().containsKey(name);
  }

  private boolean isAngle(String name) {
    return given.isOfKind(name, Parameter.Kind.ANGLE);
  }

  /** The learned angles that are coordinates of their own, since the user constrains the fit. */
  List<String> loneAngles() {
    return ofKind(Parameter.Kind.ANGLE).stream()
        .filter(
            angle -> anisotropies.stream().noneMatch(pair -> names.get(pair.angle()).equals(angle)))
        .toList();
  }

  private boolean isLearned(String name) {
    Hyperparameters model = problem.given();
    return switch (name) {
      case NOISE ->
          model.likelihood().hasNoise()
              && problem.hasSharedNoise()
              && options
                  .learned()
                  .getOrDefault(name, !options.given().contains(NOISE) || model.noise() > 0);
      case MEAN -> options.learnsMean();
      default -> options.learned().getOrDefault(name, model.parameter(name).learned());
    };
  }

  private Hyperparameters withDefaults(Hyperparameters model) {
    Hyperparameters started = model;
    if (names.contains(NOISE) && !options.given().contains(NOISE)) {
      started = started.with(NOISE, problem.meanSquare() / 10);
    }
    if (names.contains(MEAN) && !options.given().contains(MEAN)) {
      started = started.with(MEAN, problem.scale().mean());
    }
    if (names.stream().anyMatch(name -> model.indexInLikelihood(name) >= 0)) {
      for (Parameter suggested :
          model.likelihood().startedFrom(problem.data().values()).parameters()) {
        started =
            names.contains(suggested.name())
                ? started.with(suggested.name(), suggested.value())
                : started;
      }
    }
    return started;
  }

  private void requireLearnable(String name) {
    if (!Double.isFinite(coordinate(name, given.get(name)))) {
      throw new BeltramiException(
          "A fit cannot learn %s from %s. Start it at a positive, finite value."
              .formatted(name, given.get(name)));
    }
  }

  /** The kernel's learned parameters of one kind. */
  public List<String> ofKind(Parameter.Kind kind) {
    return names.stream().filter(name -> given.isOfKind(name, kind)).toList();
  }

  /** The nearest value that the kernel allows. */
  double within(String name, double value) {
    Parameter parameter = given.parameter(name);
    return Math.max(parameter.lower(), Math.min(parameter.upper(), value));
  }

  /** The prior variance at the data that is proportional to one variance parameter. */
  private double contribution(Hyperparameters model, String variance) {
    return problem.scale().averageVariance(model.kernel().slope(variance));
  }

  /** With the data's variance split equally among the learned variances. */
  Hyperparameters balanced(Hyperparameters model) {
    List<String> variances = ofKind(Parameter.Kind.VARIANCE);
    Hyperparameters balanced = model;
    // In a product of sums each variance changes what the others contribute.
    for (int sweep = 0; sweep < (variances.size() > 2 ? 3 : 1); sweep++) {
      for (String name : variances) {
        double value =
            balanced.get(name)
                * problem.meanSquare()
                / variances.size()
                / contribution(balanced, name);
        balanced =
            value > 0 && Double.isFinite(value)
                ? balanced.with(name, within(name, value))
                : balanced;
      }
    }
    return balanced;
  }

  /**
   * The learned variances of a sum whose terms have less than a fraction of the data's variance.
   */
  public List<String> deadTerms(Hyperparameters model, double fraction) {
    List<String> variances = ofKind(Parameter.Kind.VARIANCE);
    return variances.stream()
        .filter(
            name ->
                variances.size() > 1 && contribution(model, name) < fraction * problem.meanSquare())
        .toList();
  }

  private double rate(String variance, String power) {
    if (!given.isOfKind(variance, Parameter.Kind.VARIANCE)
        || !given.isOfKind(power, Parameter.Kind.SHAPE)
        || given.parameter(power).upper() > 2
        || options.bounds().containsKey(variance)
        || options.hyperpriors().containsKey(variance)) {
      return 0;
    }
    double below = within(power, 0.99 * reference.get(power));
    double above = within(power, 1.01 * reference.get(power));
    double rate =
        Math.log(
                contribution(reference.with(power, above), variance)
                    / contribution(reference.with(power, below), variance))
            / (above - below);
    return Double.isFinite(rate) ? rate : 0;
  }

  private void setBounds(int index) {
    String name = names.get(index);
    FitOptions.Bounds wide = automaticBounds(name);
    FitOptions.Bounds set =
        options
            .bounds()
            .getOrDefault(
                name, new FitOptions.Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    double least = coordinate(name, set.lower());
    double most = coordinate(name, set.upper());
    // A value that the user chose stays within reach.
    double value =
        given.isOfKind(name, Parameter.Kind.VARIANCE) || isDefaultLength(name)
            ? reference.get(name)
            : given.get(name);
    lower[index] =
        Double.isFinite(least)
            ? least
            : Math.min(most, coordinate(name, Math.min(value, wide.lower())));
    upper[index] =
        Double.isFinite(most)
            ? most
            : Math.max(lower[index], coordinate(name, Math.max(value, wide.upper())));
  }

  /** A length of exactly 1 is what a family has when nothing is said, in whatever unit. */
  boolean isDefaultLength(String name) {
    return given.isOfKind(name, Parameter.Kind.LENGTH) && given.get(name) == 1;
  }

  private FitOptions.Bounds automaticBounds(String name) {
    if (name.equals(MEAN) || isAngle(name)) {
      return new FitOptions.Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    } else if (name.equals(NOISE)) {
      // Far below the jitter: where the two met, the evidence would have a ridge that stalls a fit.
      // But a hyperprior pushes the noise up to the jitter, where the evidence has a kink.
      return new FitOptions.Bounds(
          options.hyperpriors().containsKey(NOISE)
              ? 1.001 * problem.leastNoise()
              : 1e-16 * problem.meanSquare(),
          100 * problem.meanSquare());
    }
    Parameter parameter = reference.parameter(name);
    double value = parameter.value();
    FitOptions.Bounds wide =
        !given.isOfKernel(name)
            ? new FitOptions.Bounds(1e-12 * value, 1e12 * value)
            : switch (parameter.kind()) {
              case VARIANCE -> new FitOptions.Bounds(1e-8 * value, varianceReach() * value);
              case LENGTH -> {
                LengthAxis axis = survey.axis(name);
                yield new FitOptions.Bounds(
                    Math.min(1e-4 * axis.extent(), axis.spacing() / 10), 1e4 * axis.extent());
              }
              case SHAPE, ANGLE -> new FitOptions.Bounds(1e-4 * value, 1e4 * value);
            };
    return new FitOptions.Bounds(
        parameter.lower() > 0 ? parameter.lower() : wide.lower(),
        Double.isFinite(parameter.upper()) ? parameter.upper() : wide.upper());
  }

  /** Small counts and labels say little about a large variance, and eᶠ would overflow. */
  private double varianceReach() {
    return given.likelihood().sharesUnit()
        ? 1e8
        : Math.max(400, Math.min(1e8, 40 * problem.with(given).typicalPrecision()));
  }

  private double coordinate(String name, double value) {
    if (name.equals(MEAN)) {
      return (value - given.mean()) / deviation;
    }
    return isAngle(name) ? Math.toRadians(value) : Math.log(value);
  }

  private double value(String name, double coordinate) {
    if (name.equals(MEAN)) {
      return given.mean() + coordinate * deviation;
    }
    return isAngle(name) ? Math.toDegrees(coordinate) : Math.exp(coordinate);
  }

  /** The derivative of a parameter's logarithm, or of the mean or an angle, in its coordinate. */
  public double unit(String name) {
    return name.equals(MEAN) ? deviation : isAngle(name) ? Math.toDegrees(1) : 1;
  }

  /** What the learned powers add to a coordinate. */
  private double shear(int index, IntToDoubleFunction values) {
    return IntStream.range(0, names.size())
        .filter(power -> rates[index][power] != 0)
        .mapToDouble(
            power ->
                rates[index][power]
                    * (values.applyAsDouble(power) - reference.get(names.get(power))))
        .sum();
  }

  public double[] vector(Hyperparameters model) {
    IntToDoubleFunction values = index -> model.get(names.get(index));
    double[] vector =
        IntStream.range(0, names.size())
            .mapToDouble(
                index ->
                    coordinate(names.get(index), values.applyAsDouble(index))
                        + shear(index, values))
            .toArray();
    anisotropies.forEach(pair -> pair.toCartesian(vector));
    for (String angle : loneAngles()) {
      // Bounds such as 160 and 200 lie across the wrap.
      int index = names.indexOf(angle);
      double middle = lower[index] + Math.min(Math.PI, upper[index] - lower[index]) / 2;
      if (Double.isFinite(middle)) {
        vector[index] = middle + Math.IEEEremainder(vector[index] - middle, Math.PI);
      }
    }
    return clamp(vector);
  }

  private double[] polar(double[] vector) {
    double[] polar = vector.clone();
    anisotropies.forEach(pair -> pair.toPolar(polar));
    return polar;
  }

  public double[] clamp(double[] vector) {
    return IntStream.range(0, vector.length)
        .mapToDouble(index -> Math.max(lower[index], Math.min(upper[index], vector[index])))
        .toArray();
  }

  public Hyperparameters model(double[] vector) {
    double[] polar = polar(vector);
    Hyperparameters model = given;
    for (int index = 0; index < vector.length; index++) {
      String name = names.get(index);
      model =
          model.with(
              name, value(name, polar[index] - shear(index, power -> Math.exp(polar[power]))));
    }
    return model;
  }

  /**
   * The derivatives of the parameters' logarithms, the mean and angles in the vector: a row each.
   */
  public DMatrixRMaj jacobian(double[] vector) {
    DMatrixRMaj jacobian = Matrices.zeros(vector.length, vector.length);
    for (int row = 0; row < vector.length; row++) {
      for (int column = 0; column < vector.length; column++) {
        jacobian.set(
            row,
            column,
            rates[row][column] == 0 ? 0 : -rates[row][column] * Math.exp(vector[column]));
      }
      jacobian.set(row, row, unit(names.get(row)));
    }
    anisotropies.forEach(pair -> pair.setJacobian(polar(vector), jacobian));
    return jacobian;
  }

  public double logHyperprior(double[] vector) {
    return IntStream.range(0, vector.length)
        .mapToDouble(
            index -> hyperprior(index).map(prior -> prior.logDensity(vector[index])).orElse(0.0))
        .sum();
  }

  /** The gradient in the vector of the evidence and hyperpriors together, from a solution's. */
  public double[] gradient(double[] vector, double[] ofEvidence) {
    double[] gradient =
        Dense.algebra().multiply(jacobian(vector), true, Matrices.column(ofEvidence), false).data;
    Arrays.setAll(
        gradient,
        index ->
            gradient[index]
                + hyperprior(index).map(prior -> prior.slope(vector[index])).orElse(0.0));
    return gradient;
  }

  /** The derivatives in the vector of minus the evidence and hyperpriors, from a solution's. */
  public Derivatives ofLoss(double[] vector, Derivatives evidence) {
    return new Derivatives(
        Arrays.stream(gradient(vector, evidence.gradient)).map(derivative -> -derivative).toArray(),
        evidence.curvature.map(
            own -> {
              DMatrixRMaj jacobian = jacobian(vector);
              DMatrixRMaj curvature =
                  Dense.algebra()
                      .multiply(jacobian, true, Dense.algebra().multiply(own, jacobian), false);
              for (int index = 0; index < vector.length; index++) {
                double at = vector[index];
                curvature.add(
                    index,
                    index,
                    hyperprior(index)
                        .map(prior -> Math.max(0, prior.slope(at - 0.5) - prior.slope(at + 0.5)))
                        .orElse(0.0));
              }
              return curvature;
            }));
  }

  private Optional<Hyperprior> hyperprior(int index) {
    return Optional.ofNullable(options.hyperpriors().get(names.get(index)));
  }

  /** Whether the user set this end of a parameter's range, and did not leave it at its default. */
  public boolean isUsersBound(String name, boolean isLower) {
    FitOptions.Bounds set = options.bounds().get(name);
    return set != null && Double.isFinite(coordinate(name, isLower ? set.lower() : set.upper()));
  }

  public boolean isAtLowerBound(double[] vector, int index) {
    return vector[index] - lower[index] < 1e-6
        && anisotropies.stream().noneMatch(pair -> pair.ratio() == index);
  }

  public List<String> atBounds(double[] vector) {
    return IntStream.range(0, vector.length)
        .filter(
            index -> Math.min(vector[index] - lower[index], upper[index] - vector[index]) < 1e-6)
        .map(
            index ->
                anisotropies.stream()
                    .filter(pair -> pair.angle() == index)
                    .mapToInt(Anisotropy::ratio)
                    .findFirst()
                    .orElse(index))
        .distinct()
        .mapToObj(names::get)
        .toList();
  }
}
