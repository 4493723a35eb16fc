package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measurements of one field: its vectors, or its values and gradients in any mixture. Immutable.
 */
public final class Observations {
  private final List<Block> blocks;

  /** The measurements of one probe. */
  static final class Block {
    final Probe probe;
    final double[] values;

    /** A known noise variance for each row, or null where the model's noise applies. */
    final double @Nullable [] noise;

    /** The prior's mean function at each row, or null if it has none. */
    private final double @Nullable [] offsets;

    Block(Probe probe, double[] values, double @Nullable [] noise, double @Nullable [] offsets) {
      this.probe = probe;
      this.values = values;
      this.noise = noise;
      this.offsets = offsets;
    }

    Block about(double[] meanFunction) {
      return new Block(probe, values, noise, meanFunction);
    }

    /** The prior mean of a row, given the constant part. */
    double mean(int row, double constant) {
      return level() * constant + (offsets == null ? 0 : offsets[row]);
    }

    double residual(int row, double constant) {
      return values[row] - mean(row, constant);
    }

    double noise(int row, double shared) {
      return noise == null ? shared : noise[row];
    }

    /** How much of a constant mean each row sees. */
    double level() {
      return probe.operator() == Probe.Operator.VALUE ? 1 : 0;
    }

    Block select(int[] points) {
      return new Block(
          probe.at(probe.points().select(points)),
          rows(values, points),
          noise == null ? null : rows(noise, points),
          offsets == null ? null : rows(offsets, points));
    }

    private double[] rows(double[] all, int[] points) {
      int width = probe.width();
      return IntStream.range(0, points.length * width)
          .mapToDouble(row -> all[points[row / width] * width + row % width])
          .toArray();
    }
  }

  Observations(List<Block> blocks) {
    this.blocks = blocks.stream().filter(block -> block.values.length > 0).toList();
  }

  /** One value at each point. */
  public static Observations values(Points x, double[] y) {
    if (y.length != x.size()) {
      throw new BeltramiException("There are " + x.size() + " points but " + y.length + " values.");
    }
    return of(Probe.values(x), y.clone());
  }

  /** One gradient at each point, given as for {@link #vectors}. */
  public static Observations gradients(Points x, double[][] gradients) {
    return of(Probe.gradients(x), Vectors.components(x, gradients));
  }

  /**
   * One tangent vector at each point, a row each: its components in the manifold's frames, or its
   * ambient coordinates.
   */
  public static Observations vectors(Points x, double[][] vectors) {
    return of(Probe.vectors(x), Vectors.components(x, vectors));
  }

  private static Observations of(Probe probe, double[] values) {
    for (int row = 0; row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        throw new BeltramiException(
            "The observation at point "
                + row / probe.width()
                + " is "
                + values[row]
                + ". Leave missing values out.");
      }
    }
    return new Observations(List.of(new Block(probe, values, null, null)));
  }

  /** Gives all these observations one known noise variance, in place of the model's. */
  public Observations noise(double variance) {
    return noise(DoubleStream.generate(() -> variance).limit(size()).toArray());
  }

  /**
   * Gives each point a known noise variance, in place of the model's. A vector's components share
   * it.
   */
  public Observations noise(double[] variances) {
    if (variances.length != size()) {
      throw new BeltramiException(
          "There are " + size() + " observations but " + variances.length + " noise variances.");
    }
    Arrays.stream(variances).forEach(Observations::requireNoise);
    List<Block> changed = new ArrayList<>();
    int next = 0;
    for (Block block : blocks) {
      int first = next;
      changed.add(
          new Block(
              block.probe,
              block.values,
              IntStream.range(0, block.values.length)
                  .mapToDouble(row -> variances[first + row / block.probe.width()])
                  .toArray(),
              block.offsets));
      next += block.probe.points().size();
    }
    return new Observations(changed);
  }

  static double requireNoise(double variance) {
    if (!(variance >= 0 && Double.isFinite(variance))) {
      throw new BeltramiException(
          "A noise variance must be finite and not negative, but is " + variance + ".");
    }
    return variance;
  }

  /** These observations and then the others. */
  public Observations and(Observations others) {
    return new Observations(Stream.concat(blocks.stream(), others.blocks.stream()).toList());
  }

  /** The number of points. */
  public int size() {
    return blocks.stream().mapToInt(block -> block.probe.points().size()).sum();
  }

  List<Block> blocks() {
    return blocks;
  }

  List<Probe> probes() {
    return blocks.stream().map(block -> block.probe).toList();
  }

  /** The number of measured numbers. */
  int rows() {
    return blocks.stream().mapToInt(block -> block.values.length).sum();
  }

  /** One number for each row of each block in turn. */
  double[] byRow(Function<Block, IntToDoubleFunction> number) {
    return blocks.stream()
        .flatMapToDouble(
            block -> IntStream.range(0, block.values.length).mapToDouble(number.apply(block)))
        .toArray();
  }

  /** The observations at these places, counted through all blocks. */
  Observations select(int[] points) {
    List<Block> chosen = new ArrayList<>();
    int next = 0;
    for (Block block : blocks) {
      int first = next;
      int size = block.probe.points().size();
      chosen.add(
          block.select(
              Arrays.stream(points)
                  .map(point -> point - first)
                  .filter(point -> point >= 0 && point < size)
                  .toArray()));
      next += size;
    }
    return new Observations(chosen);
  }

  /**
   * The blocks in even pieces whose matrices of so many columns stay small. Each is cut out when it
   * is asked for.
   */
  List<Supplier<Block>> batches(int columns) {
    List<Supplier<Block>> batches = new ArrayList<>();
    for (Block block : blocks) {
      int size = block.probe.points().size();
      int most = Math.max(1024 / block.probe.width(), block.probe.batchSize(columns));
      // An even number keeps two cores busy to the end.
      int count = size <= most ? Math.min(size, 1) : 2 * ((size - 1) / (2 * most) + 1);
      for (long piece = 0; piece < count; piece++) {
        int from = (int) (piece * size / count);
        int to = (int) ((piece + 1) * size / count);
        batches.add(() -> count == 1 ? block : block.select(IntStream.range(from, to).toArray()));
      }
    }
    return batches;
  }

  @Override
  public String toString() {
    return size() + (size() == 1 ? " observation" : " observations");
  }
}
