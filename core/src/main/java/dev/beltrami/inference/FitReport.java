package dev.beltrami.inference;

import java.util.List;

/**
 * How a fit went.
 *
 * @param learned the parameters that it could change
 * @param atBound those of them that ended on a bound
 * @param iterations of the run that won
 * @param starts how many runs there were
 */
public record FitReport(
    List<String> learned, List<String> atBound, boolean converged, int iterations, int starts) {
  /** Copies the lists. */
  public FitReport {
    learned = List.copyOf(learned);
    atBound = List.copyOf(atBound);
  }

  @Override
  public String toString() {
    return (converged ? "converged after " : "did NOT converge in ")
        + iterations
        + " iterations"
        + (starts > 1 ? ", best of " + starts + " starts" : "");
  }
}
