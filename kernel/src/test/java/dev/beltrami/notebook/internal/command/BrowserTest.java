package dev.beltrami.notebook.internal.command;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The kernel in Jupyter's own pages, in headless Chromium. */
class BrowserTest {
  @TempDir Path folder;

  @Test
  void aNotebookWorksInJupyterLab() throws Exception {
    Path app = Shell.ROOT.resolve("target/jupyterlab/app");
    Jupyter.require(
        Files.exists(app.resolve("fingerprint")),
        "JupyterLab, which kernel/src/test/jupyterlab/build.sh builds,");
    Jupyter.python(withBrowserAnd("jupyterlab_server"), "test_jupyterlab.py", app);
  }

  @Test
  void figuresWorkInNotebook6() throws Exception {
    Jupyter.python(
        withBrowserAnd("notebook.notebookapp"),
        "test_notebook6.py",
        Shell.ROOT.resolve("notebooks/data/dragon_vrip_res2.ply.gz"));
  }

  private Shell withBrowserAnd(String server) throws Exception {
    Shell shell = new Shell(folder);
    Jupyter.require(
        shell.run("sh", "-c", "command -v chromium && command -v chromedriver").status() == 0,
        "Chromium, with chromedriver,");
    Jupyter.install(shell, server, "selenium");
    return shell;
  }
}
