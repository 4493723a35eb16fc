package dev.beltrami.covariance.internal.anisotropy;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.HeatMixture;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.covariance.internal.series.HeatSeries;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A family's kernel on flat space, at points that are flattened, turned and stretched. Any map of
 * the points leaves a kernel positive definite.
 */
public final class AnisotropicKernel implements Kernel, Savable {
  private static final String VARIANCE = "variance";
  private static final String RATIO = "ratio";
  private static final String ANGLE = "angle";
  private static final double MOST_RATIO = 1000;

  private final SpectralKernel family;
  private final Function<SpectralKernel, HeatMixture> mixture;
  private final FlatLayout layout;
  private final double ratio;
  private final double angle;
  private final List<Parameter> parameters;
  private final Deformation deformation;
  private volatile @Nullable HeatSeries series;

  private AnisotropicKernel(
      SpectralKernel family,
      Function<SpectralKernel, HeatMixture> mixture,
      FlatLayout layout,
      double ratio,
      double angle) {
    this.family = family;
    this.mixture = mixture;
    this.layout = layout;
    this.ratio = Numbers.requirePositive(ratio, RATIO);
    this.angle = Double.isFinite(angle) ? (angle % 180 + (angle < 0 ? 180 : 0)) % 180 : angle;
    parameters =
        Stream.concat(
                family.parameters().stream(),
                Stream.of(
                    new Parameter(
                        RATIO, ratio, Parameter.Kind.SHAPE, 1 / MOST_RATIO, MOST_RATIO, true),
                    Parameter.of(ANGLE, this.angle, Parameter.Kind.ANGLE)))
            .toList();
    deformation = Deformation.of(layout.map, layout.axis, ratio, this.angle);
  }

  /** Isotropic at first. The function gives the mixture of any member of the family. */
  public static Kernel of(
      SpectralKernel family, Function<SpectralKernel, HeatMixture> mixture, Points region) {
    if (family.parameters().stream()
        .map(Parameter::name)
        .anyMatch(List.of(RATIO, ANGLE)::contains)) {
      throw new BeltramiException(
          "Anisotropy adds the parameters ratio and angle, and " + family + " has such a name.");
    }
    boolean hasSeveralScales = mixture.apply(family).timeScales().length > 1;
    return new AnisotropicKernel(family, mixture, new FlatLayout(region, hasSeveralScales), 1, 0);
  }

  private HeatSeries series(double stretchRate) {
    return new HeatSeries(
        layout.space,
        new AxisMixture(mixture.apply(family), layout.owners, layout.axis, stretchRate),
        family.parameter(VARIANCE).value(),
        supports(Probe.Operator.GRADIENT));
  }

  private HeatSeries series() {
    HeatSeries known = series;
    if (known == null) {
      known = series(1);
      series = known;
    }
    return known;
  }

  private Covariance covariance() {
    return deformation.pullBack(series().covariance());
  }

  @Override
  public Manifold manifold() {
    return family.manifold();
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Kernel with(String parameter, double value) {
    return switch (parameter(parameter).name()) {
      case RATIO -> new AnisotropicKernel(family, mixture, layout, value, angle);
      case ANGLE -> new AnisotropicKernel(family, mixture, layout, ratio, value);
      default ->
          new AnisotropicKernel(
              (SpectralKernel) family.with(parameter, value), mixture, layout, ratio, angle);
    };
  }

  @Override
  public boolean supports(Probe.Operator operator) {
    return family.supports(operator);
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    requireSupport(first);
    requireSupport(second);
    return covariance().matrix(first, second);
  }

  @Override
  public double[] diagonal(Probe probe) {
    requireSupport(probe);
    return covariance().diagonal(probe);
  }

  /** To first order, a turn is a stretch along the diagonals, at the rate ratio − 1 / ratio. */
  @Override
  public Covariance slope(String parameter) {
    return switch (parameter(parameter).name()) {
      case VARIANCE -> this;
      case RATIO -> deformation.pullBack(series().slope(AxisMixture.STRETCH));
      case ANGLE ->
          deformation
              .diagonal()
              .pullBack(series(Math.toRadians(ratio - 1 / ratio)).slope(AxisMixture.STRETCH));
      default -> deformation.pullBack(series().slope(parameter));
    };
  }

  /** In the deformed coordinates, along the axes that the parameter scales. */
  @Override
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    HeatMixture own = mixture.apply(family);
    boolean[] isScaled = new boolean[layout.owners.length];
    boolean scalesAny = false;
    for (int axis = 0; axis < isScaled.length; axis++) {
      isScaled[axis] = own.logTimeScaleSlope(parameter, layout.owners[axis]) != 0;
      scalesAny |= isScaled[axis];
    }
    return scalesAny
        ? layout.space.distances(
            along(isScaled, deformation.apply(x)), along(isScaled, deformation.apply(z)))
        : layout.space.distances(deformation.apply(x), deformation.apply(z));
  }

  private static Points along(boolean[] axes, Points points) {
    double[] flat = points.flat();
    for (int entry = 0; entry < flat.length; entry++) {
      flat[entry] = axes[entry % axes.length] ? flat[entry] : 0;
    }
    return Points.of(points.manifold(), axes.length, flat);
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    Numbers.requirePositive(count, "The number of features");
    return deformation.pullBack(series().randomFeatures(count, Seeds.generator(seed)));
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("anisotropic")
        .withPart("family", family)
        .withPart("region", layout.region)
        .with(RATIO, ratio)
        .with(ANGLE, angle);
  }

  public static Kernel read(SavedForm form) {
    return form.part("family", SpectralKernel.class)
        .anisotropic(form.part("region", Points.class))
        .with(RATIO, form.number(RATIO))
        .with(ANGLE, form.number(ANGLE));
  }

  @Override
  public String toString() {
    return "%s, with ratio = %s at angle = %s°"
        .formatted(family, Numbers.brief(ratio), Numbers.brief(angle));
  }
}
