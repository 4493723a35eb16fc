package dev.beltrami.data.internal.csv;

import com.ibm.icu.text.CharsetDetector;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses the code page of words in a script other than Latin. */
final class CodePages {

  private CodePages() {}

  /** The likeliest first. */
  static List<Charset> of(byte[] words) {
    return Arrays.stream(new CharsetDetector().setText(words).detectAll())
        .flatMap(match -> Stream.ofNullable(windowsName(match.getName())))
        .filter(Charset::isSupported)
        .map(Charset::forName)
        .toList();
  }

  /** Java's name for the Windows code page of a script that ICU has found, or null for Latin. */
  private static @Nullable String windowsName(String detected) {
    return switch (detected) {
      case "windows-1251", "windows-1253", "windows-1255", "windows-1256", "GB18030" -> detected;
      case "ISO-8859-7" -> "windows-1253";
      case "ISO-8859-8-I" -> "windows-1255";
      case "Shift_JIS" -> "windows-31j";
      case "EUC-KR" -> "x-windows-949";
      case "Big5" -> "x-windows-950";
      default -> null;
    };
  }
}
