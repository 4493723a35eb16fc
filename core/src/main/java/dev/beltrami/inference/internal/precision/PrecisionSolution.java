package dev.beltrami.inference.internal.precision;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.laplace.LaplaceGradient;
import dev.beltrami.inference.internal.laplace.LaplacePosterior;
import dev.beltrami.inference.internal.laplace.SparsePrior;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.inference.internal.optimize.Derivatives;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The posterior of a kernel's layers at one set of parameters. */
final class PrecisionSolution implements Solution {
  /** The errors of rounding, in log evidence, at which a solution is announced, and refused. */
  private static final double NOTABLE_ERROR = 0.01;

  private static final double LARGE_ERROR = 0.3;

  private final PrecisionSolver solver;
  private final Hyperparameters model;
  private final List<LayeredField> terms;
  private final Layers layers;
  private final LaplacePosterior posterior;
  private final double roundingError;

  private record LayeredPrior(Layers layers, BlockPolynomials precision, double logDeterminant)
      implements SparsePrior {
    @Override
    public double[] entries() {
      return layers.entries(precision);
    }

    @Override
    public DMatrixRMaj multiply(DMatrixRMaj columns) {
      return precision.multiply(layers.laplacian, columns);
    }
  }

  PrecisionSolution(PrecisionSolver solver, Hyperparameters model, double[] warmStart) {
    this.solver = solver;
    this.model = model;
    terms =
        PowerTerm.of(model.kernel()).stream()
            .map(term -> solver.field(term).orElseThrow(() -> lostInRounding(model)))
            .toList();
    layers = solver.layers(terms);
    SparsePrior prior =
        new LayeredPrior(
            layers,
            BlockPolynomials.diagonal(terms.stream().map(LayeredField::precision).toList()),
            terms.stream().mapToDouble(LayeredField::logDeterminant).sum());
    posterior =
        layers.system.condition(model, prior, warmStart).orElseThrow(() -> lostInRounding(model));
    roundingError = posterior.roundingError();
    if (!(roundingError < LARGE_ERROR)) {
      throw lostInRounding(model);
    }
  }

  private static BeltramiException lostInRounding(Hyperparameters model) {
    return new BeltramiException(
        "Rounding errors are too large in the sparse precision matrix of %s. That happens when the length scale spans very many edges, ν is large or some elements are degenerate. Use a smaller ν or a coarser mesh, or replace allLevels() by levels(…), which suits such smooth fields."
            .formatted(model.kernel()));
  }

  @Override
  public double logEvidence() {
    return posterior.logEvidence();
  }

  @Override
  public Derivatives derivatives(List<String> parameters) {
    for (String name : parameters.stream().filter(model::isOfKernel).toList()) {
      List<PowerTerm.Rates> rates = PowerTerm.rates(model.kernel(), name);
      for (int term = 0; term < terms.size(); term++) {
        if (terms.get(term).term.isWhole() && rates.get(term).exponent() != 0) {
          return besideWhole(parameters, name, rates.get(term).exponent());
        }
      }
    }
    LaplaceGradient gradient = posterior.gradient();
    BlockPolynomials moments = layers.moments(posterior.selectedInverse());
    List<LayeredField.Changes> changes =
        IntStream.range(0, terms.size())
            .mapToObj(term -> terms.get(term).changes(layers.field(term, posterior.mode())))
            .toList();
    return gradient.derivatives(parameters, name -> change(name, changes, gradient, moments));
  }

  /** A whole exponent lacks the layers that its derivative needs, so both sides are averaged. */
  private Derivatives besideWhole(List<String> parameters, String name, double rate) {
    double[] gradient = new double[parameters.size()];
    DMatrixRMaj curvature = Matrices.zeros(gradient.length, gradient.length);
    for (int side = -1; side <= 1; side += 2) {
      double value = model.get(name) * Math.exp(side * 10 * PowerTerm.NEARLY_WHOLE / rate);
      Derivatives there =
          solver.trial(model.with(name, value), warmStart()).derivatives(parameters);
      gradient = Columns.plus(gradient, 0.5, there.gradient);
      CommonOps_DDRM.addEquals(curvature, 0.5, there.curvature.orElseThrow());
    }
    return new Derivatives(gradient, Optional.of(curvature));
  }

  private LaplaceGradient.PriorChange change(
      String name,
      List<LayeredField.Changes> changes,
      LaplaceGradient gradient,
      BlockPolynomials moments) {
    List<PowerTerm.Rates> rates = PowerTerm.rates(model.kernel(), name);
    List<LayeredField.Change> ofTerms =
        IntStream.range(0, terms.size())
            .mapToObj(term -> changes.get(term).along(rates.get(term)))
            .toList();
    BlockPolynomials precision =
        BlockPolynomials.diagonal(ofTerms.stream().map(LayeredField.Change::precision).toList());
    double twice =
        ofTerms.stream().mapToDouble(LayeredField.Change::logDeterminant).sum()
            - precision.dot(moments)
            - Matrices.dot(
                gradient.left.data, precision.multiply(layers.laplacian, gradient.right).data);
    // Observations read the sum of the fields, so the first layer can hold all their drifts.
    DMatrixRMaj drift = Matrices.zeros(layers.laplacian.size(), 1);
    ofTerms.forEach(change -> CommonOps_DDRM.addEquals(drift, change.drift()));
    return new LaplaceGradient.PriorChange(
        twice / 2,
        layers.observations.multiply(
                Matrices.column(Arrays.copyOf(drift.data, layers.system.size())))
            .data);
  }

  @Override
  public LatentField conditionalField() {
    return new PrecisionField(layers, posterior);
  }

  @Override
  public Coefficients coefficients() {
    return posterior.coefficients(layers::functions);
  }

  @Override
  public Marginals leaveOneOut() {
    return posterior.leaveOneOut();
  }

  @Override
  public VectorMarginals leaveVectorsOut() {
    throw new IllegalStateException("A field with a sparse precision has no vectors.");
  }

  @Override
  public Optional<Jitter> jitter() {
    return posterior.jitter();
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
  public Optional<String> caveat() {
    List<String> sentences = new ArrayList<>();
    if (!LumpedLaplacian.isLumped(layers.laplacian.elements)) {
      sentences.add(
          "The mass matrix was lumped to make the precision sparse, which changes the kernel at the scale of an edge. Build the kernel on mesh.lumpedMass() so that every inference method uses this same model.");
    }
    if (roundingError > NOTABLE_ERROR) {
      sentences.add(
          String.format(
              Locale.ROOT,
              "Rounding in the sparse precision may have moved the log evidence by %.2f. A smaller ν or a coarser mesh would avoid that.",
              roundingError));
    }
    return sentences.stream().reduce((one, other) -> one + " " + other);
  }

  @Override
  public SavedForm state() {
    return SavedForm.of("state").with("mode", warmStart());
  }
}
