package dev.beltrami.notebook.internal.command;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The installed kernel, for tests that reach it through Jupyter's own programs. */
final class Jupyter {
  static final String PYTHON =
      Objects.requireNonNullElse(System.getenv("BELTRAMI_PYTHON"), "/usr/bin/python3");

  /** Each process of the tests has its own. */
  private static final Path PREFIX =
      Shell.ROOT.resolve("kernel/target/prefix " + System.getProperty("beltrami.fork", "1"));

  private static boolean installed;

  private Jupyter() {}

  /** Skips the test if something is missing, except in CI, where it goes on and fails. */
  static void require(boolean present, String what) {
    assumeTrue(present || "true".equals(System.getenv("CI")), what + " is needed. See .ci/run.");
  }

  /** Installs the kernel, once, and lets the shell's programs find it. */
  static synchronized void install(Shell shell, String... pythonModules) throws Exception {
    String modules =
        Stream.concat(Stream.of("jupyter_client"), Arrays.stream(pythonModules))
            .collect(Collectors.joining(", "));
    require(
        Files.isExecutable(Path.of(PYTHON))
            && shell.run(PYTHON, "-c", "import " + modules).status() == 0,
        PYTHON + ", or BELTRAMI_PYTHON, with " + modules);
    if (!installed) {
      // Interrupts must reach fully optimised code, whichever test comes first.
      shell.javaOptions.add(Shell.OPTIMISING);
      shell.beltrami("install", "--prefix", PREFIX.toString()).succeeded();
      installed = true;
    }
    shell.environment.putAll(
        Map.of(
            "JUPYTER_PATH", PREFIX.resolve("share/jupyter").toString(),
            "JUPYTER_RUNTIME_DIR", PREFIX.resolve("runtime").toString(),
            "PYTHONDONTWRITEBYTECODE", "1"));
  }

  /** Runs one of the scripts in {@code src/test/python}, which must succeed. */
  static void python(Shell shell, String script, Path... files) throws Exception {
    shell
        .run(
            Stream.concat(
                    Stream.of(
                        PYTHON,
                        Shell.ROOT.resolve("kernel/src/test/python").resolve(script).toString()),
                    Arrays.stream(files).map(Path::toString))
                .toArray(String[]::new))
        .succeeded();
  }
}
