package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Trend;
import dev.beltrami.inference.internal.weights.BasisFingerprint;
import dev.beltrami.inference.internal.weights.Moments;
import dev.beltrami.inference.internal.weights.SavedMoments;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.saving.SavedForm;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A summary of any number of observations that is enough for weight-space inference. Its size
 * depends only on the number of the kernel's features. It holds for every value of the parameters,
 * so a fit reads the data only once. It is immutable.
 *
 * <pre>{@code
 * Gp model = Gp.prior(kernel.levels(20));
 * SufficientStatistics all = model.summarize(x1, y1).merge(model.summarize(x2, y2));
 * Posterior f = model.fit(all);
 * }</pre>
 */
public final class SufficientStatistics implements Savable {
  private final Moments moments;

  /** The basis and the mean function at fixed points, by which unlike statistics are told apart. */
  private final double[] fingerprint;

  /** The names of the trend's columns and of the offset, for the same purpose. */
  private final List<String> columns;

  SufficientStatistics(GpSettings settings, ObservedData prepared) {
    this(Moments.of(settings.problem(prepared)), fingerprint(settings), columns(settings));
  }

  private SufficientStatistics(Moments moments, double[] fingerprint, List<String> columns) {
    this.moments = moments;
    this.fingerprint = fingerprint;
    this.columns = columns;
  }

  private static double[] fingerprint(GpSettings settings) {
    Kernel kernel = settings.model.kernel();
    Probe probe = BasisFingerprint.probe(kernel);
    double[] mean;
    try {
      mean = settings.mean.withoutOffset().at(probe);
    } catch (BeltramiException undefined) {
      // It may need columns, or be known only where the data are.
      mean = new double[0];
    }
    return DoubleStream.concat(Arrays.stream(BasisFingerprint.of(kernel)), Arrays.stream(mean))
        .toArray();
  }

  private static List<String> columns(GpSettings settings) {
    return Stream.concat(
            Stream.of(
                settings.trend.isPresent() ? Trend.INTERCEPT : "",
                Objects.requireNonNullElse(settings.mean.offset(), "")),
            settings.trend.names().stream())
        .toList();
  }

  /**
   * Combines these statistics with those of other observations.
   *
   * @throws BeltramiException if the two were made with different manifolds, numbers of levels,
   *     mean functions, trends or offsets
   */
  public SufficientStatistics merge(SufficientStatistics other) {
    other.requireSame(fingerprint, columns);
    return new SufficientStatistics(moments.merge(other.moments), fingerprint, columns);
  }

  Moments momentsFor(GpSettings settings) {
    requireSame(fingerprint(settings), columns(settings));
    return moments;
  }

  private void requireSame(double[] expected, List<String> expectedColumns) {
    if (!columns.equals(expectedColumns) || !BasisFingerprint.match(expected, fingerprint)) {
      throw new BeltramiException(
          "These statistics were made with another manifold, number of levels or mean function, or another trend or offset. Use one model to summarise every batch and to fit.");
    }
  }

  /** The number of observed points. */
  public long size() {
    return moments.points();
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("statistics")
        .with("moments", SavedMoments.write(moments))
        .with("fingerprint", fingerprint)
        .withTexts("columns", columns);
  }

  /** Rebuilds statistics from their {@link #savedForm}. To read a file, use {@link #load}. */
  public static SufficientStatistics fromSavedForm(SavedForm form) {
    return new SufficientStatistics(
        SavedMoments.read(form.form("moments")),
        form.numbers("fingerprint"),
        form.texts("columns"));
  }

  /**
   * Writes these statistics to a file. Any file of that name is replaced, but only once the new one
   * is complete.
   *
   * @throws BeltramiException if the manifold cannot be saved, or if the file cannot be written
   */
  public void save(Path file) {
    SavedFiles.save(this, file);
  }

  /** As {@link #save(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public void save(String file) {
    save(InputFiles.path(file));
  }

  /**
   * Reads statistics that were {@linkplain #save saved}.
   *
   * @throws BeltramiException if the file holds something else, or {@linkplain SavedFiles#load
   *     cannot be loaded}
   */
  public static SufficientStatistics load(Path file) {
    return SavedFiles.load(file, SufficientStatistics.class);
  }

  /** As {@link #load(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static SufficientStatistics load(String file) {
    return load(InputFiles.path(file));
  }

  @Override
  public String toString() {
    return "Sufficient statistics of "
        + size()
        + " observations in "
        + moments.features()
        + " features";
  }
}
