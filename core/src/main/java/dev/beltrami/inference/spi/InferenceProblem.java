package dev.beltrami.inference.spi;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Likelihood;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A model at fixed parameters, and the data to condition it on. The field f has mean zero and the
 * {@link #kernel} as its covariance. Each observed number y depends on m + f through the {@link
 * #likelihood}, where m is its {@link #priorMean}.
 *
 * <p>Each observed number is a <em>row</em>. A point has one row if a value was observed there, and
 * one for each component if a gradient or a vector was. The rows are those of each of the {@link
 * #probes} in turn.
 *
 * <p>Problems are immutable, and the arrays that they return are the caller's to change. Beltrami
 * implements this interface, and plugins should not.
 */
public interface InferenceProblem {
  /** The prior covariance of the field. */
  Kernel kernel();

  /** How an observation depends on the field. */
  Likelihood likelihood();

  /** What was measured, and where. There are several if the data came in several batches. */
  List<Probe> probes();

  /** The number of observed points, over all the probes. */
  int pointCount();

  /** The observed number in each row. */
  double[] values();

  /** The prior mean of each row: the sum of the model's mean, its offset and its trend. */
  double[] priorMean();

  /**
   * The noise variance of each row, which may be zero. It means nothing for a likelihood without
   * noise, such as Poisson's.
   */
  double[] noise();

  /** The prior covariance of the field among the rows, without the noise. */
  DMatrixRMaj priorCovariance();

  /** The prior covariance between the rows and a probe, whose measurements are the columns. */
  DMatrixRMaj priorCovariance(Probe probe);

  /**
   * For each row, a value of the field that explains its observation well, such as log(y + ½) − m
   * for a count. An iteration should start here, since zero may be very far from the data.
   */
  double[] startingField();

  /**
   * The log likelihood of one row and its derivatives, averaged over a normal distribution of the
   * field. Variational methods need that average, and Laplace's method passes a variance of zero.
   *
   * @param row counted from 0
   * @param mean the mean of the field at this row, without the prior mean
   * @param variance the variance of the field at this row
   */
  LogLikelihood logLikelihood(int row, double mean, double variance);

  /**
   * The value of log p(y | m + f) for one row, and its first two derivatives with respect to f.
   *
   * @param secondDerivative is negative wherever the likelihood is log-concave
   */
  record LogLikelihood(double value, double derivative, double secondDerivative) {}

  /**
   * The same problem with only some of the observed points.
   *
   * @param points their indices in increasing order, counted from 0 through all the probes
   * @throws BeltramiException if there are none, or they are out of range or out of order
   */
  InferenceProblem select(int... points);

  /**
   * The same problem with another prior mean for each row.
   *
   * @throws BeltramiException unless there is one finite number for each row
   */
  InferenceProblem withPriorMean(double[] priorMean);

  /**
   * The same prior with other observations, which have Gaussian noise. Many approximations replace
   * the likelihood by such pseudo-observations, and can then pass them to a built-in method.
   *
   * @param values one for each row. Like {@link #values}, they include the prior mean
   * @param noise the noise variance of each row
   * @throws BeltramiException unless each has one finite number for each row, or if a variance is
   *     negative
   */
  InferenceProblem withGaussianData(double[] values, double[] noise);
}
