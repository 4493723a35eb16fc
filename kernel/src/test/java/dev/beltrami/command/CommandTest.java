package dev.beltrami.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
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

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content);
  }

  /** The first cell is tagged as holding the parameters. */
  private Path notebook(String name, String... cells) throws IOException {
    List<Map<String, Object>> all =
        IntStream.range(0, cells.length)
            .mapToObj(
                index ->
                    Map.<String, Object>of(
                        "cell_type",
                        "code",
                        "source",
                        cells[index],
                        "metadata",
                        Map.of("tags", index == 0 ? List.of("parameters") : List.of())))
            .toList();
    return write(
        name,
        new Gson()
            .toJson(
                Map.of(
                    "nbformat",
                    4,
                    "nbformat_minor",
                    4,
                    "metadata",
                    Map.of("mine", "kept"),
                    "cells",
                    all)));
  }

  @Test
  void aScriptPrintsToStandardOutputAndAFailureExitsWithOne() throws Exception {
    shell.environment.put("LC_ALL", "C");
    write(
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
    write("books/beside.txt", "beside");
    write("mine.txt", "mine");
    Path input =
        notebook(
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
    notebook(
        "notebooks/bad.ipynb",
        "Plot.surface(Circle.unit()).named(\"ring\")",
        "throw new Error(\"<b>\");",
        "System.out.print(\"unreached\");");
    notebook(
        "notebooks/good.ipynb",
        "display(Plot.surface(Circle.unit())); Plot.surface(Circle.unit())");
    Shell.Result result = shell.beltrami("reproduce", "--out", "results");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).isEmpty();
    assertThat(folder.resolve("results/bad").toFile().list())
        .containsExactlyInAnyOrder("bad.ipynb", "ring.png");
    assertThat(folder.resolve("results/index.html"))
        .content()
        .contains("bad/ring.png", "Error: &lt;b&gt;", "good/figure-1.png", "good/figure-2.png");
    assertThat(shell.beltrami("reproduce", "ugly").err()).contains("There are: bad, good.");
  }

  @Test
  void unusableFilesAreNamedWithoutAStackTrace() throws Exception {
    write("cut.ipynb", "{\"cells\": [");
    write("old.ipynb", "{\"nbformat\": 3}");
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
        write(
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
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    folder.resolve("extra").toString(),
                    source.toString()))
        .isZero();
    write(
        "extra/META-INF/services/dev.beltrami.plugin.Plugin",
        "com.example.Absent\ncom.example.Hello\n");
    notebook("books/book.ipynb", "new Hello()");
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
  void withoutItsNativeLibraryOpenBlasGivesWayToEjmlWithOneNotice() throws Exception {
    write(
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
    assertThat(fast.err()).doesNotContain("ejml");
    assertThat(slow.err()).containsOnlyOnce("cannot load").contains("Using ejml");
  }

  @Test
  void figuresNeedNoInstalledFont() throws Exception {
    shell.environment.put(
        "FONTCONFIG_FILE", write("fonts.conf", "<fontconfig></fontconfig>").toString());
    shell.javaOptions.add("-Duser.home=" + folder);
    write(
        "draw.jsh",
        "Plot.row(Plot.surface(Torus.of(2), z -> z.column(0)), Plot.chart(\"κ\", \"ν\").line(\"λ\","
            + " new double[] {0, 1}, new double[] {0, 1})).title(\"σ²\")");
    shell.beltrami("run", "draw.jsh").succeeded();
    assertThat(folder.resolve("out/draw/figure-1.png")).isNotEmptyFile();
  }

  @Test
  void labInstallsTheKernelAndStartsJupyterAmongTheNotebooks() throws Exception {
    shell.environment.putAll(
        Map.of(
            "JUPYTER_DATA_DIR",
            folder.resolve("data").toString(),
            "PATH",
            folder.resolve("bin").toString()));
    assertThat(shell.beltrami("lab").err()).contains("Neither JupyterLab nor Jupyter Notebook");
    assertThat(
            write("bin/jupyter-notebook", "#!/bin/sh\necho started in $PWD\n")
                .toFile()
                .setExecutable(true))
        .isTrue();
    assertThat(shell.beltrami("lab").succeeded().out())
        .contains("started in " + Shell.ROOT.toRealPath().resolve("notebooks"));
    var argv =
        JsonParser.parseString(
                Files.readString(folder.resolve("data/kernels/beltrami/kernel.json")))
            .getAsJsonObject()
            .getAsJsonArray("argv");
    assertThat(argv.get(argv.size() - 4).getAsString().split(File.pathSeparator, -1))
        .allMatch(entry -> entry.startsWith(folder.toString()) && Files.exists(Path.of(entry)));
  }

  @Test
  void theUsersFolderFollowsJupytersRules() {
    Path home = Path.of("/home/user");
    assertThat(InstallCommand.userData(Map.of(), "Linux", home))
        .isEqualTo(home.resolve(".local/share/jupyter"));
    assertThat(InstallCommand.userData(Map.of("XDG_DATA_HOME", "/data"), "Linux", home))
        .isEqualTo(Path.of("/data/jupyter"));
    assertThat(InstallCommand.userData(Map.of("XDG_DATA_HOME", "/data"), "Mac OS X", home))
        .isEqualTo(home.resolve("Library/Jupyter"));
    assertThat(InstallCommand.userData(Map.of("APPDATA", "/roaming"), "Windows 11", home))
        .isEqualTo(Path.of("/roaming/jupyter"));
  }
}
