package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Libraries;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandTest {
  private Path folder;
  private Shell shell;

  @BeforeEach
  void enterAFolderWithASpace(@TempDir Path temporary) throws IOException {
    folder = Files.createDirectory(temporary.resolve("my work"));
    shell = new Shell(folder);
  }

  @Test
  void aScriptPrintsToStandardOutputAndAFailureExitsWithOne() throws Exception {
    shell.environment.put("LC_ALL", "C");
    shell.write(
        "script.jsh",
        """
        System.out.println("κ");
        int zero = 0;
        int no = 1 / zero;
        System.out.println("after");
        /exit
        """);
    Shell.Result result = shell.beltrami("run", "script.jsh");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).isEqualTo("κ\n");
    assertThat(result.err()).contains("ArithmeticException", "script.jsh, line 3");
  }

  @Test
  void aNotebookRunsInItsFolderWithParameters() throws Exception {
    shell.write("books/beside.txt", "beside");
    shell.write("mine.txt", "mine");
    Path input =
        shell.notebook(
            "books/book.ipynb",
            "int n = 1; String s = \"\"; Path p = null;",
            "System.out.print(n + s + Files.readString(p) +"
                + " Files.readString(Path.of(\"beside.txt\")));");
    String before = Files.readString(input);
    assertThat(
            shell
                .beltrami(
                    "run", "books/book.ipynb", "-p", "n=7", "-p", "s=a \"b\"\\", "-p", "p=mine.txt")
                .succeeded()
                .out())
        .isEqualTo("7a \"b\"\\minebeside");
    assertThat(folder.resolve("out/book/book.ipynb"))
        .content()
        .contains("injected-parameters", "\"mine\": \"kept\"", "minebeside");
    assertThat(input).hasContent(before);
    assertThat(shell.beltrami("run", "books/book.ipynb", "-p", "m=7").err())
        .contains("no parameter \"m\"", "n, p, s");
    assertThat(shell.beltrami("run", "out/book/book.ipynb").err()).contains("would overwrite");
  }

  @Test
  void reproduceKeepsWhatAFailedNotebookMadeAndRunsTheRest() throws Exception {
    shell.home = folder;
    shell.notebook(
        "notebooks/bad.ipynb",
        "Plot.surface(Circle.unit()).named(\"ring\")",
        "throw new Error(\"<b>\");",
        "System.out.print(\"unreached\");");
    shell.notebook(
        "notebooks/good.ipynb",
        "display(Plot.surface(Circle.unit())); Plot.surface(Circle.unit())");
    Shell.Result result = shell.beltrami("reproduce", "--out", "results");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).isEmpty();
    assertThat(folder.resolve("results/bad").toFile().list()).contains("bad.ipynb", "ring.png");
    assertThat(folder.resolve("results/index.html"))
        .content()
        .contains("gallery/bad.png", "Error: &lt;b&gt;", "gallery/good.html");
    assertThat(folder.resolve("results/gallery/good.html"))
        .content()
        .contains("../good/figure-1.png", "../good/figure-2.png");
    assertThat(shell.beltrami("reproduce", "ugly").err()).contains("There are: bad, good.");
  }

  @Test
  void unusableFilesAreNamedWithoutAStackTrace() throws Exception {
    shell.write("cut.ipynb", "{\"cells\": [");
    shell.write("old.ipynb", "{\"nbformat\": 3}");
    for (List<String> pair :
        List.of(
            List.of("cut.ipynb", "not valid JSON"),
            List.of("old.ipynb", "format 4"),
            List.of("none.jsh", "There is no file"))) {
      Shell.Result result = shell.beltrami("run", pair.get(0));
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err()).contains(pair).hasLineCount(1);
    }
  }

  @Test
  void aThirdPartysPluginIsListedAndImportedAndABrokenOneCostsNothing() throws Exception {
    Path source =
        shell.write(
            "extra/Hello.java",
            """
            package com.example;
            public class Hello implements dev.beltrami.plugin.Plugin {
              public java.util.List<String> imports() { return java.util.List.of("com.example.*"); }
              public java.util.List<dev.beltrami.plugin.Renderer> renderers() {
                return java.util.List.of(value -> java.util.Optional.of(value).filter(Hello.class::isInstance).map(hello -> dev.beltrami.plugin.Display.text("rendered")));
              }
            }
            """);
    Libraries.compile(source, folder.resolve("extra"));
    shell.write(
        "extra/META-INF/services/dev.beltrami.plugin.Plugin",
        "com.example.Absent\ncom.example.Hello\n");
    shell.notebook("books/book.ipynb", "new Hello()");
    shell.environment.put("BELTRAMI_PLUGINS", "extra");
    Shell.Result listing = shell.beltrami("plugins").succeeded();
    assertThat(listing.out())
        .contains(
            "com.example.Hello  " + folder.toRealPath().resolve("extra"),
            "dense, slicing",
            "in use: openblas");
    assertThat(listing.err()).contains("com.example.Absent").hasLineCount(1);
    assertThat(shell.beltrami("run", "books/book.ipynb").succeeded().out()).isEqualTo("rendered\n");
  }

  @Test
  void withoutItsNativeLibraryOpenBlasGivesWayToAnInstalledOneOrEjmlWithOneNotice()
      throws Exception {
    shell.write(
        "solve.jsh",
        """
        var mesh = Mesh.icosphere(4);
        var x = mesh.randomPoints(30, 1);
        var fit = Gp.prior(Matern.on(mesh).levels(100)).noise(0.1).fix("noise").fit(x, mesh.spectrum(100).eigenfunctions().at(x, 5));
        System.out.printf(Locale.ROOT, "%.6f %.6f%n", mesh.spectrum(100).eigenvalues()[99], fit.logEvidence());
        """);
    shell.environment.put("BELTRAMI_CACHE", "one");
    Shell.Result fast = shell.beltrami("run", "solve.jsh").succeeded();
    shell.environment.put("BELTRAMI_CACHE", "other");
    shell.classPath =
        shell.classPath.stream()
            .filter(
                entry ->
                    !entry
                        .getFileName()
                        .toString()
                        .matches("openblas-.*-(linux|macosx|windows)-.*"))
            .toList();
    Shell.Result slow = shell.beltrami("run", "solve.jsh").succeeded();
    assertThat(slow.out()).isNotBlank().isEqualTo(fast.out());
    assertThat(fast.err()).doesNotContain("cannot load");
    assertThat(slow.err())
        .containsOnlyOnce("openblas cannot load")
        .contains(
            "glibc 2.34", System.getenv("CI") == null ? "Using " : "Using the installed OpenBLAS");
  }

  @Test
  void figuresNeedNoInstalledFont() throws Exception {
    shell.environment.put(
        "FONTCONFIG_FILE", shell.write("fonts.conf", "<fontconfig></fontconfig>").toString());
    shell.javaOptions.add("-Duser.home=" + folder);
    shell.write(
        "draw.jsh",
        "Plot.row(Plot.surface(Torus.of(2), z -> z.column(0)), Plot.chart(\"κ\", \"ν\").line(\"λ\","
            + " new double[] {0, 1}, new double[] {0, 1})).title(\"σ²\")");
    shell.beltrami("run", "draw.jsh").succeeded();
    assertThat(folder.resolve("out/draw/figure-1.png")).isNotEmptyFile();
  }

  @Test
  void aScriptReadsStandardInputShowsProgressAndChoosesItsStatus() throws Exception {
    shell.input = "typed\n";
    shell.javaOptions.add("-Dbeltrami.terminal=true");
    shell.write(
        "script.jsh",
        """
      try (var bar = Progress.start("Waiting", 4)) { bar.advance(1); Thread.sleep(3000); }
      System.out.println(new Scanner(System.in).nextLine());
      System.exit(3);
      """);
    Shell.Result result = shell.beltrami("run", "script.jsh");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.out()).isEqualTo("typed\n");
    assertThat(result.err()).matches("(Waiting \\[#{5}-{15}] 1 of 4, \\d+ s\r +\r)+");
  }

  @Test
  void librariesComeThroughTheUsersOwnMaven() throws Exception {
    Libraries.extra(folder);
    shell.program(
        "bin/mvn",
        """
      grep -q '<groupId>lib</groupId><artifactId>extra</artifactId><version>1.0<' "$4" || { echo not in the mirror; exit 1; }
      for option; do :; done
      echo "$PWD/extra.jar" > "${option#-Dmdep.outputFile=}"
      """);
    shell.environment.put(
        "PATH", folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    shell.write(
        "use.jsh",
        "%maven lib:extra:1.0\nSystem.out.println(lib.Extra.five);\n%maven lib:absent:1.0");
    Shell.Result result = shell.beltrami("run", "use.jsh");
    assertThat(result.out()).isEqualTo("5\nnot in the mirror\n");
    assertThat(result.err()).contains("Maven could not resolve lib:absent:1.0");
  }

  /** The icosphere's eigenvalues are repeated, and the 102nd level lies inside one. */
  @Test
  void aSeedGivesOneSampleWhateverTheThreadsTheCacheOrEarlierRequests() throws Exception {
    String draw =
        """
      var prior = Gp.prior(Matern.on(mesh).lengthScale(0.3).levels(102)).noise(0.01);
      var x = mesh.randomPoints(20, 1);
      for (Sample path : List.of(prior.sample(7), prior.condition(x, prior.sample(8).at(x)).sample(7))) {
        Arrays.stream(path.at(mesh.allVertices())).forEach(System.out::println);
      }
      """;
    shell.write("plain.jsh", "var mesh = Mesh.icosphere(4);" + draw);
    shell.write(
        "later.jsh", "var mesh = Mesh.icosphere(4); mesh.spectrum(9); mesh.spectrum(260);" + draw);
    double[] first = sample("plain.jsh", "cache", 2);
    assertThat(Arrays.stream(first).map(Math::abs).average().orElseThrow()).isBetween(0.3, 2.0);
    assertArrayEquals(first, sample("plain.jsh", "cache", 1), 1e-12);
    assertArrayEquals(first, sample("plain.jsh", "empty", 1), 1e-9);
    assertArrayEquals(first, sample("plain.jsh", "other", 5), 1e-9);
    // These vectors come from a larger solve. Their error is the residual, 1e-8 λ with λ near 100,
    // over a gap above 1.
    assertArrayEquals(first, sample("later.jsh", "cache", 2), 1e-6);
  }

  private double[] sample(String script, String cache, int threads) throws Exception {
    shell.environment.putAll(
        Map.of("BELTRAMI_CACHE", cache, "OPENBLAS_NUM_THREADS", String.valueOf(threads)));
    shell.javaOptions.add("-XX:ActiveProcessorCount=" + threads);
    return shell
        .beltrami("run", script)
        .succeeded()
        .out()
        .lines()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
