package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Set;

/** A likelihood with other values of its parameters. It spares subclasses a method to copy them. */
public final class AdjustedLikelihood extends Likelihood implements Savable {
  final Likelihood formula;

  /** The parameters whose values were chosen, and are not to be guessed from the data. */
  final Set<String> chosen;

  AdjustedLikelihood(Likelihood formula, List<Parameter> parameters, Set<String> chosen) {
    super(formula.toString(), parameters.toArray(Parameter[]::new));
    this.formula = formula;
    this.chosen = chosen;
  }

  @Override
  public double logDensity(double y, double f, Given given) {
    return formula.logDensity(y, f, given);
  }

  @Override
  public List<String> columns() {
    return formula.columns();
  }

  @Override
  public Support support(Given given) {
    return formula.support(given);
  }

  @Override
  public double mean(double f, Given given) {
    return formula.mean(f, given);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("adjusted-likelihood")
        .withPart("likelihood", formula)
        .withForms(
            "parameters",
            parameters().stream()
                .map(
                    own ->
                        SavedForm.of("parameter")
                            .with("name", own.name())
                            .with("value", own.value())
                            .with("chosen", chosen.contains(own.name())))
                .toList());
  }

  public static Likelihood read(SavedForm form) {
    ParametricModel model = ParametricModel.of(form.part("likelihood", Likelihood.class));
    for (SavedForm parameter : form.forms("parameters")) {
      String name = parameter.text("name");
      double value = parameter.number("value");
      model = parameter.flag("chosen") ? model.with(name, value) : model.suggest(name, value);
    }
    return model.likelihood();
  }
}
