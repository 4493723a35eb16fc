package dev.beltrami.manifolds.internal.groups;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;

/** The lowest levels of a group, whose addition theorem is a sum of characters. */
public final class CharacterSpectrum extends ListedSpectrum {
  private static final int DEFAULT_CHARACTERS = 150;

  /** Setting up the eigenfunctions of a level costs the cube of their number. */
  private static final int MOST_FUNCTIONS = 3000;

  private final ClassicalGroup group;
  private final List<List<Representation>> levels;

  private CharacterSpectrum(
      Manifold manifold, ClassicalGroup group, List<List<Representation>> levels) {
    super(
        manifold,
        levels.stream().mapToDouble(level -> level.get(0).eigenvalue()).toArray(),
        sizes(levels),
        () -> eigenfunctions(manifold, group, levels));
    this.group = group;
    this.levels = levels;
  }

  public static Spectrum of(Manifold manifold, ClassicalGroup group, int levels) {
    DiscreteSpectrum.requireLevels(levels);
    return new CharacterSpectrum(
        manifold, group, Representation.levels(group, found -> found.size() == levels));
  }

  /** The fewest levels with 150 characters, which cost about the same on every group. */
  public static int defaultLevels(ClassicalGroup group) {
    return Representation.levels(
            group, found -> found.stream().mapToInt(List::size).sum() >= DEFAULT_CHARACTERS)
        .size();
  }

  private static double[] sizes(List<List<Representation>> levels) {
    return levels.stream().mapToDouble(CharacterSpectrum::size).toArray();
  }

  private static double size(List<Representation> level) {
    return level.stream().mapToDouble(Representation::functions).sum();
  }

  @Override
  public Covariance covariance(double[] shares) {
    return covariance(manifold(), group, levels, shares);
  }

  private static Covariance covariance(
      Manifold manifold, ClassicalGroup group, List<List<Representation>> levels, double[] shares) {
    Map<Representation, Double> coefficients = new LinkedHashMap<>();
    for (int level = 0; level < shares.length; level++) {
      if (shares[level] != 0) {
        double each = shares[level] / size(levels.get(level));
        levels.get(level).forEach(own -> coefficients.put(own, each * own.weight()));
      }
    }
    return new CharacterCovariance(manifold, group, coefficients);
  }

  @Override
  public boolean isListable() {
    return Arrays.stream(multiplicities()).sum() <= MOST_FUNCTIONS;
  }

  /** This is |ρ|², by the formula of Freudenthal and de Vries. */
  @Override
  public double curvatureShift() {
    return group.dimension() * (group.complex() ? 2 * group.n() : group.n() - 2) / 12.0;
  }

  private static Features eigenfunctions(
      Manifold manifold, ClassicalGroup group, List<List<Representation>> levels) {
    double[] totals = Seeds.cumulative(sizes(levels));
    if (totals[totals.length - 1] > MOST_FUNCTIONS) {
      throw new BeltramiException(
          "%d levels of %s have %s eigenfunctions, and at most %d can be listed. Use at most %d levels here. Kernels and their samples need no such list."
              .formatted(
                  levels.size(),
                  manifold,
                  Numbers.brief(totals[totals.length - 1]),
                  MOST_FUNCTIONS,
                  Arrays.stream(totals).filter(total -> total <= MOST_FUNCTIONS).count()));
    }
    return Features.concat(
        levels.stream()
            .map(
                level ->
                    orthonormalBasis(
                        manifold,
                        covariance(manifold, group, List.of(level), new double[] {1}),
                        (int) size(level)))
            .toList());
  }

  /**
   * A level's addition theorem k reproduces its functions. So if LLᵀ is the matrix of k at as many
   * independent points u as there are functions, L⁻¹ k(u, x) is an orthogonal basis. The points are
   * random, less those whose pivot is under half of what is expected.
   */
  private static Features orthonormalBasis(Manifold manifold, Covariance level, int size) {
    Points candidates = manifold.randomPoints(3 * size / 2 + 200, 0);
    DMatrixRMaj gram = level.matrix(Probe.values(candidates), Probe.values(candidates));
    double[][] factor = new double[size][size];
    int[] chosen = new int[size];
    for (int candidate = 0, count = 0; count < size; candidate++) {
      Work.checkInterrupt();
      double[] row = factor[count];
      for (int column = 0; column < count; column++) {
        double rest = gram.get(candidate, chosen[column]);
        for (int before = 0; before < column; before++) {
          rest -= row[before] * factor[column][before];
        }
        row[column] = rest / factor[column][column];
      }
      double pivot = gram.get(candidate, candidate) - Matrices.dot(row, row);
      if (pivot > 0.5 * (size - count) / size) {
        row[count] = Math.sqrt(pivot);
        chosen[count++] = candidate;
      }
    }
    DMatrixRMaj inverse = new DMatrixRMaj(factor);
    TriangularSolver_DDRM.invertLower(inverse.data, size);
    CommonOps_DDRM.scale(Math.sqrt(size / manifold.volume()), inverse);
    return level.combine(Probe.values(candidates.select(chosen)), Matrices.transpose(inverse));
  }
}
