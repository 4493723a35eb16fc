package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A family of kernels that users can build by name, on any manifold that suits it. */
public final class KernelFamily {
  private static final String LEVELS = "levels";

  private final String name;
  private final Function<Manifold, Kernel> factory;
  private final @Nullable BiFunction<Manifold, Integer, Kernel> truncated;

  /**
   * A family without a choice of truncation.
   *
   * @param name such as {@code "matern"}. No other installed family may have it
   * @param factory gives the kernel on a manifold, with its default parameters
   */
  public KernelFamily(String name, Function<Manifold, Kernel> factory) {
    this(name, factory, null);
  }

  private KernelFamily(
      String name,
      Function<Manifold, Kernel> factory,
      @Nullable BiFunction<Manifold, Integer, Kernel> truncated) {
    this.name = name;
    this.factory = factory;
    this.truncated = truncated;
  }

  /**
   * A family that also takes the argument {@code "levels"}, as in {@code of("family", Family::on,
   * Family::levels)}.
   *
   * @param name no other installed family may have it
   * @param factory gives the kernel on a manifold, with its default parameters
   * @param levels truncates a kernel to a number of distinct eigenvalues
   */
  public static <K extends Kernel> KernelFamily of(
      String name, Function<Manifold, K> factory, BiFunction<K, Integer, Kernel> levels) {
    return new KernelFamily(
        name, factory::apply, (manifold, count) -> levels.apply(factory.apply(manifold), count));
  }

  /** The name by which it is found. */
  public String name() {
    return name;
  }

  /** The kernel with its default parameters. */
  public Kernel on(Manifold manifold) {
    return factory.apply(manifold);
  }

  /**
   * The kernel with some of its parameters set.
   *
   * @param parameters values by name, as numbers or as text such as {@code "inf"}. They may include
   *     {@code "levels"} if the family can be truncated
   * @throws BeltramiException if a name is unknown, or a value is not a number or is out of range
   */
  public Kernel on(Manifold manifold, Map<String, ?> parameters) {
    Map<String, Object> given = new TreeMap<>(parameters);
    Kernel kernel;
    if (truncated != null && given.containsKey(LEVELS)) {
      double levels = number(LEVELS, given.remove(LEVELS));
      if (levels != (int) levels) {
        throw new BeltramiException(
            "The kernel family "
                + name
                + " needs a whole number of levels, not "
                + Numbers.brief(levels)
                + ".");
      }
      kernel = truncated.apply(manifold, (int) levels);
    } else {
      kernel = on(manifold);
    }
    for (Map.Entry<String, Object> entry : given.entrySet()) {
      kernel = kernel.with(entry.getKey(), number(entry.getKey(), entry.getValue()));
    }
    return kernel;
  }

  private double number(String parameter, @Nullable Object value) {
    try {
      return Double.parseDouble(
          String.valueOf(value).replaceFirst("(?i)^(inf(inity)?|∞)$", "Infinity"));
    } catch (NumberFormatException exception) {
      throw new BeltramiException(
          "The kernel family "
              + name
              + " needs a number for "
              + parameter
              + ", not \""
              + value
              + "\".",
          exception);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
