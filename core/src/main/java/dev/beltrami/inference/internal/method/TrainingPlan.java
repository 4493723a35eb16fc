package dev.beltrami.inference.internal.method;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import java.util.OptionalInt;

/**
 * How Adam climbs a variational bound.
 *
 * @param batchSize absent if each step sees all the data
 */
public record TrainingPlan(
    boolean movesPoints, OptionalInt batchSize, int steps, double learningRate) {
  public TrainingPlan {
    batchSize.ifPresent(points -> Numbers.requirePositive(points, "The batch size"));
    Numbers.requirePositive(steps, "The number of steps");
    Numbers.requirePositive(learningRate, "The learning rate");
  }

  public TrainingPlan withMoving(boolean moves) {
    return new TrainingPlan(moves, batchSize, steps, learningRate);
  }

  public TrainingPlan withBatchSize(int points) {
    if (batchSize.isEmpty()) {
      throw new BeltramiException(
          "Only Inference.variational takes mini-batches. Use that method, or leave out batchSize(…).");
    }
    return new TrainingPlan(movesPoints, OptionalInt.of(points), steps, learningRate);
  }

  public TrainingPlan withSteps(int most) {
    return new TrainingPlan(movesPoints, batchSize, most, learningRate);
  }

  public TrainingPlan withLearningRate(double rate) {
    return new TrainingPlan(movesPoints, batchSize, steps, rate);
  }
}
