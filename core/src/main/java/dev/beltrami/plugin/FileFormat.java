package dev.beltrami.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** A reader for one kind of file. */
public interface FileFormat<T> {
  /** A name that no other installed format has. */
  String name();

  /**
   * The class of what it reads. A caller such as {@code Mesh.read} finds its formats by this class.
   */
  Class<T> type();

  /** File name endings in lower case, without the dot and without {@code .gz}. */
  List<String> extensions();

  /**
   * Reads a stream that is already decompressed.
   *
   * @param source the file's name, for error messages
   */
  T read(InputStream input, String source) throws IOException;
}
