package dev.beltrami.data.internal.csv;

import com.ibm.icu.text.CharsetDetector;
import dev.beltrami.InputFiles;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Signatures;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Texts;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file. */
final class Encodings {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int SAMPLE = 1 << 14;

  /** ICU's names for the Windows code pages of scripts other than Latin, and Java's. */
  private static final Map<String, String> OTHER_SCRIPTS =
      Map.of(
          "windows-1251",
          "windows-1251",
          "ISO-8859-7",
          "windows-1253",
          "windows-1253",
          "windows-1253",
          "ISO-8859-8-I",
          "windows-1255",
          "windows-1255",
          "windows-1255",
          "windows-1256",
          "windows-1256",
          "Shift_JIS",
          "windows-31j",
          "GB18030",
          "GB18030",
          "EUC-KR",
          "x-windows-949",
          "Big5",
          "x-windows-950");

  private Encodings() {}

  /** Fails on bytes that the encoding does not allow. */
  static Reader open(Source source, Charset encoding) throws IOException {
    return new InputStreamReader(InputFiles.open(source.path), encoding.newDecoder());
  }

  static Charset of(Source source, @Nullable Charset given) throws IOException {
    byte[] beginning;
    try (InputStream input = InputFiles.open(source.path)) {
      beginning = input.readNBytes(4096);
    }
    Charset wide = InputFiles.wideEncoding(beginning).orElse(null);
    if (wide == null) {
      String text = new String(beginning, StandardCharsets.ISO_8859_1);
      Optional<String> other = Signatures.explain(text);
      if (other.isPresent()
          || text.chars().filter(letter -> letter > 0 && letter < '\t').count()
              > text.length() / 100) {
        throw source.error(other.orElse("this is not a text file."));
      }
    }
    Charset declared = given != null ? given : wide;
    Charset encoding = declared != null ? declared : StandardCharsets.UTF_8;
    long line = firstBadLine(source, encoding);
    if (line == 0) {
      return encoding;
    } else if (declared != null) {
      throw source.error(line, "this is not valid " + encoding + ".");
    }
    return codePage(source, line);
  }

  /** 0 if there is none. */
  private static long firstBadLine(Source source, Charset encoding) throws IOException {
    // A lone surrogate is what no decoder gives for valid bytes, unlike the usual U+FFFD.
    try (Reader reader =
        new InputStreamReader(
            InputFiles.open(source.path),
            encoding
                .newDecoder()
                .replaceWith("\udfff")
                .onMalformedInput(java.nio.charset.CodingErrorAction.REPLACE)
                .onUnmappableCharacter(java.nio.charset.CodingErrorAction.REPLACE))) {
      char[] buffer = new char[1 << 16];
      long line = 1;
      char previous = 0;
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        Work.checkInterrupt();
        for (int index = 0; index < count; previous = buffer[index++]) {
          if (buffer[index] == '\udfff' && !Character.isHighSurrogate(previous)) {
            return line;
          } else if (buffer[index] == '\r' || (buffer[index] == '\n' && previous != '\r')) {
            line++;
          }
        }
      }
      return 0;
    }
  }

  /** No file says which code page it is in, so the guess is shown with a word that it gave. */
  private static Charset codePage(Source source, long line) throws IOException {
    List<byte[]> words = wordsBeyondAscii(source);
    long valid = words.stream().filter(word -> decodes(word, StandardCharsets.UTF_8)).count();
    if (2 * valid >= words.size()) {
      throw source.error(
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
            : Arrays.stream(
                    new CharsetDetector()
                        .setText(sample.getBytes(StandardCharsets.ISO_8859_1))
                        .detectAll())
                .flatMap(match -> Stream.ofNullable(OTHER_SCRIPTS.get(match.getName())))
                .filter(Charset::isSupported)
                .map(Charset::forName);
    for (Charset guess :
        Stream.concat(guesses, Stream.of(WESTERN, Charset.forName("windows-1250"))).toList()) {
      if (firstBadLine(source, guess) == 0) {
        source.notice(
            "line %d is not UTF-8, so the file was read as %s, which gives \"%s\". If that is garbled, name its code page, as in TableFormat.detected().encoding(\"windows-1251\")."
                .formatted(line, guess, Texts.brief(new String(words.get(0), guess))));
        return guess;
      }
    }
    throw source.error(
        line,
        "this is not UTF-8. Name the file's code page, as in TableFormat.detected().encoding(\"windows-1251\").");
  }

  private static List<byte[]> wordsBeyondAscii(Source source) throws IOException {
    List<byte[]> words = new ArrayList<>();
    try (Reader reader = new BufferedReader(open(source, StandardCharsets.ISO_8859_1))) {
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
