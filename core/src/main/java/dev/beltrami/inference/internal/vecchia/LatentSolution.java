package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Numbers;
import dev.beltrami.inference.internal.laplace.LaplaceGradient;
import dev.beltrami.inference.internal.laplace.LaplacePosterior;
import dev.beltrami.inference.internal.laplace.LatentSystem;
import dev.beltrami.inference.internal.laplace.ObservationMatrix;
import dev.beltrami.inference.internal.laplace.SparsePrior;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.neighbours.Surroundings;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Laplace's method, in which the field's own prior at the sites is Vecchia's approximation, with
 * the sparse precision Q = UᵀU (Zilber and Katzfuss, 2021).
 */
final class LatentSolution extends KrigedSolution {
  /**
   * The entries of Q grow as the jitter falls, and their sum with the likelihood's loses digits.
   */
  static final double LEAST_JITTER = 1e-8;

  private final JitterFloor floor;
  private final Structure structure;
  private final InverseFactor prior;
  private final LaplacePosterior posterior;

  /** What all parameters share. */
  record Structure(Layout layout, GramPattern places, LatentSystem system) {
    static Structure of(Problem problem, Layout layout) {
      DistinctPoints sites = layout.sites;
      List<int[]> rows = layout.groups().stream().map(group -> sites.rowsOf(group.points)).toList();
      GramPattern places =
          new GramPattern(
              SparseRows.of(rows, rows.stream().map(own -> new double[own.length]).toList()),
              sites.rows());
      return new Structure(
          layout,
          places,
          new LatentSystem(
              problem,
              ObservationMatrix.selecting(sites.rows(), sites.rowOfObservation),
              places.pattern));
    }
  }

  LatentSolution(
      NeighbourSolver solver, Hyperparameters model, JitterFloor floor, double[] warmStart) {
    super(solver, model);
    this.floor = floor;
    structure = solver.structure();
    prior = new InverseFactor(structure.layout, model.kernel(), floor.ofRows(model.kernel()));
    posterior =
        structure
            .system
            .condition(model, new Prior(prior, structure.places), warmStart)
            .orElseThrow(GroupFactor.SingularGroup::new);
  }

  private record Prior(InverseFactor factor, GramPattern places) implements SparsePrior {
    @Override
    public double[] entries() {
      return places.gram(factor.rows);
    }

    @Override
    public double logDeterminant() {
      return 2
          * IntStream.range(0, factor.rows.size())
              .mapToDouble(row -> Math.log(factor.rows.last(row)))
              .sum();
    }

    @Override
    public DMatrixRMaj multiply(DMatrixRMaj columns) {
      DMatrixRMaj product = columns.createLike();
      factor.rows.addTransposeTimes(factor.rows.times(columns), product);
      return product;
    }
  }

  @Override
  public double logEvidence() {
    return posterior.logEvidence();
  }

  @Override
  public Derivatives derivatives(List<String> parameters) {
    List<String> names = parameters.stream().filter(model::isOfKernel).toList();
    List<SparseRows> changes =
        prior.derivatives(
            names.stream()
                .map(model.kernel()::slope)
                .map(slope -> new SiteCovariance(slope, floor.ofRows(slope)))
                .toList());
    LaplaceGradient gradient = posterior.gradient();
    double[] withInverse = structure.places.product(prior.rows, posterior.selectedInverse());
    return gradient.derivatives(
        parameters, name -> change(changes.get(names.indexOf(name)), gradient, withInverse));
  }

  /** The formula of {@link LaplaceGradient}, with dQ = dUᵀU + UᵀdU. */
  private LaplaceGradient.PriorChange change(
      SparseRows change, LaplaceGradient gradient, double[] withInverse) {
    SparseRows rows = prior.rows;
    double derivative =
        IntStream.range(0, rows.size()).mapToDouble(row -> change.last(row) / rows.last(row)).sum()
            - Matrices.dot(change.values, withInverse)
            - Matrices.dot(change.times(gradient.left).data, rows.times(gradient.right).data) / 2
            - Matrices.dot(rows.times(gradient.left).data, change.times(gradient.right).data) / 2;
    DMatrixRMaj mode = posterior.mode();
    DMatrixRMaj pull = mode.createLike();
    change.addTransposeTimes(rows.times(mode), pull);
    double[] drift =
        prior.solve(Columns.plus(prior.solveTransposed(pull.data), 1, change.times(mode).data));
    return new LaplaceGradient.PriorChange(
        derivative,
        Arrays.stream(floor.sites().rowOfObservation).mapToDouble(row -> -drift[row]).toArray());
  }

  @Override
  NeighbourField newField() {
    Layout layout = structure.layout;
    return new NeighbourField(
        new Kriging(
            layout, model.kernel(), prior.noise, layout.neighbours, Surroundings.Reach.NEAR),
        Matrices.beside(List.of(posterior.mode(), posterior.absorbed())),
        new LatentLaw(posterior, prior, layout.sites, structure.system.cholesky));
  }

  @Override
  public Coefficients coefficients() {
    return posterior.coefficients(unused -> conditionalField().absorbed());
  }

  @Override
  public Marginals leaveOneOut() {
    return posterior.leaveOneOut();
  }

  @Override
  public VectorMarginals leaveVectorsOut() {
    Problem problem = solver.problem();
    return VectorMarginals.cavities(
        conditionalField(), problem.data(), block -> block.laws(model, problem.leastNoise()));
  }

  @Override
  public Optional<Jitter> jitter() {
    Jitter own =
        new Jitter(
            "For numerical stability, jitter added %s of its prior variance to the field at each observed point."
                .formatted(Numbers.brief(floor.fraction())),
            Math.sqrt(Arrays.stream(prior.noise).max().orElseThrow()));
    return floor.fraction() > LEAST_JITTER
        ? Optional.of(posterior.jitter().map(own::and).orElse(own))
        : posterior.jitter();
  }

  @Override
  public boolean converged() {
    return posterior.converged();
  }

  @Override
  public double[] warmStart() {
    return posterior.warmStart();
  }

  @Override
  public SavedForm state() {
    return SavedForm.of("state").with("jitter", floor.fraction()).with("mode", warmStart());
  }
}
