package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The learned parameters as a vector in a box: logarithms, and the mean in units of the data's
 * spread. Where nobody has set a bound it lies many decades from what the data suggest.
 */
final class SearchSpace {
  final List<String> names;
  final double[] lower;
  final double[] upper;

  private final Settings settings;
  private final Spread spread;
  private final Model first;

  /** The variance that the latent field and the noise have to explain between them. */
  private final double meanSquare;

  private final double extent;

  SearchSpace(Settings settings, Spread spread, boolean hasSharedNoise) {
    this.settings = settings;
    this.spread = spread;
    Model given = settings.model;
    boolean hasNoise = settings.likelihood.hasNoise();
    names =
        given.names().stream()
            .filter(
                name ->
                    isLearned(name) && (!name.equals(Model.NOISE) || (hasNoise && hasSharedNoise)))
            .toList();
    double mean =
        names.contains(Model.MEAN)
                && !settings.meanGiven
                && (hasNoise || settings.meanValues == null)
            ? settings.likelihood.link(spread.mean())
            : given.mean();
    meanSquare =
        hasNoise ? spread.meanSquare(names.contains(Model.MEAN) ? spread.mean() : mean) : 1;
    extent =
        names.stream().anyMatch(name -> kind(name) == Parameter.Kind.LENGTH)
            ? spread.extent(given.kernel().manifold())
            : 1;
    first =
        new Model(
            given.kernel(),
            names.contains(Model.NOISE) && !settings.noiseGiven ? meanSquare / 10 : given.noise(),
            mean);
    lower = new double[names.size()];
    upper = new double[names.size()];
    IntStream.range(0, names.size()).forEach(this::setBounds);
  }

  private boolean isLearned(String name) {
    boolean byDefault =
        switch (name) {
          case Model.NOISE -> !settings.noiseGiven || settings.model.noise() > 0;
          case Model.MEAN -> false;
          default -> settings.model.kernel().parameter(name).learned();
        };
    return settings.learned.getOrDefault(name, byDefault);
  }

  /** Null for the noise and the mean. */
  private Parameter.@Nullable Kind kind(String name) {
    return name.equals(Model.NOISE) || name.equals(Model.MEAN)
        ? null
        : settings.model.kernel().parameter(name).kind();
  }

  private void setBounds(int index) {
    String name = names.get(index);
    double value = first.get(name);
    if (!Double.isFinite(coordinate(name, value))) {
      throw new BeltramiException(
          "A fit cannot learn "
              + name
              + " from "
              + value
              + ". Start it at a positive, finite value.");
    }
    Settings.Range wide = automaticRange(name);
    Settings.Range set =
        settings.bounds.getOrDefault(
            name, new Settings.Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    double least = coordinate(name, set.lower());
    double most = coordinate(name, set.upper());
    lower[index] =
        Double.isFinite(least)
            ? least
            : Math.min(most, coordinate(name, Math.min(value, wide.lower())));
    upper[index] =
        Double.isFinite(most)
            ? most
            : Math.max(lower[index], coordinate(name, Math.max(value, wide.upper())));
  }

  private Settings.Range automaticRange(String name) {
    if (name.equals(Model.MEAN)) {
      return new Settings.Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    } else if (name.equals(Model.NOISE)) {
      // Far below the jitter: where the two met, the evidence would have a ridge that stalls a fit.
      return new Settings.Range(1e-16 * meanSquare, 100 * meanSquare);
    }
    Parameter parameter = first.kernel().parameter(name);
    double typical =
        switch (parameter.kind()) {
          case VARIANCE -> parameter.value() * varianceRatio(first.kernel());
          case LENGTH -> extent;
          case SHAPE -> parameter.value();
        };
    double reach = parameter.kind() == Parameter.Kind.VARIANCE ? 1e8 : 1e4;
    // Counts and labels say little about a variance beyond this, and eᶠ would overflow.
    double most =
        parameter.kind() == Parameter.Kind.VARIANCE && !settings.likelihood.hasNoise()
            ? 400 * typical
            : typical * reach;
    return new Settings.Range(
        parameter.lower() > 0 ? parameter.lower() : typical / reach,
        Double.isFinite(parameter.upper()) ? parameter.upper() : most);
  }

  /** The factor that would give the prior the variance of the data. */
  private double varianceRatio(Kernel kernel) {
    double ratio = meanSquare / spread.priorVariance(kernel);
    return Double.isFinite(ratio) ? ratio : 1;
  }

  private double coordinate(String name, double value) {
    return name.equals(Model.MEAN)
        ? (value - first.mean()) / Math.sqrt(meanSquare)
        : Math.log(value);
  }

  double[] vector(Model model) {
    return clamp(names.stream().mapToDouble(name -> coordinate(name, model.get(name))).toArray());
  }

  double[] clamp(double[] vector) {
    return IntStream.range(0, vector.length)
        .mapToDouble(index -> Math.max(lower[index], Math.min(upper[index], vector[index])))
        .toArray();
  }

  Model model(double[] vector) {
    Model model = first;
    for (int index = 0; index < vector.length; index++) {
      String name = names.get(index);
      model =
          model.with(
              name,
              name.equals(Model.MEAN)
                  ? first.mean() + vector[index] * Math.sqrt(meanSquare)
                  : Math.exp(vector[index]));
    }
    return model;
  }

  /**
   * The values that the user gave. Variances that are off by orders of magnitude are in another
   * unit than the data, and are brought to theirs.
   */
  double[] start() {
    return vector(
        Math.abs(Math.log10(varianceRatio(first.kernel()))) > 3 ? withDataVariance(first) : first);
  }

  private Model withDataVariance(Model model) {
    double ratio = varianceRatio(model.kernel());
    Model scaled = model;
    for (String name : names) {
      scaled =
          kind(name) == Parameter.Kind.VARIANCE
              ? scaled.with(name, model.get(name) * ratio)
              : scaled;
    }
    return scaled;
  }

  /** Starts whose length scales run from a fiftieth of the data's extent to all of it. */
  List<double[]> guesses(int count) {
    RandomGenerator random = Seeds.generator(settings.seed);
    List<String> lengths =
        names.stream().filter(name -> kind(name) == Parameter.Kind.LENGTH).toList();
    List<double[]> guesses = new ArrayList<>();
    for (int guess = 0; guess < count; guess++) {
      Model model =
          names.contains(Model.NOISE)
              ? first.with(Model.NOISE, meanSquare * (guess % 2 == 0 ? 0.1 : 0.003))
              : first;
      for (String name : lengths) {
        double scatter = lengths.size() > 1 ? random.nextDouble(-0.7, 0.7) : 0;
        model =
            model.with(
                name,
                extent * Math.pow(10, -1.7 * (guess + random.nextDouble()) / count + scatter));
      }
      guesses.add(vector(withDataVariance(model)));
    }
    return guesses;
  }

  double logHyperprior(double[] vector) {
    return IntStream.range(0, vector.length)
        .mapToDouble(
            index -> hyperprior(index).map(prior -> prior.logDensity(vector[index])).orElse(0.0))
        .sum();
  }

  /**
   * The gradient in the vector of the evidence and hyperpriors together, from a solution's slopes.
   */
  double[] gradient(double[] vector, double[] slopes) {
    return IntStream.range(0, vector.length)
        .mapToDouble(
            index ->
                slopes[index] * unit(index)
                    + hyperprior(index).map(prior -> prior.slope(vector[index])).orElse(0.0))
        .toArray();
  }

  /** The derivatives in the vector of minus the evidence and hyperpriors, from a solution's. */
  Derivatives ofLoss(double[] vector, Derivatives evidence) {
    return new Derivatives(
        Arrays.stream(gradient(vector, evidence.gradient)).map(slope -> -slope).toArray(),
        evidence.curvature.map(
            own -> {
              DMatrixRMaj curvature = own.createLike();
              Arrays.setAll(
                  curvature.data,
                  entry ->
                      own.data[entry] * unit(entry / vector.length) * unit(entry % vector.length));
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

  private double unit(int index) {
    return names.get(index).equals(Model.MEAN) ? Math.sqrt(meanSquare) : 1;
  }

  private Optional<Hyperprior> hyperprior(int index) {
    return Optional.ofNullable(settings.hyperpriors.get(names.get(index)));
  }

  List<String> atBounds(double[] vector) {
    return IntStream.range(0, vector.length)
        .filter(
            index -> Math.min(vector[index] - lower[index], upper[index] - vector[index]) < 1e-6)
        .mapToObj(names::get)
        .toList();
  }
}
