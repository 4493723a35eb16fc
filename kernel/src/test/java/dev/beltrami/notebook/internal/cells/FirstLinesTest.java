package dev.beltrami.notebook.internal.cells;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.plugin.Display;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What someone who knows scikit-learn or R types first either works or gets advice. */
class FirstLinesTest {
  private static Evaluator evaluator;

  @BeforeAll
  static void open() {
    evaluator =
        new Evaluator(
            new Outputs() {
              @Override
              public void stream(String name, String text) {}

              @Override
              public void display(Display display) {}
            });
    assertThat(
            run(
                """
                var line = Euclidean.of(1); var earth = Sphere.of(2); var x = line.at(1, 2);
                var gp = Gp.prior(Matern.on(line)).noise(1); var f = gp.condition(x, new int[] {3, 5});
                var table = Table.create(IntColumn.create("n", 1, 2));
                """))
        .isEqualTo("nothing");
  }

  @AfterAll
  static void close() {
    evaluator.close();
  }

  private static String run(String code) {
    return EvaluatorTest.text(evaluator.evaluate("Cell", code));
  }

  @Test
  void singlePlacesCountsAndDatesWork() {
    assertThat(
            run(
                """
                var paris = earth.latLon(48.9, 2.4).with("height", 35).with("soil", "clay");
                var air = Data.grid(System.getProperty("beltrami.root") + "/notebooks/data/nc4uvt.nc", "T").level(850).time(0);
                Math.round(10 * earth.latitudes(paris)[0]) + " " + paris.column("height")[0] + " " + paris.categories("soil")[0]
                    + " " + (air.at(48.9, 2.4) == air.at(new double[] {48.9}, new double[] {2.4})[0])
                    + " " + f.observedValues()[1] + " " + Data.days(LocalDate.of(1970, 1, 3))
                """))
        .isEqualTo("489 35.0 clay true 5.0 2.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "table.doubleColumn(0)|numberColumn(name)",
        "table.addColumns(table.column(0).copy())|replaceColumn",
        "Table.create(Data.newTable(\"a\", \"n\").row(1).build().column(0)).doubleColumn(0)|numberColumn",
        "table.head()|first(n)",
        "gp.fit(table)|Data.values(table",
        "gp.fit(x, table.column(0))|asDoubleArray()",
        "gp.fit(x, List.of(1.0, 2.0))|mapToDouble",
        "gp.fit(new double[2][1], new double[2])|manifold.points(rows)",
        "gp.trend(\"y ~ x\").fit(x, new int[] {1, 2})|Formulas",
        "f.update(x, new int[2])|asDoubleStream()",
        "Data.values(Data.newTable(\"t\", \"w\", \"y\").row(\"AC\", 1).build(), \"y\").at(Hamming.of(2, \"AC\"), \"w\")|words(column)",
        "f.predict(x)|standardDeviation(points)",
        "f.summary()|Data.estimates",
        "f.mean(table)|Data.predictions",
        "f.mean(48.9, 2.4)|sphere.latLon",
        "double mean = f.mean(x);|add [0]",
        "line.points(new double[3])|line.at(positions)",
        "Euclidean.of(2).at(1, 2)|a row of 2 coordinates",
        "Data.table(new File(\"a.csv\"))|toPath()"
      })
  void aHabitFromElsewhereGetsAdvice(String code, String advice) {
    assertThat(run(code)).contains(advice);
  }
}
