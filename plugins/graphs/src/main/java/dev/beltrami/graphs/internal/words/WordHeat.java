package dev.beltrami.graphs.internal.words;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Waves;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The heat kernel of a Hamming space, which is a product over positions. With q letters and e =
 * exp(−qt), a position gives the factor 1 + (q − 1) e if the two words agree there, and 1 − e if
 * they differ. So h is rᵐ at the distance m, where r is the ratio of the two, and nothing cancels.
 */
public record WordHeat(Manifold space, int length, int letters) implements HeatKernel {
  /** The number (q − 1) e: the part of one position's trace that is not constant. */
  private double varying(double time) {
    return (letters - 1) * Math.exp(-letters * time);
  }

  private double logRatio(double time) {
    return -Math.log1p(letters / Math.expm1(letters * time));
  }

  @Override
  public double logDiagonal(double time) {
    return length * Math.log1p(varying(time)) - space.logVolume();
  }

  @Override
  public double logDiagonalSlope(double time) {
    return -time * varying(time) / (1 + varying(time)) * length * letters;
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    double[] values = new double[length + 1];
    for (int node = 0; node < times.length; node++) {
      double logRatio = logRatio(times[node]);
      double power = 1;
      for (int distance = 0; distance <= length && power > 0; distance++) {
        values[distance] += weights[node] * power;
        power = Math.exp((distance + 1) * logRatio);
      }
    }
    return PackedWords.covariance(space, letters, values);
  }

  @Override
  public Covariance slope(double time) {
    double logRatio = logRatio(time);
    // The derivative of log r in log t.
    double rate = time / Math.expm1(letters * time) * letters * letters / (1 + varying(time));
    double[] values = new double[length + 1];
    for (int distance = 1; distance <= length; distance++) {
      values[distance] = distance * rate * Math.exp(distance * logRatio);
    }
    return PackedWords.covariance(space, letters, values);
  }

  /** Solves m log r = −½ for the time. */
  @Override
  public double lengthScaleFor(double distance) {
    return Math.sqrt(2 * Math.log1p(letters / Math.expm1(0.5 / distance)) / letters);
  }

  /** Each position joins a wave independently, with the fraction of its trace that varies. */
  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    List<int[]> frequencies = new ArrayList<>();
    for (double time : times) {
      double probability = varying(time) / (1 + varying(time));
      IntStream.Builder frequency = IntStream.builder();
      for (int position = 0; position < length; position++) {
        if (random.nextDouble() < probability) {
          frequency.add(position).add(random.nextInt(1, letters));
        }
      }
      frequencies.add(frequency.build().toArray());
    }
    return new Waves(
        new WordWaves(space, letters, frequencies, 1),
        frequencies.stream().mapToDouble(frequency -> frequency.length / 2.0 * letters).toArray());
  }
}
