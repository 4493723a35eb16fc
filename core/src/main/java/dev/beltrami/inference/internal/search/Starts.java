package dev.beltrami.inference.internal.search;

import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.model.Hyperparameters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Where the runs of a fit begin. */
public record Starts(SearchSpace space) {
  private static final String NOISE = Hyperparameters.NOISE;

  /** Guessed lengths lie at most this factor apart. */
  private static final double RUNG = 3;

  /** Whether the user set a length scale that is learned. */
  public boolean hasOwnLength() {
    return !space.ofKind(Parameter.Kind.LENGTH).stream().allMatch(space::isDefaultLength);
  }

  /**
   * The values that the user gave. Default lengths that the data could not show, and variances that
   * are off by orders of magnitude, are in another unit than the data, and are brought to theirs.
   */
  public double[] own() {
    Hyperparameters model = space.given;
    for (String name : space.ofKind(Parameter.Kind.LENGTH)) {
      LengthAxis axis = space.survey.axis(name);
      if (space.isDefaultLength(name) && (axis.shortest() > 2 || axis.extent() < 0.25)) {
        model = model.with(name, space.reference.get(name));
      }
    }
    double ratio =
        space.problem.meanSquare() / space.problem.scale().averageVariance(model.kernel());
    if (Double.isFinite(ratio) && Math.abs(Math.log10(ratio)) > 3) {
      for (String name : space.ofKind(Parameter.Kind.VARIANCE)) {
        model = model.with(name, space.within(name, model.get(name) * ratio));
      }
    }
    return space.vector(model);
  }

  /** Lengths of a quarter of the data's extent, and the data's own variance. */
  public double[] typical() {
    return space.vector(space.reference);
  }

  /**
   * Guesses for each restart, which come from the data alone. Each restart has its own band of
   * lengths, from the data's extent down to their spacing, so that no scale goes untried.
   */
  public List<List<double[]>> bands() {
    int count = space.names.isEmpty() ? 0 : space.options.restarts();
    List<String> lengths = space.ofKind(Parameter.Kind.LENGTH);
    double span =
        lengths.stream()
            .map(space.survey::axis)
            .mapToDouble(axis -> Math.log(axis.extent() / axis.shortest()))
            .max()
            .orElse(0);
    int rungs = (int) Math.max(1, Math.ceil(span / Math.log(RUNG) / Math.max(1, count)));
    boolean isSum = space.ofKind(Parameter.Kind.VARIANCE).size() > 1;
    RandomGenerator random = Seeds.generator(space.options.seed());
    List<List<double[]>> bands = new ArrayList<>();
    for (int band = count - 1; band >= 0; band--) {
      List<double[]> guesses = new ArrayList<>();
      for (int rung = 0; rung < rungs; rung++) {
        double fraction = (band + (rung + random.nextDouble(0.2, 0.6)) / rungs) / count;
        // Equal terms of a sum would stay equal, on a saddle of the evidence.
        guesses.addAll(
            guesses(name -> fraction + (isSum ? 0.15 * lengths.indexOf(name) : 0), fraction));
      }
      // One length in this band, and the others long: axes and terms may have unlike scales.
      double middle = (band + 0.3) / count;
      for (String own : lengths.size() > 1 && middle < 0.6 ? lengths : List.<String>of()) {
        for (double others : isSum ? new double[] {middle + 0.3, 0.85} : new double[] {0.85}) {
          guesses.addAll(guesses(name -> name.equals(own) ? middle : others, middle));
        }
      }
      bands.add(guesses);
    }
    return bands;
  }

  /**
   * Guesses near an optimum of a sum in which some term has died out. Nothing then moves that
   * term's length, so it is tried again with some variance, and with each length at every scale.
   */
  public List<double[]> revivals(double[] optimum) {
    Hyperparameters model = space.model(optimum);
    List<String> dead = space.deadTerms(model, 1e-3);
    if (dead.isEmpty() || space.options.restarts() == 0) {
      return List.of();
    }
    Hyperparameters revived = model;
    for (String name : dead) {
      revived = revived.with(name, space.reference.get(name) / 10);
    }
    List<double[]> guesses = new ArrayList<>();
    for (String name : space.ofKind(Parameter.Kind.LENGTH)) {
      for (double fraction : Numbers.linspace(0, 1, 6)) {
        guesses.add(
            space.vector(
                revived.with(name, space.within(name, space.survey.axis(name).at(fraction)))));
      }
    }
    return guesses;
  }

  /** With each length a fraction of the way up its axis, and with much noise and with little. */
  private List<double[]> guesses(ToDoubleFunction<String> fractions, double fraction) {
    Hyperparameters model = space.reference;
    List<String> lengths = space.ofKind(Parameter.Kind.LENGTH);
    for (String name : lengths) {
      model =
          model.with(
              name, space.within(name, space.survey.axis(name).at(fractions.applyAsDouble(name))));
    }
    // Without a length, restarts differ in the shapes that have a range.
    for (String name : lengths.isEmpty() ? space.ofKind(Parameter.Kind.SHAPE) : List.<String>of()) {
      Parameter shape = model.parameter(name);
      model =
          Double.isFinite(shape.upper())
              ? model.with(name, shape.lower() + fraction * (shape.upper() - shape.lower()))
              : model;
    }
    Hyperparameters balanced = space.balanced(model);
    // A faint short scale shows only from a noise that is fainter still.
    double little = fraction < 0.34 && !lengths.isEmpty() ? 1e-5 : 0.003;
    Stream<Hyperparameters> noises =
        space.names.contains(NOISE)
            ? DoubleStream.of(0.2, little)
                .mapToObj(part -> balanced.with(NOISE, part * space.problem.meanSquare()))
            : Stream.of(balanced);
    return noises.flatMap(this::directions).map(space::vector).toList();
  }

  /** An angle that is a coordinate of its own is tried all round, and cannot move at isotropy. */
  private Stream<Hyperparameters> directions(Hyperparameters model) {
    List<String> angles = space.loneAngles();
    return angles.isEmpty()
        ? Stream.of(model)
        : DoubleStream.of(0, 45, 90, 135)
            .mapToObj(
                direction -> {
                  Hyperparameters turned = model;
                  for (String angle : angles) {
                    String ratio = model.ratioOf(angle);
                    turned = turned.with(angle, direction);
                    turned = space.names.contains(ratio) ? turned.with(ratio, 2) : turned;
                  }
                  return turned;
                });
  }
}
