package dev.beltrami;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file. */
final class Encodings {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final String CURE =
      "save it as UTF-8, or name its code page to Data.table, as in TableFormat.detected().encoding(\"windows-1251\").";
  private static final int SAMPLE = 1 << 14;

  private Encodings() {}

  static Charset of(Path file, @Nullable Charset given, Function<byte[], List<Charset>> detector)
      throws IOException {
    byte[] beginning;
    try (InputStream input = InputFiles.open(file)) {
      beginning = input.readNBytes(4096);
    }
    Charset wide = InputFiles.wideEncoding(beginning).orElse(null);
    if (wide == null) {
      String text = new String(beginning, StandardCharsets.ISO_8859_1);
      if (text.chars().filter(letter -> letter > 0 && letter < '\t').count()
          > text.length() / 100) {
        throw new BeltramiException(file + ": this is not a text file.");
      }
    }
    Charset declared = given != null ? given : wide;
    Charset encoding = declared != null ? declared : StandardCharsets.UTF_8;
    long line = firstBadLine(file, encoding);
    if (line == 0) {
      return encoding;
    } else if (declared != null) {
      throw InputFiles.error(file, line, "this is not valid " + encoding + ".");
    }
    return codePage(file, line, detector);
  }

  /** 0 if there is none. An endless line is refused as soon as it shows. */
  private static long firstBadLine(Path file, Charset encoding) throws IOException {
    // A lone surrogate is what no decoder gives for valid bytes, unlike the usual U+FFFD.
    try (Reader reader =
        new InputStreamReader(
            InputFiles.open(file),
            encoding
                .newDecoder()
                .replaceWith("\udfff")
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE))) {
      char[] buffer = new char[1 << 16];
      long line = 1;
      long length = 0;
      char previous = 0;
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        Work.checkInterrupt();
        length += count;
        for (int index = 0; index < count; previous = buffer[index++]) {
          if (buffer[index] == '\udfff' && !Character.isHighSurrogate(previous)) {
            return line;
          } else if (buffer[index] == '\r' || (buffer[index] == '\n' && previous != '\r')) {
            line++;
            length = (long) count - index;
          }
        }
        if (length > DelimitedText.LONGEST_ROW) {
          throw InputFiles.error(
              file, line, "the line is too long: it has more than four million characters.");
        }
      }
      return 0;
    }
  }

  /** No file says which code page it is in, so the guess is shown with a word that it gave. */
  private static Charset codePage(Path file, long line, Function<byte[], List<Charset>> detector)
      throws IOException {
    List<byte[]> words = wordsBeyondAscii(file);
    long valid = words.stream().filter(word -> decodes(word, StandardCharsets.UTF_8)).count();
    if (2 * valid >= words.size()) {
      throw InputFiles.error(
          file,
          line,
          "this line is not UTF-8, though others are. Retype its special characters, and save the file as UTF-8.");
    }
    String sample =
        words.stream()
            .map(word -> new String(word, StandardCharsets.ISO_8859_1))
            .collect(Collectors.joining(" "));
    boolean latin =
        2
                * sample
                    .replaceAll("[\\x80-\\xff]{3,}", "")
                    .chars()
                    .filter(letter -> letter > 127)
                    .count()
            > sample.chars().filter(letter -> letter > 127).count();
    Stream<Charset> guesses =
        latin
            ? Stream.empty()
            : detector.apply(sample.getBytes(StandardCharsets.ISO_8859_1)).stream();
    for (Charset guess :
        Stream.concat(guesses, Stream.of(WESTERN, Charset.forName("windows-1250"))).toList()) {
      if (firstBadLine(file, guess) == 0) {
        Notices.post(
            "%s: line %d is not UTF-8, so the file was read as %s, which gives \"%s\". If that is garbled, %s"
                .formatted(
                    file, line, guess, InputFiles.brief(new String(words.get(0), guess)), CURE));
        return guess;
      }
    }
    throw InputFiles.error(file, line, "this is not UTF-8, so " + CURE);
  }

  private static List<byte[]> wordsBeyondAscii(Path file) throws IOException {
    List<byte[]> words = new ArrayList<>();
    try (Reader reader =
        new BufferedReader(
            new InputStreamReader(InputFiles.open(file), StandardCharsets.ISO_8859_1))) {
      StringBuilder word = new StringBuilder();
      boolean beyond = false;
      for (int next = 0, total = 0; next >= 0 && total < SAMPLE; ) {
        next = reader.read();
        if (next >= '@' && word.length() < SAMPLE) {
          word.append((char) next);
          beyond |= next > 127;
          continue;
        } else if (beyond) {
          words.add(word.toString().getBytes(StandardCharsets.ISO_8859_1));
          total += word.length();
        }
        Work.checkInterrupt();
        word.setLength(0);
        beyond = false;
      }
    }
    return words;
  }

  private static boolean decodes(byte[] bytes, Charset encoding) {
    try {
      encoding.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException exception) {
      return false;
    }
  }
}
