package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/** A file that is being read, perhaps a piece at a time. Every failure names it. */
final class Source {
  final Path path;
  private final BasicFileAttributes opened;

  Source(Path path) {
    this.path = path;
    try {
      opened = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException exception) {
      throw failure(exception);
    }
    if (!opened.isRegularFile()) {
      throw error(
          opened.isDirectory() ? "this is a folder, not a file." : "this is not an ordinary file.");
    } else if (opened.size() == 0) {
      throw error("the file is empty.");
    }
  }

  @FunctionalInterface
  interface Reading<T> {
    T run() throws IOException;
  }

  long size() {
    return opened.size();
  }

  /** Runs a reading, unless the file is no longer the one that was opened. */
  <T> T read(Reading<T> reading) {
    try {
      if (Files.size(path) != size()
          || !Files.getLastModifiedTime(path).equals(opened.lastModifiedTime())) {
        throw error("the file has changed since it was opened. Open it again.");
      }
      return reading.run();
    } catch (ClosedByInterruptException exception) {
      throw new CancellationException("Interrupted");
    } catch (IOException exception) {
      throw failure(exception);
    }
  }

  /** The first bytes, a character each, by which a format is known. */
  String beginning() {
    return read(
        () -> {
          try (InputStream input = Files.newInputStream(path)) {
            return new String(input.readNBytes(4096), StandardCharsets.ISO_8859_1);
          }
        });
  }

  BeltramiException error(String cause) {
    return new BeltramiException(path + ": " + cause);
  }

  private BeltramiException failure(IOException exception) {
    String cause =
        exception instanceof NoSuchFileException
            ? "there is no such file"
                + (path.isAbsolute() ? "" : " in " + Path.of("").toAbsolutePath())
            : exception instanceof AccessDeniedException
                ? "there is no permission to read it"
                : "the file cannot be read: "
                    + Objects.requireNonNullElse(exception.getMessage(), "it ends too soon");
    return new BeltramiException(path + ": " + cause + ".", exception);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
