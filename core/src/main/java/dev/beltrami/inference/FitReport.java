package dev.beltrami.inference;

import java.util.List;

/**
 * The outcome of a fit's search for the parameters.
 *
 * @param learned the names of the parameters that the fit could change
 * @param atBound those of them that ended at a bound
 * @param converged whether the best run reached a maximum, which may be a local one
 * @param iterations the number of iterations of the best run
 * @param starts the number of runs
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
