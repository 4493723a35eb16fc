package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.search.FitOptions;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The saved form of all that a {@link Gp} has been told. It is read through the public setters. */
final class SavedPrior {
  private SavedPrior() {}

  static SavedForm write(GpSettings settings) {
    requireNoFunctions(settings);
    Hyperparameters model = settings.model;
    SavedForm form =
        SavedForm.of("prior")
            .withPart("kernel", model.kernel())
            .withPart("likelihood", model.likelihood().likelihood())
            .withPart("method", settings.method.published())
            .with("noise", model.noise())
            .with("mean", model.mean())
            .with("sampleFeatures", settings.features)
            .with("fitOptions", write(settings.options));
    if (settings.noiseOfEach != null) {
      form = form.with("knownNoise", settings.noiseOfEach);
    }
    if (settings.mean.offset() != null) {
      form = form.with("offset", settings.mean.offset());
    }
    return settings.trend.isPresent() ? form.withTexts("trend", settings.trend.names()) : form;
  }

  private static void requireNoFunctions(GpSettings settings) {
    for (String name : settings.trend.names()) {
      if (settings.trend.functions().containsKey(name)) {
        throw new BeltramiException(
            "This model cannot be saved, since its trend computes \"%1$s\" by a function or from a grid, and a file holds no code. Give the points its values as a column, with x.with(\"%1$s\", values), and use trend(\"%1$s\")."
                .formatted(name));
      }
    }
    if (settings.mean.vectors() != null) {
      throw new BeltramiException(
          "This model cannot be saved, since its mean is a function, and a file holds no code. Subtract the mean from the vectors, and model what is left.");
    } else if (!settings.mean.withoutOffset().isZero()) {
      throw new BeltramiException(
          "This model cannot be saved, since its mean is a function, and a file holds no code. Give the points its values as a column, with x.with(\"known\", values), and use offset(\"known\"); or subtract it from the data.");
    }
  }

  private static SavedForm write(FitOptions options) {
    List<SavedForm> parameters =
        Stream.of(options.learned(), options.bounds(), options.hyperpriors())
            .flatMap(byName -> byName.keySet().stream())
            .distinct()
            .sorted()
            .map(name -> write(options, name))
            .toList();
    return SavedForm.of("fit-options")
        .withForms("parameters", parameters)
        .withTexts("given", options.given().stream().sorted().toList())
        .with("restarts", options.restarts())
        .with("seed", options.seed());
  }

  private static SavedForm write(FitOptions options, String name) {
    SavedForm form = SavedForm.of("parameter").with("name", name);
    Boolean learned = options.learned().get(name);
    if (learned != null) {
      form = form.with("learned", learned);
    }
    FitOptions.Bounds bounds = options.bounds().get(name);
    if (bounds != null) {
      form = form.with("lower", bounds.lower()).with("upper", bounds.upper());
    }
    Hyperprior prior = options.hyperpriors().get(name);
    return prior == null ? form : form.withPart("hyperprior", prior);
  }

  static Gp read(SavedForm form) {
    Gp prior =
        Gp.prior(form.part("kernel", Kernel.class))
            .likelihood(form.part("likelihood", Likelihood.class))
            .inference(Inference.of(form.part("method", InferenceMethod.class)))
            .noise(form.number("noise"))
            .mean(form.number("mean"));
    if (form.has("knownNoise")) {
      prior = prior.noise(form.numbers("knownNoise"));
    }
    if (form.has("offset")) {
      prior = prior.offset(form.text("offset"));
    }
    if (form.has("trend")) {
      prior = prior.trend(form.texts("trend").toArray(String[]::new));
    }
    if (form.has("sampleFeatures")) {
      prior = prior.sampleFeatures(form.integer("sampleFeatures"));
    }
    return withOptions(prior, form.form("fitOptions"));
  }

  private static Gp withOptions(Gp plain, SavedForm options) {
    Set<String> given = Set.copyOf(options.texts("given"));
    Gp prior =
        plain
            .with(copy -> copy.options = new FitOptions(Map.of(), Map.of(), Map.of(), given, 0, 0))
            .restarts(options.integer("restarts"))
            .seed(options.longInteger("seed"));
    for (SavedForm parameter : options.forms("parameters")) {
      String name = parameter.text("name");
      if (parameter.has("learned")) {
        prior = parameter.flag("learned") ? prior.learn(name) : prior.fix(name);
      }
      if (parameter.has("lower")) {
        prior = prior.bound(name, parameter.number("lower"), parameter.number("upper"));
      }
      if (parameter.has("hyperprior")) {
        prior = prior.hyperprior(name, parameter.part("hyperprior", Hyperprior.class));
      }
    }
    return prior;
  }
}
