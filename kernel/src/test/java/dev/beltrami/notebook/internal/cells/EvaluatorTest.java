package dev.beltrami.notebook.internal.cells;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.Libraries;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.plugin.Display;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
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
    return text(evaluator.evaluate("Cell", code));
  }

  static String text(Outcome outcome) {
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
  void tracesShowTheUsersFramesAmongALibrarys() {
    assertThat(
            run(
                "int fine = 1;\nvar list =\n  Stream.of(0)\n    .map(n -> fine / n)\n    .toList();"))
        .containsSubsequence(
            "line 4: .map(n -> fine / n)", "java.util.stream", "…", "line 5: .toList();")
        .doesNotContain("REPL");
    assertThat(run("String none = null;\nnone.length()"))
        .contains("because \"none\" is null", "line 2");
    assertThat(run("int deep(int n) { return deep(n + 1); }\ndeep(0)"))
        .startsWith("StackOverflowError")
        .hasLineCount(22);
    run("int moved() {\n return 1; }");
    assertThat(run("\n\nint moved() {\n\n return 1 / 0; }\nmoved()"))
        .contains("line 5: return 1 / 0;");
  }

  @Test
  void whatOlderCellsMadeKeepsItsValueAndSeesRedefinitions() {
    run(
        """
      double scale = 1;
      double shift() { return 0; }
      double before = scale + shift();
      DoubleUnaryOperator line = x -> scale * x + shift();
      class Counter { int count; double next() { return ++count + shift(); } }
      var counter = new Counter();
      counter.next();
      """);
    run("double scale = 10;\ndouble shift() { return 0.5; }");
    assertThat(run("List.of(before, line.applyAsDouble(2), counter.next())"))
        .isEqualTo("[1.0, 20.5, 2.5]");
    assertThat(SEEN).isEmpty();
  }

  @Test
  void aDeclarationMayUseTheOldValueAndKeepsItIfItFails() {
    run("var k = Matern.on(Circle.unit()); int n = 1;");
    assertThat(
            run(
                "int n = n + 1; Kernel k = k.with(\"variance\", 3); n * k.parameter(\"variance\").value()"))
        .isEqualTo("6.0");
    assertThat(run("int n = 1 / (n - 2);")).startsWith("ArithmeticException");
    assertThat(run("int n = \"two\";")).contains("incompatible types");
    assertThat(run("n")).isEqualTo("2");
    run("var text = \"four\"; var size = text.length(); var text = 0.5;");
    assertThat(run("size + text")).isEqualTo("4.5");
  }

  @Test
  void aClassKeepsItsObjectsUnlessItChangesAndThenSaysSo() {
    String point = "record Point(int x) {}";
    run(point + "var one = new Point(1); var many = List.of(one); int first = one.x();");
    assertThat(run(point + "many.get(0).equals(one)")).isEqualTo("true");
    assertThat(SEEN).isEmpty();
    assertThat(
            run(
                "record Point(int x) { int twice() { return 2 * x; } }\nArrays.asList(one, many, first)"))
        .isEqualTo("[null, null, 1]");
    assertThat(SEEN).contains("NULL NOW: MANY, ONE.");
    assertThat(run("one = new Point(4); one.twice()")).isEqualTo("8");
  }

  @Test
  void aVariableMayHaveAnIntersectionType() {
    assertThat(
            run(
                "var mixed = List.of(1, \"a\"); var any = true ? 1 : \"a\"; var spaces = List.of(Circle.unit(), Sphere.of(2)); var one = true ? Circle.unit() : Sphere.of(2);\nmixed + \"\" + any + spaces.get(1).dimension() + one.dimension()"))
        .isEqualTo("[1, a]121");
  }

  @Test
  void overloadsCallEachOther() {
    assertThat(
            run(
                "int area(int a, int b) { return a * b; }\nint area(int a) { return area(a, a); }\nint area() { return area(3); }\narea()"))
        .isEqualTo("9");
    assertThat(
            run(
                "static int area(int a, int b) {\n return a + 9 / b; }\nint area(char c) { return area(0); }\narea()"))
        .isEqualTo("6");
    assertThat(run("area('c')"))
        .containsSubsequence(
            "line 2: return a + 9 / b; }", "line 2: int area(int a) {", "line 3: int area(char c)");
  }

  @Test
  void theUsersOwnNamesAndImportsLeaveTheRestInPlace() {
    assertThat(
            run(
                "import java.io.*; record DMatrixRMaj(int own) {}\nnew DMatrixRMaj(Sphere.of(2).dimension()).own()"))
        .isEqualTo("2");
  }

  @Test
  void completionKnowsWhatTheCellDeclaredEarlier() {
    for (String code :
        List.of(
            "Sphere.of(2).latL",
            "import java.time.*;\nint f() { return 1; }\n%vars\nvar s = Sphere.of(2);\nfor (int i = 0; i < 2; i++) { s.latL")) {
      assertThat(evaluator.complete(code + " rest", code.length()))
          .isEqualTo(new Evaluator.Completions(code.length() - 4, List.of("latLon(")));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "See^ds|Reproducible random numbers",
        "Numbers.linspace(0, ^|linspace(double first, double last, int count)",
        "var w = Sphere.of(2); Matern.on(w).ar^ound(a, b)|at one point and at each of many",
        "Matern.on(Sphere.of(2)).slope^|derivative of this kernel",
        "var mine = Progress.start(\"\"); mine^|Reports the progress of long work",
        "Eigenpairs.Count^|law of inertia",
        "new BeltramiException(^|BeltramiException(String message)",
        "Math.hypot(^|Math.hypot(double"
      })
  void inspectionShowsJavadoc(String marked, String expected) {
    assertThat(evaluator.inspect(marked.replace("^", ""), marked.indexOf('^')).orElseThrow())
        .contains(expected)
        .doesNotContain("{@", "<p>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Matern.nu|Matern Matern.nu(double",
        "Matern#nu|Matern Matern.nu(double",
        "Matern::on|static Matern Matern.on(Manifold",
        "Matern.nu()|Matern Matern.nu(double",
        "dev.beltrami.matern.Matern.nu|Matern Matern.nu(double",
        "Matern.on(Sphere.of(2)).nu|Matern Matern.nu(double",
        "Matern.plus|Kernel.plus(Kernel",
        "Posterior.mean|Posterior.mean(Points",
        "Eigenpairs.Count.below|int Count.below()",
        "Parameter.lower|double Parameter.lower()",
        "Parameter.Kind.LENGTH|Distance on the manifold",
        "String.length|String.length()",
        "List.size|.size()",
        "java.awt.Point.x|Point.x",
        "Points.of|static Points Points.of(Manifold manifold, int width, double[][] rows)",
        "display|display(Object value)"
      })
  void anyMemberHasHelpWithoutAnInstance(String name, String expected) {
    assertThat(run("%help " + name)).contains(expected);
    assertThat(
            ((Outcome.Page) evaluator.evaluate("Cell", name + "?"))
                .display()
                .data()
                .get("text/plain"))
        .contains(expected);
  }

  @Test
  void helpShowsAnOverriddenMethodOnce() {
    assertThat(run("%help Sphere.latLon"))
        .containsOnlyOnce("latLon(double[] latitudes, double[] longitudes)")
        .contains("latLon(double latitude, double longitude)");
  }

  @Test
  void javadocIsLaidOutAsText() {
    String comment =
        """
   Like {@link #of(Manifold, int, double[])} and {@link Manifold#points its points}, for
   {@code List<int[]> a = {}} with ν &le; 10<sup>3</sup>. This sentence is long enough to wrap.

   <p>For example:

   <pre>{@code
   if (a < b) {
     run();
   }
   }</pre>

   <ul>
     <li>one
     <li>two
   </ul>

   @param scale the length scale, in the units of the manifold, which are kilometres on
       the Earth; 1 by default
   @param seed any number
   @return a {@link Gp#prior(Kernel)}
   @throws BeltramiException if the scale is not positive
  """;
    assertThat(ParsedSource.plain(comment).orElseThrow())
        .isEqualTo(
            """
  Like of(Manifold, int, double[]) and its points, for List<int[]> a = {} with ν ≤
  10^3. This sentence is long enough to wrap.

  For example:

    if (a < b) {
      run();
    }

  - one
  - two

  Parameters:
    scale: the length scale, in the units of the manifold, which are kilometres on
        the Earth; 1 by default
    seed: any number
  Returns:
    a Gp.prior(Kernel)
  Throws:
    BeltramiException if the scale is not positive""");
  }

  @Test
  void magicsMixWithJava() {
    assertThat(run("// note\nint m = 17\n  % 5;\n%time var timed = m + 1;\n%time timed"))
        .isEqualTo("3");
    assertThat(SEEN.toString()).matches("(Wall time: [\\d.]+ s, .*\n){2}");
    assertThat(run("%vars")).containsPattern("timed +int +3").doesNotContain("$");
    assertThat(run("%%time\nint a = 1;\nint b = c0;"))
        .startsWith("Cell, line 3: cannot find symbol");
    assertThat(run("%help"))
        .contains("%help", "%plugins", "%classpath", "%maven", "%load", "%time", "%vars", "%%bash");
    assertThat(run("%plugins")).contains("dense, slicing");
    assertThat(run("%tmie 1")).contains("There is no magic %tmie");
    assertThat(run("\"\"\"\n%vars\"\"\"")).isEqualTo("%vars");
    assertThat(run("%maven a:b")).contains("is not GROUP:ARTIFACT:VERSION");
    assertThat(run("unheardOf?")).contains("No class, method or variable is named unheardOf");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void bashShowsItsOutputAndItsStatus() {
    assertThat(run("%%bash\nfor n in 1 2; do echo \"'$n\"; done\nexit 3")).contains("status 3");
    assertThat(SEEN.toString()).isEqualTo("'1\n'2\n");
  }

  @Test
  void filesAreLoadedAndClassesAdded(@TempDir Path folder) throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("my own.jsh"), "int loaded = 4;\nint broken() {\n return 1 / 0; }");
    assertThat(run("%load " + script + "\nloaded")).isEqualTo("4");
    assertThat(run("broken()")).contains("my own.jsh, line 3");
    assertThat(run("%load " + Files.writeString(script, "%load " + script)))
        .contains("loads itself");

    Libraries.extra(folder);
    assertThat(run("lib.Extra.five")).contains("lib does not exist");
    assertThat(run("%classpath " + folder.resolve("Extra.java") + "\n1")).contains("is not a jar");
    assertThat(run("%classpath " + folder + "/*.zip")).contains("There is no jar");
    assertThat(run("%classpath " + folder + "/*.jar\nlib.Extra.five + loaded")).isEqualTo("9");
    assertThat(run("%classpath")).endsWith("extra.jar");
    assertThat(run("org.hipparchus.special.Gamma.gamma(4)")).isEqualTo("6.0");
  }

  private static Map<String, String> forms(String code) {
    return ((Outcome.Value) evaluator.evaluate("Cell", code)).display().data();
  }

  @Test
  void matricesAndArraysAreCutShortAndKeepTheirEnds() {
    assertThat(run("new double[][] {{1, -2.5}, {1e-9, 4}}"))
        .isEqualTo("2 × 2 array\n      0     1\n0     1  -2.5\n1  1e-9     4");
    Map<String, String> large =
        forms("var big = new org.ejml.data.DMatrixRMaj(1000, 500); big.set(999, 499, 7.25); big");
    assertThat(large.get("text/plain"))
        .startsWith("1000 × 500 matrix")
        .endsWith("7.25")
        .hasLineCount(23);
    assertThat(large.get("text/html")).contains("<table", "…", ">7.25<").hasSizeLessThan(20_000);
    assertThat(run("IntStream.range(0, 1000).toArray()"))
        .contains("8, 9, … 980 more …, 990, 991")
        .endsWith("999]");
  }

  @Test
  void kernelsAndFitsAreTablesWithAPlainTwin() {
    Map<String, String> kernel =
        forms("var shown = Matern.on(Circle.unit()).lengthScale(0.25); shown");
    assertThat(kernel.get("text/plain")).contains("lengthScale = 0.25");
    // VS Code would choose HTML or LaTeX first, and then show raw TeX or no table.
    assertThat(kernel).containsOnlyKeys("text/plain", "text/markdown");
    assertThat(kernel.get("text/markdown"))
        .startsWith("$$")
        .containsSubsequence("$$\n\n", ">lengthScale<", ">0.25<");
    for (String fit :
        List.of(
            "Gp.prior(shown).noise(0.5).condition(Circle.unit().angles(0, 1), new double[] {1, 2})",
            "Gp.prior(HodgeMatern.on(Sphere.of(2))).noise(0.5).condition(Sphere.of(2).randomPoints(1, 1), new double[][] {{1, 2}})")) {
      assertThat(forms(fit).get("text/plain")).contains("log evidence");
      assertThat(forms(fit).get("text/html"))
          .containsSubsequence(">noise<", ">0.5<", ">log evidence<");
    }
  }

  @Test
  void aUsersTextStaysTextInHtml() {
    assertThat(forms("var markup = \"<script>&\";\n%vars").get("text/html"))
        .contains("&lt;script&gt;&amp;")
        .doesNotContain("<script");
  }

  @Test
  void redefinitionsTakeEffect() {
    run("int base() { return 1; }\nint twice() { return 2 * base(); }\nvar thing = 1;");
    assertThat(run("int base() { return 5; }\nvar thing = \"now \";\nthing + twice()"))
        .isEqualTo("now 10");
  }
}
