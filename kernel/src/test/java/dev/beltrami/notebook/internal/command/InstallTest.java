package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstallTest {
  /** Makes an environment whose pip makes a JupyterLab that says how it was started. */
  private static final String PYTHON =
      """
      case "$1 $2" in
        "-m venv") /bin/mkdir -p "$3/bin" && /bin/cp "$0" "$3/bin/python" ;;
        "-m pip") [ "$3 $4" = "install jupyterlab" ] && [ -z "$OFFLINE" ] && /bin/cp "$0" "${0%/*}/jupyter-lab" ;;
        "-c "*) exit 1 ;;
        *) echo "started ${0##*/} $* in $PWD" ;;
      esac
      """;

  @Test
  void labInstallsTheKernelFindsOrOffersJupyterAndUninstallRemovesOnlyOurs(@TempDir Path folder)
      throws Exception {
    Shell shell = new Shell(folder);
    Path kernel = folder.resolve("my data/kernels/beltrami");
    String notebooks =
        " --notebook-dir="
            + Shell.ROOT.resolve("notebooks").toAbsolutePath().normalize()
            + " in "
            + folder.toRealPath();
    shell.environment.putAll(
        Map.of(
            "JUPYTER_DATA_DIR",
            folder.resolve("my data").toString(),
            "PATH",
            folder.resolve("bin").toString()));
    assertThat(shell.beltrami("lab").err())
        .contains("Neither JupyterLab nor Jupyter Notebook", "need Python 3");

    List<String> argv =
        JsonParser.parseString(Files.readString(kernel.resolve("kernel.json")))
            .getAsJsonObject()
            .getAsJsonArray("argv")
            .asList()
            .stream()
            .map(JsonElement::getAsString)
            .toList();
    assertThat(argv.get(0)).startsWith(System.getProperty("java.home"));
    assertThat(argv.get(argv.indexOf("-cp") + 1).split(File.pathSeparator, -1))
        .allMatch(entry -> entry.startsWith(kernel.toString()) && Files.exists(Path.of(entry)));

    shell.program("bin/python3", PYTHON);
    shell.input = "n\n";
    assertThat(shell.beltrami("lab").err())
        .contains("[y/N]", "beltrami lab --yes")
        .doesNotContain("Checking the kernel");
    assertThat(folder.resolve("my data/beltrami-lab")).doesNotExist();
    shell.input = "";
    shell.environment.put("OFFLINE", "1");
    assertThat(shell.beltrami("lab", "--yes").err()).contains("-m pip install jupyterlab\" failed");
    shell.environment.remove("OFFLINE");
    shell.input = "y\n";
    assertThat(shell.beltrami("lab").succeeded().out()).contains("started jupyter-lab" + notebooks);
    shell.input = "";
    assertThat(shell.beltrami("lab", "--port", "9").succeeded().out())
        .contains("started jupyter-lab --port 9" + notebooks);
    shell.program("bin/jupyter-notebook", PYTHON);
    assertThat(shell.beltrami("lab").succeeded().out()).contains("started jupyter-notebook");

    // Ctrl-C is Jupyter's to answer. The pause is time enough to die of it.
    shell.program("bin/jupyter-lab", "kill -INT $PPID; /bin/sleep 0.5; echo still serving");
    assertThat(shell.beltrami("lab").succeeded().out()).contains("still serving");

    Files.writeString(kernel.resolve("notes.txt"), "mine");
    assertThat(shell.beltrami("uninstall").succeeded().out()).startsWith("Removed");
    assertThat(kernel.toFile().list()).containsExactly("notes.txt");
    Files.writeString(kernel.resolve("kernel.json"), "{\"argv\": [\"another\"]}");
    assertThat(shell.beltrami("uninstall").err()).contains("another kernel");
    assertThat(kernel.resolve("kernel.json")).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--no-browser --port 9|--no-browser --port 9 --notebook-dir=BUNDLED",
        "--notebook-dir=.|--notebook-dir=.",
        "--notebook-dir .|--notebook-dir .",
        "--ServerApp.root_dir=..|--ServerApp.root_dir=..",
        "--no-browser .|--no-browser .",
        "mine.ipynb|mine.ipynb",
        "--config mine.py|--config mine.py --notebook-dir=BUNDLED",
        "dragon.ipynb|BUNDLED/dragon.ipynb"
      })
  void labServesTheBundledNotebooksUnlessTheCallerNamesAPlace(
      String given, String expected, @TempDir Path caller) throws Exception {
    Files.createFile(caller.resolve("mine.ipynb"));
    Files.createFile(caller.resolve("mine.py"));
    Path bundled = Shell.ROOT.resolve("notebooks");
    assertThat(
            String.join(" ", LabCommand.arguments(List.of(given.split(" ", -1)), caller, bundled)))
        .isEqualTo(expected.replace("BUNDLED", bundled.toString()));
  }

  @Test
  void aJavaWithoutJShellIsRefused(@TempDir Path folder) throws Exception {
    Shell shell = new Shell(folder);
    shell.javaOptions.add("--limit-modules=java.se");
    assertThat(shell.beltrami("install", "--prefix", "prefix").err())
        .contains("whole JDK")
        .hasLineCount(1);
    assertThat(folder.resolve("prefix")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "Linux, NONE, , /account/.local/share/jupyter",
    "Linux, HOME, /other, /other/.local/share/jupyter",
    "Linux, XDG_DATA_HOME, /data, /data/jupyter",
    "Mac OS X, XDG_DATA_HOME, /data, /account/Library/Jupyter",
    "Mac OS X, JUPYTER_PLATFORM_DIRS, 1, /account/Library/Application Support/jupyter",
    "Mac OS X, JUPYTER_DATA_DIR, /chosen, /chosen",
    "Windows 11, APPDATA, /roaming, /roaming/jupyter",
    "Windows 11, JUPYTER_CONFIG_DIR, /config, /config/data"
  })
  void theUsersFolderFollowsJupytersRules(
      String system, String variable, String value, Path expected) {
    assertThat(
            Kernelspec.userData(
                value == null ? Map.of() : Map.of(variable, value), system, Path.of("/account")))
        .isEqualTo(expected);
  }
}
