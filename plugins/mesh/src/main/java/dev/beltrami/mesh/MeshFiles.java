package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.plugin.FileFormat;
import dev.beltrami.plugin.Plugins;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Opens a mesh file with the installed format that its name calls for. */
final class MeshFiles {
  private MeshFiles() {}

  static Mesh read(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    List<FileFormat<?>> formats =
        Plugins.installed().fileFormats().all().stream()
            .filter(format -> format.type() == Mesh.class)
            .toList();
    FileFormat<?> format =
        formats.stream()
            .filter(
                candidate ->
                    candidate.extensions().stream().anyMatch(ending -> name.endsWith("." + ending)))
            .findFirst()
            .orElseThrow(
                () ->
                    new BeltramiException(
                        file
                            + ": no installed mesh format has this ending. Known, with or without"
                            + " .gz: "
                            + formats.stream()
                                .flatMap(known -> known.extensions().stream())
                                .collect(Collectors.joining(", "))
                            + "."));
    Mesh mesh;
    try (InputStream input = InputFiles.open(file)) {
      mesh = (Mesh) format.read(input, file.toString());
    } catch (IOException exception) {
      throw InputFiles.failure(file, exception);
    }
    List<String> findings = MeshReport.findings(mesh);
    if (!findings.isEmpty()) {
      Notices.post(
          "%s has %s. It is taken as it stands."
              .formatted(file.getFileName(), String.join(", ", findings)));
    }
    return mesh;
  }
}
