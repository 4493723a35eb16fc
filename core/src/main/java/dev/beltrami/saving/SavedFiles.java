package dev.beltrami.saving;

import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Work;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.plugin.Registry;
import dev.beltrami.saving.internal.zip.ModelJson;
import dev.beltrami.saving.internal.zip.ModelZip;
import dev.beltrami.saving.internal.zip.Unpacker;
import dev.beltrami.saving.internal.zip.Unreadable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Saves and loads anything that is {@link Savable}, such as a manifold, a kernel or points. Priors
 * and posteriors also have {@code save} and {@code load} methods of their own.
 *
 * <pre>{@code
 * SavedFiles.save(mesh, "cortex.beltrami");
 * Mesh loaded = SavedFiles.load("cortex.beltrami", Mesh.class);
 * }</pre>
 *
 * <p>A file is a ZIP of JSON and NumPy arrays, which docs/saving.md describes. It holds no code, so
 * loading runs only the readers of installed plugins.
 */
public final class SavedFiles {
  private SavedFiles() {}

  /**
   * Writes a file, and creates any missing folders. Any file of that name is replaced, but only
   * once the new one is complete.
   *
   * @throws BeltramiException if some part cannot be saved, in which case nothing is written, or if
   *     the file cannot be written
   */
  public static void save(Savable thing, Path file) {
    ModelZip zip = PartWriter.write(thing, SavedFiles::pluginOf);
    if (Files.isDirectory(file)) {
      throw new BeltramiException(file + " cannot be written: it is a folder.");
    }
    try {
      AtomicFiles.write(file, zip::write);
    } catch (IOException failure) {
      Work.checkInterrupt();
      throw new BeltramiException(
          "%s cannot be written: %s."
              .formatted(
                  file,
                  failure instanceof AccessDeniedException
                      ? "permission is denied"
                      : failure instanceof FileAlreadyExistsException
                          ? failure.getMessage() + " is not a folder"
                          : failure.getMessage()),
          failure);
    }
  }

  /**
   * As {@link #save(Savable, Path)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public static void save(Savable thing, String file) {
    save(thing, InputFiles.path(file));
  }

  /**
   * Returns the bytes that {@link #save} would write.
   *
   * @throws BeltramiException if some part cannot be saved
   */
  public static byte[] toBytes(Savable thing) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      PartWriter.write(thing, SavedFiles::pluginOf).write(bytes);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads a file that was {@linkplain #save saved}.
   *
   * @param expected the class of what it holds, such as {@code Kernel.class}
   * @throws BeltramiException if the file cannot be read, is incomplete or damaged, comes from a
   *     newer release, is too large, needs a plugin that is not installed, or holds something of
   *     another class. The message says which
   */
  public static <T> T load(Path file, Class<T> expected) {
    try {
      return read(() -> Files.newInputStream(file), Files.size(file), file.toString(), expected);
    } catch (IOException failure) {
      throw InputFiles.failure(file, failure);
    }
  }

  /**
   * As {@link #load(Path, Class)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public static <T> T load(String file, Class<T> expected) {
    return load(InputFiles.path(file), expected);
  }

  /** As {@link #load(Path, Class)}, from the bytes of a file. */
  public static <T> T fromBytes(byte[] bytes, Class<T> expected) {
    try {
      return read(() -> new ByteArrayInputStream(bytes), bytes.length, "The content", expected);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static <T> T read(Unpacker.Bytes bytes, long size, String name, Class<T> expected)
      throws IOException {
    try {
      Savable thing =
          PartReader.read(Unpacker.read(bytes, size, ModelJson::parse), SavedFiles::type);
      if (!expected.isInstance(thing)) {
        throw new Unreadable(
            "holds a %s, and not a %s."
                .formatted(thing.getClass().getSimpleName(), expected.getSimpleName()));
      }
      return expected.cast(thing);
    } catch (Unreadable refusal) {
      throw new BeltramiException(name + " " + refusal.getMessage(), refusal);
    }
  }

  private static String pluginOf(String type) {
    return Plugins.installed()
        .savedTypes()
        .pluginOf(type)
        .orElseThrow(
            () ->
                new BeltramiException(
                    "\"%s\" cannot be saved, since no installed plugin could load it again. List a SavedType of that name in a plugin's savedTypes(), and install the plugin, in a notebook with Plugins.register(…)."
                        .formatted(type)));
  }

  private static SavedType type(String name, String plugin) {
    Plugins plugins = Plugins.installed();
    Registry<SavedType> types = plugins.savedTypes();
    if (types.pluginOf(name).isPresent()) {
      return types.get(name);
    } else if (plugins.entries().stream().anyMatch(entry -> entry.plugin().name().equals(plugin))) {
      throw Unreadable.newer(
          "it has a part of the unknown type \"" + name + "\"", software(plugin));
    }
    throw new Unreadable(
        "needs the plugin \"%s\" for its part \"%s\", and that plugin is not installed. Install it, or add it with Plugins.load(jar), and try again."
            .formatted(plugin, name));
  }

  static String software(String plugin) {
    return plugin.equals("core") ? "Beltrami" : "the plugin \"" + plugin + "\"";
  }
}
