package dev.beltrami.manifolds.internal.groups;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.ejml.data.DMatrixRMaj;

/** The covariance Σ coefficient × Re χ(x⁻¹z), with its derivatives along the frames. */
final class CharacterCovariance implements Covariance {
  /**
   * The entries that are computed at a time. With its header, an array of this length fills 31
   * cache lines exactly, so all registers are aligned alike. That is a fifth faster than 512.
   */
  private static final int LANES = 246;

  private static final int ENTRIES_PER_TASK = 1 << 15;

  private final Manifold manifold;
  private final ClassicalGroup group;
  private final Map<Representation, Double> coefficients;

  /** By the component of a {@link Jet} that it computes. */
  private final Map<Integer, Circuit.Program> programs = new ConcurrentHashMap<>();

  CharacterCovariance(
      Manifold manifold, ClassicalGroup group, Map<Representation, Double> coefficients) {
    this.manifold = manifold;
    this.group = group;
    this.coefficients = coefficients;
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    Circuit.Program program =
        programs.computeIfAbsent(
            (first.isGradient() ? Jet.FIRST : 0) | (second.isGradient() ? Jet.SECOND : 0),
            this::program);
    boolean symmetric = first.equals(second);
    double[][] left = inputs(first);
    double[][] right = symmetric ? left : inputs(second);
    DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
    Work.forRanges(
        matrix.numRows,
        ENTRIES_PER_TASK / Math.max(1, matrix.numCols),
        (from, to) -> fill(matrix, from, to, symmetric, program, left, right));
    return symmetric ? Matrices.symmetrize(matrix) : matrix;
  }

  /** Short rows share the lanes, so that small matrices are as fast as large ones. */
  private static void fill(
      DMatrixRMaj matrix,
      int from,
      int to,
      boolean symmetric,
      Circuit.Program program,
      double[][] left,
      double[][] right) {
    int[] places = new int[Math.min(LANES, (to - from) * matrix.numCols)];
    double[][] room = program.registers(places.length);
    int used = 0;
    for (int row = from; row < to; row++) {
      int end = symmetric ? row + 1 : matrix.numCols;
      for (int column = 0; column < end; ) {
        int run = Math.min(end - column, places.length - used);
        for (int input = 0; input < left.length; input++) {
          Arrays.fill(room[1 + input], used, used + run, left[input][row]);
        }
        for (int input = 0; input < right.length; input++) {
          System.arraycopy(right[input], column, room[1 + left.length + input], used, run);
        }
        for (int step = 0; step < run; step++) {
          places[used++] = row * matrix.numCols + column++;
        }
        if (used == places.length || (row == to - 1 && column == end)) {
          double[] values = program.run(room, used);
          for (int lane = 0; lane < used; lane++) {
            matrix.data[places[lane]] = values[lane];
          }
          used = 0;
        }
      }
    }
  }

  /** For each coordinate, and then for its velocity if there is one, a number for each row. */
  private double[][] inputs(Probe probe) {
    int width = group.width();
    double[] flat = probe.points().requireOn(manifold).flat();
    double[] velocities = probe.isGradient() ? group.velocities(flat) : new double[0];
    double[][] inputs = new double[(probe.isGradient() ? 2 : 1) * width][probe.rows()];
    for (int row = 0; row < inputs[0].length; row++) {
      int start = row / probe.width() * width;
      for (int input = 0; input < inputs.length; input++) {
        inputs[input][row] =
            input < width ? flat[start + input] : velocities[(row - 1) * width + input];
      }
    }
    return inputs;
  }

  private Circuit.Program program(int component) {
    int n = group.n();
    int leftInputs = ((component & Jet.FIRST) == 0 ? 1 : 2) * group.width();
    int rightInputs = ((component & Jet.SECOND) == 0 ? 1 : 2) * group.width();
    Circuit circuit = new Circuit(leftInputs + rightInputs);
    Jet[][] inverse = new Jet[n][n];
    Jet[][] z = new Jet[n][n];
    for (int entry = 0; entry < n * n; entry++) {
      int node = 1 + entry * group.parts();
      inverse[entry % n][entry / n] = input(node, component & Jet.FIRST).conjugate(circuit);
      z[entry / n][entry % n] = input(node + leftInputs, component & Jet.SECOND);
    }
    Jet sum = new CharacterSum(group, circuit, inverse, z).of(coefficients);
    return circuit.compile(sum.node(circuit, component));
  }

  /** The entry whose real part is a node, with a velocity in one direction or in none. */
  private Jet input(int node, int direction) {
    int present = direction | (group.complex() ? Jet.IMAGINARY : 0);
    return new Jet(
        own ->
            (own & ~present) != 0
                ? Jet.ABSENT
                : node + (own & Jet.IMAGINARY) + ((own & direction) == 0 ? 0 : group.width()));
  }

  @Override
  public double[] diagonal(Probe probe) {
    return PairCovariance.constantDiagonal(this, probe);
  }
}
