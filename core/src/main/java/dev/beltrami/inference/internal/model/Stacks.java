package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** Matrices that have the rows of several probes in turn. */
public final class Stacks {
  private Stacks() {}

  public static DMatrixRMaj of(List<Probe> probes, int columns, Function<Probe, DMatrixRMaj> rows) {
    if (probes.size() == 1) {
      return rows.apply(probes.get(0));
    }
    DMatrixRMaj all = Matrices.zeros(probes.stream().mapToInt(Probe::rows).sum(), columns);
    int next = 0;
    for (Probe probe : probes) {
      System.arraycopy(rows.apply(probe).data, 0, all.data, next, probe.rows() * columns);
      next += probe.rows() * columns;
    }
    return all;
  }

  /** The covariances between the first probes, by rows, and the second. */
  public static DMatrixRMaj between(Covariance covariance, List<Probe> first, List<Probe> second) {
    if (first.size() == 1 && second.size() == 1) {
      return covariance.matrix(first.get(0), second.get(0));
    }
    return of(
        first,
        second.stream().mapToInt(Probe::rows).sum(),
        probe ->
            Matrices.beside(
                second.stream().map(other -> covariance.matrix(probe, other)).toList()));
  }
}
