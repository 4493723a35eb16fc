package dev.beltrami.inference.internal.optimize;

/** The Adam rule (Kingma and Ba, 2015) with its usual constants, for going uphill. */
public final class Adam {
  private static final double FIRST_DECAY = 0.9;
  private static final double SECOND_DECAY = 0.999;

  private final double[] first;
  private final double[] second;
  private int count;

  public Adam(int size) {
    first = new double[size];
    second = new double[size];
  }

  /** The step to take, each of whose entries is about as long as the rate at most. */
  public double[] step(double[] gradient, double rate) {
    count++;
    double[] step = new double[first.length];
    for (int index = 0; index < step.length; index++) {
      first[index] += (1 - FIRST_DECAY) * (gradient[index] - first[index]);
      second[index] += (1 - SECOND_DECAY) * (gradient[index] * gradient[index] - second[index]);
      step[index] =
          rate
              * first[index]
              / (1 - Math.pow(FIRST_DECAY, count))
              / (Math.sqrt(second[index] / (1 - Math.pow(SECOND_DECAY, count))) + 1e-8);
    }
    return step;
  }
}
