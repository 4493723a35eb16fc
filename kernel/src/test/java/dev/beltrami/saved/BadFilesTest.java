package dev.beltrami.saved;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class BadFilesTest {
  private static final String JSON = "model.json";
  private final byte[] sound = SavedFiles.toBytes(SampleModels.get("exact"));

  /** Each entry's bytes, as the characters of a string. */
  static Map<String, String> unzip(byte[] bytes) {
    Map<String, String> entries = new LinkedHashMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), new String(zip.readAllBytes(), ISO_8859_1));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return entries;
  }

  /** Compressed, and with sound checksums. */
  private static byte[] zip(Map<String, String> entries) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().getBytes(ISO_8859_1));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }

  private byte[] edited(String entry, UnaryOperator<String> change) {
    Map<String, String> entries = unzip(sound);
    entries.compute(entry, (name, content) -> change.apply(content));
    return zip(entries);
  }

  private byte[] replaced(String pattern, String replacement) {
    return edited(JSON, json -> json.replaceFirst(pattern, replacement));
  }

  private static Posterior load(byte[] bytes) {
    return SavedFiles.fromBytes(bytes, Posterior.class);
  }

  private static void assertRefused(byte[] bytes, String... words) {
    assertThatThrownBy(() -> load(bytes))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aFileThatWasCompressedInAnotherOrderLoads() {
    Map<String, String> entries = new TreeMap<>(unzip(sound));
    entries.put("arrays/", "");
    entries.put("README.txt", "Rain in June");
    assertThat(load(zip(entries))).hasToString(load(sound).toString());
  }

  @Test
  void cutShort() {
    IntStream.concat(
            IntStream.iterate(0, size -> size < sound.length, size -> size + 1 + size / 8),
            IntStream.of(sound.length - 1))
        .forEach(size -> assertRefused(Arrays.copyOf(sound, size), "is cut short"));
  }

  @Test
  void somethingElse() {
    assertRefused("lat,lon\n1,2\n".getBytes(ISO_8859_1), "is not a saved Beltrami model");
    assertRefused(zip(Map.of("a.txt", "a")), "is not a saved Beltrami model", JSON);
    assertRefused(zip(Map.of(JSON, "{}")), "is not a saved Beltrami model");
    assertRefused(SavedFiles.toBytes(RoundTripTest.prior()), "holds a Gp, and not a Posterior");
    assertThatThrownBy(() -> Posterior.load(Path.of("absent.beltrami")))
        .hasMessageContaining("There is no file");
  }

  @Test
  void newer() {
    Map<String, String> entries = unzip(replaced("\"version\": 1", "\"version\": 2"));
    entries.put("arrays/0.npy", "another layout");
    assertRefused(zip(entries), "newer release", "version 2", "Update Beltrami");
    assertRefused(
        replaced("\"matern\",\\s*\"fields", "\"wendland\", \"fields"),
        "newer release",
        "wendland",
        "the plugin \"matern\"");
    assertRefused(replaced("\"nu\":", "\"taper\": 3, \"nu\":"), "newer release", "taper");
    assertRefused(replaced("\"jitter\":", "\"ridge\": 3, \"jitter\":"), "newer release", "ridge");
  }

  @Test
  void anAbsentPluginIsNamedAndNoClassIsLoaded() {
    assertRefused(
        replaced(
            "\"manifolds\",\\s*\"type\": \"euclidean\"",
            "\"knots\", \"type\": \"java.lang.Thread\""),
        "needs the plugin \"knots\"",
        "not installed");
  }

  @Test
  void damaged() {
    assertRefused(edited(JSON, json -> json.substring(0, 500)), "is damaged", "not valid JSON");
    assertRefused(edited(JSON, json -> json + "{}"), "is damaged", "not valid JSON");
    assertRefused(edited("arrays/1.npy", npy -> npy + "more"), "is damaged", "arrays/1.npy");
    assertRefused(edited("arrays/1.npy", npy -> npy.replace("<f8", "|O8")), "is damaged");
    assertRefused(replaced("arrays/1", "arrays/99"), "is damaged", "is missing");
    assertRefused(replaced("\"part\": 0", "\"part\": 1"), "is damaged", "does not come before");
    assertRefused(replaced("\"nu\": 0.5", "\"nu\": -1"), "\"matern\"", "nu must be positive");
  }

  private static String sums(int depth, int copies) {
    String labels = copies == 1 ? "\"a\"" : "\"a\", \"b\"";
    return IntStream.rangeClosed(1, depth)
        .mapToObj(
            below ->
                ",{\"plugin\": \"core\", \"type\": \"sum\", \"fields\": {\"labels\": [%s], \"terms\": [%s]}}"
                    .formatted(
                        labels,
                        String.join(",", Collections.nCopies(copies, "{\"part\": " + below + "}"))))
        .collect(Collectors.joining());
  }

  @Test
  void oversized() {
    for (String shape :
        List.of("(99999999999, 99999999999), }", "(2000000000,), }", "(0, 99999999999), }")) {
      assertRefused(
          edited(
              "arrays/1.npy", npy -> npy.replaceFirst("\\(.{" + (shape.length() - 1) + "}", shape)),
          "is oversized");
    }
    assertRefused(edited(JSON, json -> " ".repeat(17_000_000) + json), "is oversized", "100 times");
    assertRefused(edited(JSON, json -> "[".repeat(100_000)), "is oversized", "nested");
    Map<String, String> kernel = unzip(SavedFiles.toBytes((Savable) load(sound).kernel()));
    for (String more : List.of(sums(60, 2), sums(5000, 1))) {
      Map<String, String> entries = new HashMap<>(kernel);
      entries.compute(JSON, (name, json) -> json.replaceFirst("]\\s*}$", more + "]}"));
      assertRefused(zip(entries), "is oversized", "too deeply, or repeated too often");
    }
  }

  @Test
  void aChangedByteIsNoticedOrHarmless() {
    Points z = SampleModels.points(SampleModels.PLANE, 3, 9);
    double[] expected = load(sound).mean(z);
    RandomGenerator random = Seeds.generator(1);
    int refused = 0;
    for (int trial = 0; trial < 1000; trial++) {
      byte[] bytes = sound.clone();
      bytes[random.nextInt(bytes.length)] ^= (byte) random.nextInt(1, 256);
      try {
        assertThat(load(bytes).mean(z)).isEqualTo(expected);
      } catch (BeltramiException refusal) {
        assertThat(refusal)
            .hasMessageMatching("The content is (damaged|cut short|oversized|not a saved).*");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(800);
  }

  /** The checksums are sound here, so the readers of the parts meet the nonsense. */
  @Test
  void nonsenseInAnyFieldGivesAModelOrAnErrorOfOurs() {
    Pattern value = Pattern.compile("(?<=: )(\"[^\"]*\"|[-\\w.]+)");
    List<String> nonsense =
        List.of(
            "-1",
            "0",
            "1",
            "3",
            "0.5",
            "1e999",
            "\"NaN\"",
            "null",
            "true",
            "[]",
            "\"\"",
            "\"arrays/0.npy\"",
            "\"arrays/2.npy\"",
            "99999999999");
    RandomGenerator random = Seeds.generator(2);
    int refused = 0;
    for (String name : SampleModels.names()) {
      Map<String, String> entries = unzip(SavedFiles.toBytes(SampleModels.get(name)));
      String json = entries.getOrDefault(JSON, "");
      List<MatchResult> values = value.matcher(json).results().toList();
      for (int trial = 0; trial < 20; trial++) {
        MatchResult chosen = values.get(random.nextInt(values.size()));
        entries.put(
            JSON,
            json.substring(0, chosen.start())
                + nonsense.get(random.nextInt(nonsense.size()))
                + json.substring(chosen.end()));
        try {
          load(zip(entries));
        } catch (BeltramiException refusal) {
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(10 * SampleModels.names().size());
  }
}
