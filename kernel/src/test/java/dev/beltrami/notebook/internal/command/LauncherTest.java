package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.notebook.internal.runner.Terminal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the launchers must settle before the command starts. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
  @TempDir Path folder;

  /** Otherwise Maven cannot find a project in a folder such as "Mes données". */
  @ParameterizedTest
  @ValueSource(strings = {"C", "POSIX", "xx_XX.UTF-8"})
  void theFirstBuildReadsFileNamesAsUtf8(String locale) throws Exception {
    Shell shell = new Shell(folder);
    for (String script : List.of("beltrami", "environment.sh", "build.sh")) {
      shell.write("scripts/" + script, Files.readString(Shell.ROOT.resolve("scripts/" + script)));
    }
    shell.program("bin/mvn", "mkdir -p kernel/target/quick; locale charmap > encoding");
    shell.program("bin/java", "locale charmap");
    shell.environment.putAll(
        Map.of(
            "LC_ALL",
            locale,
            "JAVA_HOME",
            folder.toString(),
            "PATH",
            folder.resolve("bin") + ":" + System.getenv("PATH")));
    assertThat(shell.run("sh", "scripts/beltrami").succeeded().out()).isEqualTo("UTF-8\n");
    assertThat(folder.resolve("encoding")).hasContent("UTF-8");
  }

  /** As on Windows, where {@code lab} must still ask before it installs Jupyter. */
  @Test
  void aTerminalIsFoundWithoutTheLaunchersHelp() throws Exception {
    Shell shell = new Shell(folder);
    Jupyter.require(Files.isExecutable(Path.of(Jupyter.PYTHON)), Jupyter.PYTHON);
    List<String> command = Processes.java(Processes.classPath(), TerminalCheck.class);
    assertThat(shell.run(command.toArray(String[]::new)).out()).contains("terminal: false");
    command.addAll(0, List.of(Jupyter.PYTHON, "-c", "import pty, sys; pty.spawn(sys.argv[1:])"));
    assertThat(shell.run(command.toArray(String[]::new)).out()).contains("terminal: true");
  }

  static final class TerminalCheck {
    private TerminalCheck() {}

    public static void main(String[] arguments) {
      System.out.println("terminal: " + Terminal.isPresent());
    }
  }
}
