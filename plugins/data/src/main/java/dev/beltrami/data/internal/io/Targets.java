package dev.beltrami.data.internal.io;

import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Files that are written. */
public final class Targets {
  private Targets() {}

  /** Which of these endings the file's name has, in lower case and without its dot. */
  public static String ending(Path file, String what, List<String> endings) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return endings.stream()
        .filter(ending -> name.endsWith("." + ending))
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "%s is saved as .%s, and %s has another ending. The ending of the name chooses the format."
                        .formatted(what, String.join(" or .", endings), file)));
  }

  /** Atomically: after any failure, the file is as it was. */
  public static void write(Path file, AtomicFiles.Content content) {
    try {
      AtomicFiles.write(
          file,
          out -> {
            OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
            content.writeTo(buffered);
            buffered.flush();
          });
    } catch (IOException exception) {
      Work.checkInterrupt();
      throw new BeltramiException(
          file
              + " cannot be written: "
              + (exception instanceof AccessDeniedException ? "permission is denied." : exception),
          exception);
    }
  }
}
