package dev.beltrami.notebook.internal.runner;

import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.util.List;
import java.util.Map;

/** What a run records of itself, in the executed notebook's metadata. */
public record Summary(int version, Map<String, String> parameters, List<KeyResult> results) {
  static final int VERSION = 1;
  public static final String KEY = "beltrami";

  public static Summary of(NotebookFile executed) {
    return NotebookFile.JSON.fromJson(NotebookFile.child(executed.metadata(), KEY), Summary.class);
  }

  void addTo(NotebookFile notebook) {
    notebook.metadata().add(KEY, NotebookFile.JSON.toJsonTree(this));
  }
}
