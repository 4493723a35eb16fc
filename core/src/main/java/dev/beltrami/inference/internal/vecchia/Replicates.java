package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Gaussian observations, reduced to one weighted average for each row of the sites. Repeats differ
 * from their average by noise alone, so this loses nothing, and they use up no neighbours.
 */
final class Replicates {
  /** Jitter is reported where it adds more than this fraction of the noise. */
  private static final double NOTICEABLE = 0.01;

  final JitterFloor floor;

  /** The noise variance of each observed number, with jitter, and whether that is noticeable. */
  final double[] noise;

  final BitSet raised = new BitSet();

  /** The noise variance of each average. */
  final double[] siteNoise;

  /** The averages of the columns. */
  final DMatrixRMaj averages;

  private final int[] rows;
  private final int[] counts;
  private final DMatrixRMaj columns;
  private final ObservedData data;
  private final Hyperparameters model;

  Replicates(ObservedData data, DMatrixRMaj columns, Hyperparameters model, JitterFloor floor) {
    this.data = data;
    this.columns = columns;
    this.model = model;
    this.floor = floor;
    rows = floor.sites().rowOfObservation;
    noise = data.noise(model.noise());
    counts = new int[floor.sites().rows()];
    siteNoise = new double[counts.length];
    IntToDoubleFunction least = floor.of(model.kernel());
    for (int index = 0; index < noise.length; index++) {
      int row = rows[index];
      raised.set(index, least.applyAsDouble(row) > NOTICEABLE * noise[index]);
      noise[index] += least.applyAsDouble(row);
      if (counts[row]++ > 0 && noise[index] * siteNoise[row] == 0) {
        throw new GroupFactor.SingularGroup();
      }
      siteNoise[row] =
          counts[row] == 1 ? noise[index] : 1 / (1 / siteNoise[row] + 1 / noise[index]);
    }
    averages = Matrices.zeros(counts.length, columns.numCols);
    for (int index = 0; index < noise.length; index++) {
      for (int column = 0; column < columns.numCols; column++) {
        averages.add(rows[index], column, weight(index) * columns.get(index, column));
      }
    }
  }

  int row(int observation) {
    return rows[observation];
  }

  private boolean isRepeated(int observation) {
    return counts[rows[observation]] > 1;
  }

  /** The weight of an observed number in its average. */
  double weight(int observation) {
    return isRepeated(observation) ? siteNoise[rows[observation]] / noise[observation] : 1;
  }

  /** What its difference from that average adds to its diagonal entry of the precision. */
  double ownPrecision(int observation) {
    return isRepeated(observation) ? (1 - weight(observation)) / noise[observation] : 0;
  }

  private double[] differences(int observation) {
    double[] differences = new double[columns.numCols];
    Arrays.setAll(
        differences,
        column -> columns.get(observation, column) - averages.get(rows[observation], column));
    return differences;
  }

  /** The precision of all observations times the columns, given the same for the averages. */
  DMatrixRMaj spread(DMatrixRMaj ofAverages) {
    DMatrixRMaj all = columns.createLike();
    for (int index = 0; index < noise.length; index++) {
      double[] differences = differences(index);
      for (int column = 0; column < differences.length; column++) {
        double own = isRepeated(index) ? differences[column] / noise[index] : 0;
        all.set(index, column, own + weight(index) * ofAverages.get(rows[index], column));
      }
    }
    return all;
  }

  /**
   * The sums for all the observations, with derivatives in parameters of the kernel or the noise.
   */
  EvidenceSums sums(Layout layout, List<String> parameters) {
    List<double[]> ofNoise = new ArrayList<>();
    List<SiteCovariance> derivatives = new ArrayList<>();
    for (String name : parameters) {
      Covariance slope = model.isOfKernel(name) ? model.kernel().slope(name) : null;
      double[] own = noiseDerivative(name, slope);
      double[] ofAverages = new double[counts.length];
      for (int index = 0; index < own.length; index++) {
        ofAverages[rows[index]] += weight(index) * weight(index) * own[index];
      }
      ofNoise.add(counts.length < noise.length ? own : new double[0]);
      derivatives.add(new SiteCovariance(slope, ofAverages));
    }
    EvidenceSums sums = EvidenceSums.of(layout, model.kernel(), siteNoise, averages, derivatives);
    for (int index = 0; index < noise.length; index++) {
      if (isRepeated(index)) {
        addRepeat(sums, index, ofNoise);
      }
    }
    return sums;
  }

  private double[] noiseDerivative(String name, @Nullable Covariance slope) {
    boolean isNoise = name.equals(Hyperparameters.NOISE);
    double[] derivative =
        data.byRow(block -> row -> isNoise && block.noise == null ? model.noise() : 0);
    IntToDoubleFunction ofFloor = floor.of(slope);
    Arrays.setAll(derivative, index -> derivative[index] + ofFloor.applyAsDouble(rows[index]));
    return derivative;
  }

  /** The differences at a site have the determinant Π noise / siteNoise. */
  private void addRepeat(EvidenceSums sums, int observation, List<double[]> ofNoise) {
    double variance = noise[observation];
    double[] differences = differences(observation);
    int row = rows[observation];
    sums.logDeterminant += Math.log(variance) - Math.log(siteNoise[row]) / counts[row];
    EvidenceSums.addProducts(sums.gram, 0.5 / variance, differences, differences);
    double free = 1 - weight(observation);
    for (int index = 0; index < ofNoise.size(); index++) {
      double rate = ofNoise.get(index)[observation] / variance;
      sums.ofLogDeterminant[index] += free * rate;
      EvidenceSums.addProducts(
          sums.ofGram[index], -0.5 * rate / variance, differences, differences);
      for (int other = 0; other < ofNoise.size(); other++) {
        sums.information.add(
            index, other, free * rate * ofNoise.get(other)[observation] / variance / 2);
      }
    }
  }
}
