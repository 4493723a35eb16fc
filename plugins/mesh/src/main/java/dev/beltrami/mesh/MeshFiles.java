package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.FileFormat;
import dev.beltrami.plugin.Plugins;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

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
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        InputStream input = isCompressed(raw) ? new GZIPInputStream(raw, 1 << 16) : raw) {
      return (Mesh) format.read(input, file.toString());
    } catch (NoSuchFileException exception) {
      throw new BeltramiException("There is no file " + file.toAbsolutePath() + ".", exception);
    } catch (IOException exception) {
      throw new BeltramiException(file + " cannot be read: " + exception, exception);
    }
  }

  /** By content, since browsers unpack files and leave their names alone. */
  private static boolean isCompressed(InputStream input) throws IOException {
    input.mark(2);
    boolean compressed = input.read() == 0x1f && input.read() == 0x8b;
    input.reset();
    return compressed;
  }
}
