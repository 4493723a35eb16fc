package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.mesh.internal.io.Conversions;
import dev.beltrami.mesh.internal.io.FreeSurferFormat;
import dev.beltrami.mesh.internal.io.SurfaceFile;
import dev.beltrami.plugin.FileFormat;
import dev.beltrami.plugin.Plugins;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** Opens a file of a mesh, or of values on one, with the format that it calls for. */
final class MeshFiles {
  private MeshFiles() {}

  static Mesh read(Path file) {
    List<FileFormat<?>> formats =
        Plugins.installed().fileFormats().all().stream()
            .filter(format -> format.type() == Mesh.class)
            .sorted(
                Comparator.comparing(
                    format -> format instanceof MeshFormat builtIn && builtIn.givesWay()))
            .toList();
    Mesh mesh;
    try (InputStream input = new BufferedInputStream(InputFiles.open(file))) {
      FileFormat<?> format =
          choose(file, input, formats, MeshFormat.FREESURFER, "no installed mesh format");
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

  static SurfaceFile values(Path file) {
    List<MeshFormat> formats =
        MeshFormat.ALL.stream().filter(format -> format.values() != null).toList();
    try (InputStream input = new BufferedInputStream(InputFiles.open(file))) {
      MeshFormat format =
          choose(file, input, formats, MeshFormat.FREESURFER, "no format with values at vertices");
      return SurfaceFile.values(Objects.requireNonNull(format.values()), input, file.toString());
    } catch (IOException exception) {
      throw InputFiles.failure(file, exception);
    }
  }

  private static <F extends FileFormat<?>> F choose(
      Path file, InputStream input, List<F> formats, F freeSurfer, String none) throws IOException {
    String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    for (F format : formats) {
      if (format.extensions().stream().anyMatch(ending -> name.endsWith("." + ending))) {
        return format;
      }
    }
    if (FreeSurferFormat.recognises(input)) {
      return freeSurfer;
    }
    String known =
        formats.stream()
            .flatMap(format -> format.extensions().stream())
            .distinct()
            .collect(Collectors.joining(", "));
    throw new BeltramiException(
        file
            + ": "
            + Conversions.advice(file.toString())
                .orElse(
                    none
                        + " has this ending, and the file is not one of FreeSurfer's. Known, with or without .gz: "
                        + known
                        + "."));
  }
}
