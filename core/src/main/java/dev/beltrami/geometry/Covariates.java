package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The named columns of a batch of points. A missing number is NaN, and a missing category "". */
final class Covariates {
  static final Covariates NONE = new Covariates(Map.of());

  /** Each is a {@code double[]} or a {@code String[]}, and is never changed. */
  private final Map<String, Object> columns;

  private Covariates(Map<String, Object> columns) {
    this.columns = columns;
  }

  List<String> names() {
    return List.copyOf(columns.keySet());
  }

  Covariates with(String name, double[] numbers) {
    return with(new Covariates(Map.of(name, numbers.clone())));
  }

  Covariates with(String name, @Nullable String[] categories) {
    String[] kept =
        Arrays.stream(categories)
            .map(category -> Objects.requireNonNullElse(category, ""))
            .toArray(String[]::new);
    return with(new Covariates(Map.of(name, kept)));
  }

  Covariates with(Covariates others) {
    Map<String, Object> both = new LinkedHashMap<>(columns);
    both.putAll(others.columns);
    return new Covariates(both);
  }

  boolean isCategorical(String name) {
    return require(name) instanceof String[];
  }

  double[] numbers(String name) {
    if (require(name) instanceof double[] numbers) {
      return numbers;
    }
    throw new BeltramiException("The column \"" + name + "\" holds categories, not numbers.");
  }

  String[] categories(String name) {
    if (require(name) instanceof String[] categories) {
      return categories;
    }
    throw new BeltramiException("The column \"" + name + "\" holds numbers, not categories.");
  }

  private Object require(String name) {
    Object column = columns.get(name);
    if (column == null && name.contains("~")) {
      throw new BeltramiException(
          "The points have no column \"%s\". Formulas are not understood, so name each column apart, as in trend(\"elevation\", \"soil\")."
              .formatted(name));
    } else if (column == null) {
      throw new BeltramiException(
          "The points have no column \"%s\". They have %s. Add it with points.with(\"%s\", values)."
              .formatted(name, columns.isEmpty() ? "none" : String.join(", ", names()), name));
    }
    return column;
  }

  boolean isEmpty() {
    return columns.isEmpty();
  }

  Covariates select(int[] rows) {
    if (isEmpty()) {
      return this;
    }
    Map<String, Object> chosen = new LinkedHashMap<>();
    columns.forEach(
        (name, column) ->
            chosen.put(
                name,
                column instanceof double[] numbers
                    ? Arrays.stream(rows).mapToDouble(row -> numbers[row]).toArray()
                    : Arrays.stream(rows)
                        .mapToObj(row -> ((String[]) column)[row])
                        .toArray(String[]::new)));
    return new Covariates(chosen);
  }

  /**
   * Where one side lacks a column, its rows are missing. A column that holds numbers on one side
   * and categories on the other is dropped, so that it fails only a model that needs it.
   */
  Covariates concat(int size, Covariates others, int otherSize) {
    Map<String, Object> both = new LinkedHashMap<>(with(others).columns);
    both.keySet()
        .removeIf(
            name ->
                columns.containsKey(name)
                    && others.columns.containsKey(name)
                    && isCategorical(name) != others.isCategorical(name));
    both.replaceAll(
        (name, column) ->
            column instanceof double[]
                ? DoubleStream.concat(
                        numbersOrGaps(name, size), others.numbersOrGaps(name, otherSize))
                    .toArray()
                : Stream.concat(
                        categoriesOrGaps(name, size), others.categoriesOrGaps(name, otherSize))
                    .toArray(String[]::new));
    return new Covariates(both);
  }

  private DoubleStream numbersOrGaps(String name, int size) {
    return columns.containsKey(name)
        ? Arrays.stream(numbers(name))
        : DoubleStream.generate(() -> Double.NaN).limit(size);
  }

  private Stream<String> categoriesOrGaps(String name, int size) {
    return columns.containsKey(name)
        ? Arrays.stream(categories(name))
        : Stream.generate(() -> "").limit(size);
  }
}
