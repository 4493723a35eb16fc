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

/** A family of kernels that can be built by name on a manifold. */
public final class KernelFamily {
  private static final String LEVELS = "levels";

  private final String name;
  private final Function<Manifold, Kernel> factory;
  private final @Nullable BiFunction<Manifold, Integer, Kernel> truncated;

  /** A family whose factory gives the kernel with its default parameters. */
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
   * A family that can also be cut to a number of levels: {@code of("family", Family::on,
   * Family::levels)}.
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
   * The kernel with some parameters set, and {@code "levels"} if the family has those. Values are
   * numbers, or numbers as a user types them.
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
