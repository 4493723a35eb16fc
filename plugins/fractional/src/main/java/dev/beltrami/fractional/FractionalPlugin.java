package dev.beltrami.fractional;

import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.util.List;

/**
 * Contributes the families {@code riesz}, {@code stationary-riesz}, {@code bessel} and {@code
 * levy-istas}.
 */
public final class FractionalPlugin implements Plugin {
  @Override
  public String name() {
    return "fractional";
  }

  @Override
  public List<KernelFamily> kernelFamilies() {
    return List.of(
        KernelFamily.of("riesz", Riesz::on, Riesz::levels),
        KernelFamily.of("stationary-riesz", StationaryRiesz::on, StationaryRiesz::levels),
        KernelFamily.of("bessel", Bessel::on, Bessel::levels),
        new KernelFamily("levy-istas", LevyIstas::on));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.fractional.*");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(
        new SavedType("riesz", Riesz::read),
        new SavedType("stationary-riesz", StationaryRiesz::read),
        new SavedType("bessel", Bessel::read),
        new SavedType("levy-istas", LevyIstas::read));
  }
}
