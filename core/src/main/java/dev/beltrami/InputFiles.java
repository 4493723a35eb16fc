package dev.beltrami;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** What every reader of users' files does first. */
public final class InputFiles {
  /** Tables and meshes shrink about tenfold. The worst that gzip allows is a thousandfold. */
  private static final int MOST_SWELLING = 100;

  private static final long ALWAYS_UNPACKED = 64_000_000;

  private InputFiles() {}

  /**
   * The path for a file name that a user has typed. Every method that takes a file as a {@code
   * String} reads it in this way.
   *
   * @param name absolute, or relative to the working folder. A leading {@code ~} is the user's home
   *     folder
   * @return the path, which need not exist
   * @throws BeltramiException if the name is empty, is a web address, or is not allowed on this
   *     system
   */
  public static Path path(String name) {
    if (name.isBlank()) {
      throw new BeltramiException("The file name is empty.");
    } else if (name.matches("(?is)(https?|ftp)://.*")) {
      throw new BeltramiException(
          name + " is a web address. Download the file, and give its name on this computer.");
    }
    boolean atHome =
        name.equals("~") || name.startsWith("~/") || name.startsWith("~" + File.separator);
    try {
      return Path.of(atHome ? System.getProperty("user.home") + name.substring(1) : name);
    } catch (InvalidPathException invalid) {
      throw new BeltramiException(
          "\"%s\" cannot be the name of a file: %s.".formatted(brief(name), invalid.getReason()),
          invalid);
    }
  }

  /**
   * Opens a file, and unpacks it if it is gzipped. That is told by its content, since browsers
   * unpack files and leave their names alone. Reading fails past 64 MB and 100 times the packed
   * size.
   */
  public static InputStream open(Path file) throws IOException {
    InputStream raw = new BufferedInputStream(Files.newInputStream(file));
    try {
      raw.mark(2);
      boolean packed = raw.read() == 0x1f && raw.read() == 0x8b;
      raw.reset();
      return packed ? unpacked(raw, file) : raw;
    } catch (IOException exception) {
      raw.close();
      throw exception;
    }
  }

  private static InputStream unpacked(InputStream raw, Path file) throws IOException {
    long limit = Math.max(ALWAYS_UNPACKED, MOST_SWELLING * Files.size(file));
    return new GZIPInputStream(raw, 1 << 16) {
      private long total;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        total += Math.max(0, count);
        if (total > limit) {
          throw new BeltramiException(
              "%s: the file swells to more than %d times its packed size. If you trust it, unpack it with gunzip and read that."
                  .formatted(file, MOST_SWELLING));
        }
        return count;
      }
    };
  }

  /** UTF-16 or UTF-32, if a text's byte-order mark or its first two letters show one of them. */
  public static Optional<Charset> wideEncoding(byte[] beginning) {
    String start = HexFormat.of().formatHex(beginning, 0, Math.min(8, beginning.length));
    String letter = "(0[9ad]|[2-7].)";
    return Stream.of(
            Map.entry("fffe0000|(" + letter + "000000){2}", "UTF-32LE"),
            Map.entry("0000feff|(000000" + letter + "){2}", "UTF-32BE"),
            Map.entry("fffe|(" + letter + "00){2}", "UTF-16LE"),
            Map.entry("feff|(00" + letter + "){2}", "UTF-16BE"))
        .filter(sign -> Pattern.compile(sign.getKey()).matcher(start).lookingAt())
        .findFirst()
        .map(sign -> Charset.forName(sign.getValue()));
  }

  /**
   * The encoding in which all of a text file is valid. If that is not Unicode, a Windows code page
   * is guessed, and a notice shows a word as it was read.
   *
   * @param given the encoding that the user has named, or null
   * @param detector takes some words in a script other than Latin, and gives their likely code
   *     pages, the likeliest first. Those of Latin scripts are tried after them
   * @throws BeltramiException if the file is not text in one encoding, or has a line of more than
   *     four million characters
   */
  public static Charset encoding(
      Path file, @Nullable Charset given, Function<byte[], List<Charset>> detector)
      throws IOException {
    return Encodings.of(file, given, detector);
  }

  static BeltramiException error(Path file, long line, String cause) {
    return new BeltramiException(file + ", line " + line + ": " + cause);
  }

  /** A file's text for a message: short, and on one line. */
  static String brief(String text) {
    return text.replaceFirst("(?s)^(.{60}).+", "$1…").replaceAll("\\p{Cc}", " ");
  }

  /** The exception to throw for a failure to read a file: its cause in words, or an interrupt. */
  public static RuntimeException failure(Path file, IOException exception) {
    if (exception instanceof ClosedByInterruptException) {
      return new CancellationException("Interrupted");
    } else if (exception instanceof NoSuchFileException) {
      return new BeltramiException("There is no file " + file.toAbsolutePath() + ".", exception);
    }
    String cause =
        exception instanceof AccessDeniedException
            ? "permission is denied"
            : Files.isDirectory(file)
                ? "it is a folder"
                : Objects.requireNonNullElse(exception.getMessage(), "it ends too soon");
    return new BeltramiException(file + " cannot be read: " + cause + ".", exception);
  }
}
