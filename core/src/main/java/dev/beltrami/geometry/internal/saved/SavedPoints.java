package dev.beltrami.geometry.internal.saved;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The saved form of points, with their columns. */
public final class SavedPoints {
  /** So many points are checked at a time, since a manifold takes an array for each. */
  private static final int BATCH = 1 << 14;

  private SavedPoints() {}

  public static SavedForm write(Points points) {
    return SavedForm.of("points")
        .withPart("manifold", points.manifold())
        .with("coordinates", DMatrixRMaj.wrap(points.size(), points.width(), points.flat()))
        .withForms(
            "columns", points.columnNames().stream().map(name -> column(points, name)).toList());
  }

  private static SavedForm column(Points points, String name) {
    SavedForm form = SavedForm.of("column").with("name", name);
    if (!points.isCategorical(name)) {
      return form.with("numbers", points.column(name));
    }
    String[] categories = points.categories(name);
    List<String> levels = Arrays.stream(categories).distinct().sorted().toList();
    return form.withTexts("categories", levels)
        .with(
            "codes",
            Arrays.stream(categories)
                .mapToInt(own -> Collections.binarySearch(levels, own))
                .toArray());
  }

  public static Points read(SavedForm form) {
    DMatrixRMaj coordinates = form.matrix("coordinates");
    Points points =
        Points.of(form.part("manifold", Manifold.class), coordinates.numCols, coordinates.data);
    for (int from = 0; from == 0 || from < points.size(); from += BATCH) {
      Work.checkInterrupt();
      requireOnManifold(points.range(from, Math.min(points.size(), from + BATCH)));
    }
    for (SavedForm column : form.forms("columns")) {
      points =
          column.has("numbers")
              ? points.with(column.text("name"), column.numbers("numbers"))
              : points.with(column.text("name"), categories(column));
    }
    return points;
  }

  /** The manifold may round them, so they are kept as they were saved. */
  private static void requireOnManifold(Points points) {
    Points checked = points.manifold().points(points.rows());
    if (checked.width() != points.width()) {
      throw new BeltramiException(
          "A point of %s has %d coordinates, and not %d."
              .formatted(points.manifold(), checked.width(), points.width()));
    }
  }

  private static String[] categories(SavedForm column) {
    List<String> levels = column.texts("categories");
    return Arrays.stream(column.integers("codes")).mapToObj(levels::get).toArray(String[]::new);
  }
}
