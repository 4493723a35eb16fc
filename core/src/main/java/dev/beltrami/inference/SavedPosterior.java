package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.contributed.ContributedMethod;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.SavedProbes;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.search.FitOptions;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The saved form of a posterior: its prior at the fitted parameters, its observations, the method
 * that was used with whatever spares it a search, and what the fit found.
 */
final class SavedPosterior {
  private SavedPosterior() {}

  static SavedForm write(
      GpSettings settings, Solver solver, Solution solution, Estimates estimates) {
    // A posterior is never fitted again, so a hyperprior that cannot be saved is no obstacle.
    FitOptions options =
        settings.options.learnsMean()
            ? FitOptions.DEFAULT.learning(Hyperparameters.MEAN, true)
            : FitOptions.DEFAULT;
    SavedForm form =
        SavedForm.of("posterior")
            .with("prior", SavedPrior.write(settings.changed(copy -> copy.options = options)))
            .withPart("solvedBy", solver.method().published())
            .with("state", solution.state());
    ObservedData data = solver.problem().kept();
    if (data != null) {
      form =
          form.withForms("observations", data.list().stream().map(SavedPosterior::write).toList());
    }
    Optional<FitReport> report = estimates.report();
    return report.isEmpty() ? form : form.with("fit", write(report.get(), estimates.errors()));
  }

  private static SavedForm write(Block block) {
    SavedForm form = SavedProbes.write(block.probe).with("values", block.values);
    return block.noise == null ? form : form.with("noise", block.noise);
  }

  private static SavedForm write(FitReport report, Map<String, Double> errors) {
    return SavedForm.of("fit")
        .withTexts("learned", report.learned())
        .with("standardErrors", report.learned().stream().mapToDouble(errors::get).toArray())
        .withTexts("atBound", report.atBound())
        .with("converged", report.converged())
        .with("iterations", report.iterations())
        .with("starts", report.starts());
  }

  static Posterior read(SavedForm form) {
    GpSettings settings = SavedPrior.read(form.form("prior")).settings;
    Problem problem =
        form.has("observations")
            ? settings.problem(
                settings.prepare(
                    new ObservedData(
                        form.forms("observations").stream().map(SavedPosterior::block).toList())))
            : settings.problem(ObservedData.NONE).withoutData();
    SavedForm state = form.form("state");
    Solver solver =
        ContributedMethod.of(form.part("solvedBy", InferenceMethod.class)).resume(problem, state);
    return new Posterior(
        settings,
        solver,
        solver.restore(settings.model, state),
        form.has("fit") ? outcome(form.form("fit"), settings.model) : null);
  }

  private static Block block(SavedForm form) {
    Probe probe = SavedProbes.read(form);
    double[] values = form.numbers("values");
    double[] noise = form.has("noise") ? form.numbers("noise") : null;
    if (values.length != probe.rows()
        || !Arrays.stream(values).allMatch(Double::isFinite)
        || (noise != null && noise.length != values.length)) {
      throw new BeltramiException(
          "%s need %d finite values, and as many noise variances if they have any."
              .formatted(probe.points(), probe.rows()));
    }
    Stream.ofNullable(noise).flatMapToDouble(Arrays::stream).forEach(Observations::requireNoise);
    return new Block(probe, values, noise, null);
  }

  private static Estimates.FitOutcome outcome(SavedForm fit, Hyperparameters model) {
    List<String> learned = fit.texts("learned");
    double[] saved = fit.numbers("standardErrors");
    Map<String, Double> errors = new LinkedHashMap<>();
    learned.forEach(name -> errors.put(model.require(name), saved[learned.indexOf(name)]));
    return new Estimates.FitOutcome(
        new FitReport(
            learned,
            fit.texts("atBound"),
            fit.flag("converged"),
            fit.integer("iterations"),
            fit.integer("starts")),
        () -> errors);
  }
}
