package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The output of a cell. It always has plain text, and may have other forms too, such as HTML or a
 * picture. It is immutable: each {@code with…} method returns a changed copy.
 */
public final class Display {
  private final Map<String, String> data;
  private final Map<String, Map<String, Object>> metadata;
  private final Map<String, Supplier<byte[]>> files;
  private final @Nullable String name;
  private final @Nullable Supplier<String> interactive;

  private Display(
      Map<String, String> data,
      Map<String, Map<String, Object>> metadata,
      Map<String, Supplier<byte[]>> files,
      @Nullable String name,
      @Nullable Supplier<String> interactive) {
    this.interactive = interactive;
    this.files = Map.copyOf(files);
    this.data = Collections.unmodifiableMap(data);
    this.metadata = Collections.unmodifiableMap(metadata);
    this.name = name;
  }

  /** A display that has plain text alone. */
  public static Display text(String text) {
    return new Display(Map.of("text/plain", text), Map.of(), Map.of(), null, null);
  }

  /** Adds a form that is text, such as {@code text/html}. */
  public Display with(String mediaType, String content) {
    Map<String, String> more = new LinkedHashMap<>(data);
    more.put(mediaType, content);
    return new Display(more, metadata, files, name, interactive);
  }

  /** Adds a picture, to be shown at this size in CSS pixels whatever its resolution. */
  public Display withPng(byte[] png, int width, int height) {
    Map<String, Map<String, Object>> more = new LinkedHashMap<>(metadata);
    more.put(
        "image/png",
        Collections.unmodifiableMap(new TreeMap<>(Map.of("width", width, "height", height))));
    return new Display(
        with("image/png", Base64.getEncoder().encodeToString(png)).data,
        more,
        files,
        name,
        interactive);
  }

  /**
   * Adds a file that {@code beltrami run} saves, such as a picture for print.
   *
   * @param extension the ending of its name, such as {@code "pdf"}
   * @param content is called only if the file is saved
   * @throws BeltramiException unless the ending consists of lower-case letters and digits
   */
  public Display withFile(String extension, Supplier<byte[]> content) {
    if (!extension.matches("[a-z0-9]+")) {
      throw new BeltramiException("\"" + extension + "\" is not a file ending such as png.");
    }
    Map<String, Supplier<byte[]>> more = new HashMap<>(files);
    more.put(extension, content);
    return new Display(data, metadata, more, name, interactive);
  }

  /**
   * Adds HTML that needs a live browser, such as a 3D view. Jupyter shows it in place of any other
   * HTML, and {@code beltrami run} leaves it out.
   *
   * @param html is called only if it is shown
   */
  public Display withInteractive(Supplier<String> html) {
    return new Display(data, metadata, files, name, html);
  }

  /** The HTML that needs a live browser. It is not part of {@link #data}. */
  public Optional<Supplier<String>> interactive() {
    return Optional.ofNullable(interactive);
  }

  /** The files to save, by their endings. */
  public Map<String, Supplier<byte[]>> files() {
    return files;
  }

  /**
   * Sets the name of the saved files, without their endings. By default they are numbered.
   *
   * @throws BeltramiException if the name has characters that are not safe in a file's name
   */
  public Display named(String fileName) {
    if (!fileName.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]*")) {
      throw new BeltramiException(
          "\""
              + fileName
              + "\" cannot name a file. Begin with a letter or digit, and use only those and . _"
              + " -");
    }
    return new Display(data, metadata, files, fileName, interactive);
  }

  /** The content by media type, binary forms in Base64: a Jupyter MIME bundle. */
  public Map<String, String> data() {
    return data;
  }

  /** Jupyter's metadata, by media type. */
  public Map<String, Map<String, Object>> metadata() {
    return metadata;
  }

  /** The name of its files, if it has been {@link #named}. */
  public Optional<String> name() {
    return Optional.ofNullable(name);
  }
}
