package dev.beltrami.notebook.internal.command;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Figures in Jupyter Notebook, in headless Chromium. */
class BrowserTest {
  @Test
  void aNotebookRunsAndItsSurfacesTurn(@TempDir Path folder) throws Exception {
    Shell shell = new Shell(folder);
    Jupyter.install(shell, "notebook.notebookapp", "selenium");
    Jupyter.require(
        shell.run("sh", "-c", "command -v chromium && command -v chromedriver").status() == 0,
        "Chromium, with chromedriver,");
    Jupyter.python(
        shell, "test_browser.py", Shell.ROOT.resolve("notebooks/data/dragon_vrip_res2.ply.gz"));
  }
}
