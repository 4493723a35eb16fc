package dev.beltrami.data.internal.csv;

import com.ibm.icu.text.CharsetDetector;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Guesses the code page of words in a script other than Latin. */
final class CodePages {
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

  private CodePages() {}

  /** The likeliest first. */
  static List<Charset> of(byte[] words) {
    return Arrays.stream(new CharsetDetector().setText(words).detectAll())
        .flatMap(match -> Stream.ofNullable(OTHER_SCRIPTS.get(match.getName())))
        .filter(Charset::isSupported)
        .map(Charset::forName)
        .toList();
  }
}
