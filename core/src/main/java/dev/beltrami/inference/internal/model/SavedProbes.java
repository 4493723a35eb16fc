package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.SavedForm;
import java.util.Locale;

/** The saved form of a probe, to which its measurements may be added. */
public final class SavedProbes {
  private SavedProbes() {}

  public static SavedForm write(Probe probe) {
    return SavedForm.of("measurements")
        .with("of", probe.operator().name().toLowerCase(Locale.ROOT))
        .withPart("points", probe.points());
  }

  public static Probe read(SavedForm form) {
    return new Probe(
        form.part("points", Points.class),
        Probe.Operator.valueOf(form.text("of").toUpperCase(Locale.ROOT)));
  }
}
