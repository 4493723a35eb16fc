package dev.beltrami.data.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** A file that is being read, perhaps a piece at a time. Every failure names it. */
public final class Source {
  public final Path path;
  private final BasicFileAttributes opened;

  public Source(Path path) {
    this.path = path;
    try {
      opened = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException exception) {
      throw InputFiles.failure(path, exception);
    }
    if (!opened.isRegularFile()) {
      throw error(
          opened.isDirectory()
              ? Signatures.explainByNeighbours(path).orElse("this is a folder, not a file.")
              : "this is not an ordinary file.");
    } else if (opened.size() == 0) {
      throw error("the file is empty.");
    }
  }

  @FunctionalInterface
  public interface Reading<T> {
    T run() throws IOException;
  }

  public long size() {
    return opened.size();
  }

  /** Runs a reading, unless the file is no longer the one that was opened. */
  public <T> T read(Reading<T> reading) {
    try {
      if (Files.size(path) != size()
          || !Files.getLastModifiedTime(path).equals(opened.lastModifiedTime())) {
        throw error("the file has changed since it was opened. Open it again.");
      }
      return reading.run();

    } catch (IOException exception) {
      throw InputFiles.failure(path, exception);
    }
  }

  /** The first bytes, a character each, by which a format is known. */
  public String beginning() {
    return beginning(4096);
  }

  public String beginning(int bytes) {
    return read(
        () -> {
          try (InputStream input = Files.newInputStream(path)) {
            return new String(input.readNBytes(bytes), StandardCharsets.ISO_8859_1);
          }
        });
  }

  public BeltramiException error(String cause) {
    return new BeltramiException(path + ": " + cause);
  }

  public BeltramiException error(long line, String cause) {
    return new BeltramiException(path + ", line " + line + ": " + cause);
  }

  public void notice(String message) {
    Notices.post(path + ": " + message);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
