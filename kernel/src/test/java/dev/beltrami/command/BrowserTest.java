package dev.beltrami.command;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Figures in Jupyter Notebook, in headless Chromium. */
class BrowserTest {
  private static final String PYTHON =
      Objects.requireNonNullElse(System.getenv("BELTRAMI_PYTHON"), "/usr/bin/python3");
  private static final String REQUIREMENTS =
      "import notebook.notebookapp, selenium, shutil; assert shutil.which('chromium') and shutil.which('chromedriver')";

  @Test
  void aNotebookRunsAndItsSurfacesTurn(@TempDir Path folder) throws Exception {
    Shell shell = new Shell(folder);
    assumeTrue(
        "true".equals(System.getenv("CI"))
            || (Files.isExecutable(Path.of(PYTHON))
                && shell.run(PYTHON, "-c", REQUIREMENTS).status() == 0),
        PYTHON + " with Jupyter Notebook 6 and Selenium is needed, and chromium and chromedriver.");
    shell.beltrami("install", "--prefix", "prefix").succeeded();
    shell.environment.put("JUPYTER_PATH", folder.resolve("prefix/share/jupyter").toString());
    shell
        .run(
            PYTHON,
            Shell.ROOT.resolve("kernel/src/test/python/test_browser.py").toString(),
            Shell.ROOT.resolve("notebooks/data/dragon_vrip_res2.ply.gz").toString())
        .succeeded();
  }
}
