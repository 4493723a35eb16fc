package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The method by which a posterior is computed. Immutable. */
public final class Inference {
  enum Kind {
    AUTOMATIC,
    EXACT,
    WEIGHT_SPACE,
    SPARSE,
    VARIATIONAL
  }

  final Kind kind;
  private final @Nullable Probe inducing;
  final boolean moving;
  final int batchSize;
  final int steps;
  final double learningRate;

  private Inference(
      Kind kind,
      @Nullable Probe inducing,
      boolean moving,
      int batchSize,
      int steps,
      double learningRate) {
    this.kind = kind;
    this.inducing = inducing;
    this.moving = moving;
    this.batchSize = batchSize;
    this.steps = steps;
    this.learningRate = learningRate;
  }

  private static Inference of(Kind kind) {
    return new Inference(kind, null, false, 1, 1, 1);
  }

  /**
   * The default. With Gaussian noise: weight-space if the kernel has fewer features than there are
   * observations, and otherwise exact. With another likelihood: sparse, with the observed points as
   * inducing points, or 500 of them if there are more.
   */
  public static Inference automatic() {
    return of(Kind.AUTOMATIC);
  }

  /** Cholesky factorisation of the n × n covariance: n³ time and n² memory. */
  public static Inference exact() {
    return of(Kind.EXACT);
  }

  /** The same posterior through a kernel's F features: n F² time and F² memory. */
  public static Inference weightSpace() {
    return of(Kind.WEIGHT_SPACE);
  }

  /**
   * The variational bound with the best distribution at the inducing points, over all the data at
   * once. With Gaussian noise this is the collapsed bound of Titsias (2009).
   */
  public static Inference sparse(Points inducing) {
    return sparse(Probe.values(inducing));
  }

  /** Like {@link #sparse(Points)}, with any measurements as inducing variables. */
  public static Inference sparse(Probe inducing) {
    return new Inference(Kind.SPARSE, requireSome(inducing), false, Integer.MAX_VALUE, 1000, 0.01);
  }

  /**
   * Stochastic variational inference (Hensman, Fusi and Lawrence, 2013), on mini-batches: natural
   * gradients for the inducing distribution, and Adam for the parameters and the inducing points,
   * which move if the manifold has frames.
   */
  public static Inference variational(Points inducing) {
    return variational(Probe.values(inducing));
  }

  /** Like {@link #variational(Points)}, with any measurements as inducing variables. */
  public static Inference variational(Probe inducing) {
    return new Inference(
        Kind.VARIATIONAL,
        requireSome(inducing),
        inducing.points().manifold().capability(TangentFrames.class).isPresent(),
        256,
        5000,
        0.01);
  }

  private static Probe requireSome(Probe inducing) {
    if (inducing.rows() == 0) {
      throw new BeltramiException("At least one inducing point is needed.");
    }
    return inducing;
  }

  /** Sets whether a fit moves the inducing points along the manifold, by Adam. */
  public Inference moveInducingPoints(boolean move) {
    if (move) {
      inducing().points().manifold().require(TangentFrames.class, "Moving inducing points");
    }
    return new Inference(kind, inducing(), move, batchSize, steps, learningRate);
  }

  /** Sets the number of points in a mini-batch, 256 by default. */
  public Inference batchSize(int points) {
    if (kind != Kind.VARIATIONAL) {
      throw new BeltramiException("Only Inference.variational takes mini-batches.");
    }
    return new Inference(
        kind,
        inducing(),
        moving,
        (int) Numbers.requirePositive(points, "The batch size"),
        steps,
        learningRate);
  }

  /** Sets the most steps that Adam may take. It stops sooner once the bound has levelled off. */
  public Inference steps(int most) {
    return new Inference(
        kind,
        inducing(),
        moving,
        batchSize,
        (int) Numbers.requirePositive(most, "The number of steps"),
        learningRate);
  }

  /** Sets Adam's first learning rate, 0.01 by default. */
  public Inference learningRate(double rate) {
    return new Inference(
        kind,
        inducing(),
        moving,
        batchSize,
        steps,
        Numbers.requirePositive(rate, "The learning rate"));
  }

  Probe inducing() {
    if (inducing == null) {
      throw new BeltramiException(
          "Inducing points, and the settings for training them, belong to Inference.sparse and"
              + " Inference.variational.");
    }
    return inducing;
  }

  boolean hasInducing() {
    return inducing != null;
  }

  Inference at(Probe moved) {
    return new Inference(kind, moved, moving, batchSize, steps, learningRate);
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-')
        + (inducing == null ? "" : " with " + inducing.points().size() + " inducing points");
  }
}
