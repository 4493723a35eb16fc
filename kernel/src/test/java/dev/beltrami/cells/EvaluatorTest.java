package dev.beltrami.cells;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.plugin.Display;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluatorTest {
  private static final StringBuilder SEEN = new StringBuilder();
  private static Evaluator evaluator;

  @BeforeAll
  static void open() {
    evaluator =
        new Evaluator(
            new Outputs() {
              @Override
              public void stream(String name, String text) {
                SEEN.append(name.equals("stderr") ? text.toUpperCase(Locale.ROOT) : text);
              }

              @Override
              public void display(Display display) {
                SEEN.append(display.data().keySet());
              }
            });
  }

  @AfterAll
  static void close() {
    evaluator.close();
  }

  @BeforeEach
  void forget() {
    SEEN.setLength(0);
  }

  private static String run(String code) {
    Outcome outcome = evaluator.evaluate("Cell", code);
    if (outcome instanceof Outcome.Failure failure) {
      return String.join("\n", failure.traceback());
    }
    return outcome instanceof Outcome.Value value
        ? value.display().data().get("text/plain")
        : "nothing";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 + 1|2",
        "1 + 1;|nothing",
        "result(\"error\", 0.5, 1e-3)|0.5",
        "int a = 3|nothing",
        "int b = 3; b|3",
        "2 + 2 // why|4",
        "2 + 2; // why|nothing",
        "// only a comment|nothing",
        "new int[] {1, 2}|[1, 2]",
        "\"a;\"|a;",
        "Sphere.of(2)|Sphere(2)",
        "if (true) { int c = 1; }|nothing",
        "record R(int x) {} new R(1)|R[x=1]"
      })
  void theLastExpressionIsShownUnlessASemicolonFollows(String code, String shown) {
    assertThat(run(code)).isEqualTo(shown);
  }

  @Test
  void outputKeepsItsOrderAndItsCharacters() {
    run(
        """
        System.out.print("a"); System.err.print("b"); display(Plot.surface(Circle.unit()));
        for (byte part : "κ😀".getBytes("UTF-8")) { System.out.write(part); System.out.flush(); }
        """);
    assertThat(SEEN.toString()).isEqualTo("aB[text/plain, image/png]κ😀");
  }

  @Test
  void compileErrorsPointAtTheirPlaceAndStopTheCell() {
    assertThat(run("int fine = 1;\nint wrong =\n  fine + missing;\nSystem.out.print(1);"))
        .startsWith("Cell, line 3: cannot find symbol")
        .endsWith("\n      fine + missing;\n             ^");
    assertThat(SEEN).isEmpty();
    assertThat(run("int one = 1;\nfoo(1,\n")).contains("line 2", "not finished");
    assertThat(run("Absent thing = null;")).contains("Absent");
    assertThat(run("int early() { return late(); }\nearly()"))
        .contains("early cannot be used", "late");
  }

  @Test
  void exceptionsShowTheLinesOfTheirCells() {
    run("// first\nint divide(int by) {\n  return 1 / by;\n}");
    assertThat(run("int zero = 0;\n\ndivide(zero)"))
        .hasLineCount(3)
        .containsSubsequence(
            "ArithmeticException: / by zero",
            "at Cell, line 3: return 1 / by;",
            "at Cell, line 3: divide(zero)");
    assertThat(run("Sphere.of(0)"))
        .isEqualTo(
            "BeltramiException: The dimension must be at least 1, but is 0.\n"
                + "  at Cell, line 1: Sphere.of(0)");
    assertThat(
            run(
                "new Object() { public String toString() { throw new"
                    + " IllegalStateException(\"shy\"); } }"))
        .startsWith("IllegalStateException: shy");
  }

  @Test
  void redefinitionsTakeEffect() {
    run("int base() { return 1; }\nint twice() { return 2 * base(); }\nvar thing = 1;");
    assertThat(run("int base() { return 5; }\nvar thing = \"now \";\nthing + twice()"))
        .isEqualTo("now 10");
  }
}
