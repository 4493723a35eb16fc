package dev.beltrami.inference.internal.weights;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.model.DataScale;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.SavedProbes;
import dev.beltrami.saving.SavedForm;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.ejml.data.DMatrixRMaj;

/** The saved form of {@link Moments}. */
public final class SavedMoments {
  private SavedMoments() {}

  public static SavedForm write(Moments moments) {
    SavedForm form =
        SavedForm.of("moments")
            .with("points", moments.points())
            .with("shared", moments.shared())
            .with("sharedRows", moments.sharedRows())
            .with("design", write(moments.design()))
            .with("scale", write(moments.scale()));
    return moments.knownRows() == 0
        ? form
        : form.with("known", moments.known())
            .with("knownRows", moments.knownRows())
            .with("knownLogNoise", moments.knownLogNoise())
            .with("leastKnown", moments.leastKnown())
            .with("raisedNoise", moments.raisedNoise());
  }

  public static Moments read(SavedForm form) {
    boolean hasKnown = form.has("known");
    DMatrixRMaj shared = form.matrix("shared");
    DMatrixRMaj known = hasKnown ? form.matrix("known") : shared.createLike();
    Moments moments =
        new Moments(
            shared,
            known,
            form.longInteger("sharedRows"),
            hasKnown ? form.longInteger("knownRows") : 0,
            hasKnown ? form.number("knownLogNoise") : 0,
            hasKnown ? form.number("leastKnown") : Double.POSITIVE_INFINITY,
            hasKnown ? form.number("raisedNoise") : 0,
            form.longInteger("points"),
            design(form.form("design")),
            scale(form.form("scale")));
    int order = shared.numRows;
    if (moments.features() < 0
        || shared.numCols != order
        || known.numRows != order
        || known.numCols != order) {
      throw new BeltramiException("The sums of products do not have the order of their columns.");
    }
    return moments;
  }

  /** The indicators of categories follow from their levels. */
  private static SavedForm write(Design design) {
    return SavedForm.of("design")
        .withForms(
            "numbers",
            design.terms().stream()
                .filter(term -> term.level() == null)
                .map(
                    term ->
                        SavedForm.of("range")
                            .with("name", term.column())
                            .with("least", term.least())
                            .with("most", term.most()))
                .toList())
        .withForms(
            "categories",
            design.levels().entrySet().stream()
                .map(
                    column ->
                        SavedForm.of("levels")
                            .with("name", column.getKey())
                            .withTexts("levels", List.copyOf(column.getValue())))
                .toList());
  }

  private static Design design(SavedForm form) {
    List<Design.Term> numbers =
        form.forms("numbers").stream()
            .map(
                range ->
                    new Design.Term(
                        range.text("name"), null, range.number("least"), range.number("most")))
            .toList();
    Map<String, SortedSet<String>> levels = new LinkedHashMap<>();
    form.forms("categories")
        .forEach(column -> levels.put(column.text("name"), new TreeSet<>(column.texts("levels"))));
    return Design.NONE.union(new Design(numbers, levels));
  }

  private static SavedForm write(DataScale scale) {
    return SavedForm.of("scale")
        .with("rows", scale.rows())
        .with("values", scale.values())
        .with("mean", scale.mean())
        .with("squares", scale.squares())
        .withForms("sample", scale.sample().stream().map(SavedProbes::write).toList());
  }

  private static DataScale scale(SavedForm form) {
    return new DataScale(
        form.number("rows"),
        form.number("values"),
        form.number("mean"),
        form.number("squares"),
        form.forms("sample").stream().map(SavedProbes::read).toList());
  }
}
