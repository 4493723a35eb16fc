package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Numbers;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.neighbours.Group;
import dev.beltrami.inference.internal.neighbours.Surroundings;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * Gaussian regression in which the observations' covariance Σ is Vecchia's approximation. With a
 * trend H the evidence is REML's.
 */
final class NeighbourSolution extends KrigedSolution {
  /** So many groups' rows of the inverse factor are held at a time. */
  private static final int GROUPS_HELD = 1 << 14;

  private final Layout layout;

  private final ResponseColumns columns;
  private final Replicates replicates;
  private final List<String> differentiated;
  private final EvidenceSums sums;

  /** The Cholesky factor of HᵀΣ⁻¹H. */
  private final DMatrixRMaj trendFactor;

  /** The combination of the columns that is the data less the mean and the fitted trend. */
  private final DMatrixRMaj residual;

  /** The derivatives in some parameters are summed in the same pass as the evidence. */
  NeighbourSolution(
      NeighbourSolver solver, Hyperparameters model, JitterFloor floor, List<String> parameters) {
    this(
        solver,
        model,
        floor,
        withoutMean(parameters),
        replicates -> replicates.sums(solver.layout(), withoutMean(parameters)));
  }

  /** From the saved sums, with no pass over the groups. */
  static NeighbourSolution restore(
      NeighbourSolver solver, Hyperparameters model, JitterFloor floor, SavedForm state) {
    EvidenceSums sums = new EvidenceSums(solver.columns().matrix.numCols, 0);
    sums.logDeterminant = state.number("logDeterminant");
    CommonOps_DDRM.addEquals(sums.gram, state.matrix("gram"));
    return new NeighbourSolution(solver, model, floor, List.of(), unused -> sums);
  }

  private NeighbourSolution(
      NeighbourSolver solver,
      Hyperparameters model,
      JitterFloor floor,
      List<String> differentiated,
      Function<Replicates, EvidenceSums> pass) {
    super(solver, model);
    layout = solver.layout();
    columns = solver.columns();
    replicates = new Replicates(solver.problem().data(), columns.matrix, model, floor);
    this.differentiated = differentiated;
    sums = pass.apply(replicates);
    Design design = solver.problem().design();
    trendFactor = design.factor(Columns.leading(sums.gram, design.size()), model.kernel());
    residual = columns.residual(sums.gram, trendFactor, model);
  }

  private static List<String> withoutMean(List<String> parameters) {
    return parameters.stream().filter(name -> !name.equals(Hyperparameters.MEAN)).toList();
  }

  private double form(DMatrixRMaj matrix) {
    return VectorVectorMult_DDRM.innerProdA(residual, matrix, residual);
  }

  @Override
  public double logEvidence() {
    int freedom = replicates.noise.length - trendFactor.numRows;
    return -(sums.logDeterminant + form(sums.gram) + freedom * Math.log(2 * Math.PI)) / 2
        - Columns.logDiagonal(trendFactor);
  }

  /** The curvature is the Fisher information. */
  @Override
  public Derivatives derivatives(List<String> parameters) {
    List<String> names = withoutMean(parameters);
    EvidenceSums own = names.equals(differentiated) ? sums : replicates.sums(layout, names);
    DMatrixRMaj covariance = Dense.algebra().inverse(trendFactor);
    double[] gradient = new double[parameters.size()];
    DMatrixRMaj curvature = Matrices.zeros(gradient.length, gradient.length);
    for (int index = 0; index < gradient.length; index++) {
      int place = names.indexOf(parameters.get(index));
      if (place >= 0) {
        DMatrixRMaj ofGram = own.ofGram[place];
        double ofTrend =
            Matrices.dot(covariance.data, Columns.leading(ofGram, covariance.numRows).data);
        gradient[index] = -(own.ofLogDeterminant[place] + form(ofGram) + ofTrend) / 2;
        for (int other = 0; other < names.size(); other++) {
          curvature.set(
              index, parameters.indexOf(names.get(other)), own.information.get(place, other));
        }
      } else if (trendFactor.numRows == 0) {
        gradient[index] = Matrices.dot(Matrices.columnOf(sums.gram, 0), residual.data);
        curvature.set(index, index, sums.gram.get(0, 0));
      }
    }
    return new Derivatives(gradient, Optional.of(curvature));
  }

  @Override
  NeighbourField newField() {
    DMatrixRMaj averages = replicates.averages;
    return new NeighbourField(
        new Kriging(
            layout,
            model.kernel(),
            replicates.siteNoise,
            layout.neighbours,
            Surroundings.Reach.WIDE),
        Matrices.beside(
            List.of(
                Dense.algebra().multiply(averages, residual),
                Columns.block(averages, 0, averages.numRows, 0, trendFactor.numRows))),
        SiteLaw.KNOWN);
  }

  @Override
  public Coefficients coefficients() {
    return new Coefficients(
        columns.coefficients(residual),
        solver.problem().centre(model) - model.mean(),
        trendFactor,
        conditionalField().absorbed());
  }

  /** Σ⁻¹ times the columns, for each observed number, and Σ⁻¹'s blocks at the sites. */
  private record Precision(DMatrixRMaj timesColumns, DMatrixRMaj blocks) {}

  /** The blocks have so many rows, and are stacked. */
  private Precision precision(int width) {
    DMatrixRMaj product = replicates.averages.createLike();
    DMatrixRMaj blocks = Matrices.zeros(product.numRows, width);
    for (int from = 0; from < layout.groups().size(); from += GROUPS_HELD) {
      List<Group> groups =
          layout.groups().subList(from, Math.min(layout.groups().size(), from + GROUPS_HELD));
      SparseRows factor =
          InverseFactor.of(groups, layout.sites, model.kernel(), replicates.siteNoise, List.of())
              .get(0);
      factor.addTransposeTimes(factor.times(replicates.averages), product);
      for (int row = 0; row < factor.size(); row++) {
        int end = factor.starts[row + 1];
        for (int entry = factor.starts[row]; entry < end; entry++) {
          int first = entry - factor.columns[entry] % width;
          for (int other = first; other < Math.min(end, first + width); other++) {
            blocks.add(
                factor.columns[entry], other - first, factor.values[entry] * factor.values[other]);
          }
        }
      }
    }
    return new Precision(replicates.spread(product), blocks);
  }

  private double entry(Precision precision, int observation, int other) {
    int column = replicates.row(other) % precision.blocks.numCols;
    return (observation == other ? replicates.ownPrecision(observation) : 0)
        + replicates.weight(observation)
            * replicates.weight(other)
            * precision.blocks.get(replicates.row(observation), column);
  }

  private double[] alpha(Precision precision) {
    return Dense.algebra().multiply(precision.timesColumns, residual).data;
  }

  @Override
  public Marginals leaveOneOut() {
    Precision precision = precision(1);
    DMatrixRMaj product = precision.timesColumns;
    double[] diagonal =
        Columns.squares(
            Dense.algebra()
                .solve(
                    trendFactor,
                    false,
                    Matrices.transpose(
                        Columns.block(product, 0, product.numRows, 0, trendFactor.numRows))));
    Arrays.setAll(diagonal, row -> entry(precision, row, row) - diagonal[row]);
    return Marginals.leftOut(solver.problem().data(), model.noise(), alpha(precision), diagonal);
  }

  @Override
  public VectorMarginals leaveVectorsOut() {
    int width = model.kernel().manifold().dimension();
    Precision precision = precision(width);
    return VectorMarginals.leftOut(
        solver.problem().data(),
        model.noise(),
        alpha(precision),
        first -> {
          DMatrixRMaj block = new DMatrixRMaj(width, width);
          Arrays.setAll(
              block.data, place -> entry(precision, first + place / width, first + place % width));
          return SimpleMatrix.wrap(block);
        });
  }

  /** The mean misses an observation by its noise times α. */
  @Override
  public Optional<Jitter> jitter() {
    if (replicates.raised.isEmpty()) {
      return Optional.empty();
    }
    double[] alpha = alpha(precision(1));
    return Optional.of(
        new Jitter(
            "For numerical stability, jitter added %s of their prior variance to the noise of %d of %d observed numbers."
                .formatted(
                    Numbers.brief(replicates.floor.fraction()),
                    replicates.raised.cardinality(),
                    alpha.length),
            replicates.raised.stream()
                .mapToDouble(row -> Math.abs(replicates.noise[row] * alpha[row]))
                .max()
                .orElseThrow()));
  }

  @Override
  public SavedForm state() {
    return SavedForm.of("state")
        .with("jitter", replicates.floor.fraction())
        .with("logDeterminant", sums.logDeterminant)
        .with("gram", sums.gram);
  }
}
