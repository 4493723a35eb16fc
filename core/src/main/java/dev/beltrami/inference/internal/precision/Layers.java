package dev.beltrami.inference.internal.precision;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.laplace.LatentSystem;
import dev.beltrami.inference.internal.laplace.ObservationMatrix;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The latent variables of a kernel's terms: the layers of each in turn, with the field as the sum
 * of their first layers. It holds the sparse pattern of their precision, which all parameters share
 * until an exponent passes a whole number.
 */
final class Layers {
  final LumpedLaplacian laplacian;
  final SymmetricSparse pattern;
  final ObservationMatrix observations;
  final LatentSystem system;

  /** The first layer of each term. */
  private final int[] fields;

  /** Any precision of this shape. */
  private final BlockPolynomials shape;

  private final List<SymmetricSparse> powers;

  Layers(Problem problem, LumpedLaplacian laplacian, List<BlockPolynomials> terms) {
    this.laplacian = laplacian;
    fields = new int[terms.size()];
    for (int term = 1; term < fields.length; term++) {
      fields[term] = fields[term - 1] + terms.get(term - 1).layers();
    }
    shape = BlockPolynomials.diagonal(terms);
    powers = laplacian.powers(shape.degree());
    observations = reading(problem.data().probes());
    pattern = pattern(problem.given().kernel().manifold().dimension() > 0);
    system = new LatentSystem(problem, observations, pattern);
  }

  private int size() {
    return shape.layers() * laplacian.size();
  }

  /** The matrix that gives the field at the points of some probes. */
  ObservationMatrix reading(List<Probe> probes) {
    int[] starts = new int[probes.stream().mapToInt(Probe::rows).sum() + 1];
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int next = 1;
    for (Probe probe : probes) {
      int first = next;
      laplacian.elements.basisValues(
          probe.points(),
          (point, function, value) -> {
            for (int layer : fields) {
              starts[first + point]++;
              columns.add(layer * laplacian.size() + function);
              values.add(value);
            }
          });
      next += probe.rows();
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    return new ObservationMatrix(
        size(), starts, columns.build().toArray(), values.build().toArray());
  }

  /** Points between the vertices read neighbours together, in every field. */
  private SymmetricSparse pattern(boolean hasFaces) {
    int count = laplacian.size();
    SymmetricSparse neighbours = powers.get(hasFaces ? 1 : 0);
    SymmetricSparse others = observedPairs(neighbours);
    RowAccumulator rows = new RowAccumulator(size());
    for (int one = 0; one < shape.layers(); one++) {
      boolean isField = Arrays.binarySearch(fields, one) >= 0;
      for (int row = 0; row < count; row++) {
        for (int other = 0; other < shape.layers(); other++) {
          int degree = shape.block(one, other).length - 1;
          if (degree >= 0) {
            rows.addRow(powers.get(degree), row, other * count, 0);
          }
        }
        for (int term = 0; isField && term < fields.length; term++) {
          rows.addRow(neighbours, row, fields[term] * count, 0);
          rows.addRow(others, row, fields[term] * count, 0);
        }
        rows.endRow();
      }
    }
    return rows.pattern();
  }

  /** An intrinsic triangulation may have no edge between two corners of an observed face. */
  private SymmetricSparse observedPairs(SymmetricSparse neighbours) {
    SymmetricSparse.Builder pairs = SymmetricSparse.builder(laplacian.size());
    for (int row = 0; row < observations.rows(); row++) {
      int[] read = observations.variables(row);
      for (int one : read) {
        for (int other : read) {
          if (one < other && other < laplacian.size() && neighbours.entry(one, other) < 0) {
            pairs.add(one, other, 0);
          }
        }
      }
    }
    return pairs.build();
  }

  /** Takes a row of one power of Λ in one block, with each column's entry in the pattern. */
  private interface RowVisitor {
    void visit(double[] block, int degree, int row, int[] entries, int firstColumn);
  }

  private void forEachRow(BlockPolynomials blocks, RowVisitor visitor) {
    int count = laplacian.size();
    int[] entries = new int[size()];
    for (int row = 0; row < entries.length; row++) {
      for (int entry = pattern.start(row); entry < pattern.start(row + 1); entry++) {
        entries[pattern.column(entry)] = entry;
      }
      for (int other = 0; other < blocks.layers(); other++) {
        double[] block = blocks.block(row / count, other);
        for (int degree = 0; degree < block.length; degree++) {
          visitor.visit(block, degree, row % count, entries, other * count);
        }
      }
    }
  }

  /** The matrix's entries in the order of the pattern. */
  double[] entries(BlockPolynomials blocks) {
    double[] values = new double[pattern.start(size())];
    forEachRow(
        blocks,
        (block, degree, row, entries, first) -> {
          SymmetricSparse power = powers.get(degree);
          for (int entry = power.start(row); entry < power.start(row + 1); entry++) {
            values[entries[first + power.column(entry)]] += block[degree] * power.value(entry);
          }
        });
    return values;
  }

  /**
   * The transpose of {@link #entries}: what each coefficient adds to the sum of values × entries.
   */
  BlockPolynomials moments(double[] values) {
    BlockPolynomials moments = shape.zeros();
    forEachRow(
        moments,
        (block, degree, row, entries, first) -> {
          SymmetricSparse power = powers.get(degree);
          double sum = 0;
          for (int entry = power.start(row); entry < power.start(row + 1); entry++) {
            sum += values[entries[first + power.column(entry)]] * power.value(entry);
          }
          block[degree] += sum;
        });
    return moments;
  }

  /** One term's field at the vertices, for each column of latent variables. */
  DMatrixRMaj field(int term, DMatrixRMaj latent) {
    return Matrices.rowsOf(
        latent, fields[term] * laplacian.size(), (fields[term] + 1) * laplacian.size());
  }

  /** The sum of the fields, as a function for each column of latent variables. */
  Features functions(DMatrixRMaj latent) {
    DMatrixRMaj sum = field(0, latent);
    for (int term = 1; term < fields.length; term++) {
      CommonOps_DDRM.addEquals(sum, field(term, latent));
    }
    return laplacian.elements.functions(sum);
  }
}
