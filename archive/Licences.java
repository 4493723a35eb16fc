package archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes a file for each bundled jar, with the licences and notices that the jar carries and those
 * that licences/index.txt adds. It fails if a jar of somebody else's is left without a licence.
 *
 * <p>Its arguments are the folder of the index, the folder to write, and the class path.
 */
final class Licences {
  private static final Pattern LEGAL =
      Pattern.compile("(?i)(.*/)?(licen[cs]e|copying|notice)(?!.*\\.(class|java)$)[^/]*");

  /** Every licence disclaims warranty, which a file that only names a licence does not. */
  private static final Pattern FULL_TEXT = Pattern.compile("(?i)warrant(y|ies)");

  private Licences() {}

  public static void main(String[] arguments) throws IOException {
    Path texts = Path.of(arguments[0]);
    Path out = Files.createDirectories(Path.of(arguments[1]));
    try (Stream<Path> stale = Files.list(out)) {
      for (Path file : stale.toList()) {
        Files.delete(file);
      }
    }
    List<String> bare = new ArrayList<>();
    for (String jar : arguments[2].split(File.pathSeparator, -1)) {
      if (jar.endsWith(".jar")) {
        String name = Path.of(jar).getFileName().toString().replaceFirst("\\.jar$", "");
        String text = added(texts, name) + carried(jar);
        if (!name.startsWith("beltrami-") && !FULL_TEXT.matcher(text).find()) {
          bare.add(name);
        } else if (!text.isEmpty()) {
          Files.writeString(out.resolve(name + ".txt"), name + ".jar\n\n" + text);
        }
      }
    }
    if (!bare.isEmpty()) {
      System.err.println(
          "These jars have no licence text: " + bare + ". Add each to " + texts + "/index.txt.");
      System.exit(1);
    }
  }

  private static String added(Path texts, String jar) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String paragraph : Files.readString(texts.resolve("index.txt")).split("\\R\\R", -1)) {
      List<String> lines = paragraph.lines().toList();
      String[] head = lines.get(0).split(": ", 2);
      String artifacts = head[0].replace(" ", "|").replace("*", ".*");
      if (!paragraph.startsWith("#") && jar.matches("(" + artifacts + ")-\\d.*")) {
        lines.stream().skip(1).forEach(line -> text.append(line).append('\n'));
        for (String name : head[1].split(" ", -1)) {
          text.append(section(name, Files.readString(texts.resolve(name + ".txt"))));
        }
      }
    }
    return text.toString();
  }

  private static String carried(String jar) throws IOException {
    StringBuilder text = new StringBuilder();
    try (ZipFile zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (LEGAL.matcher(entry.getName()).matches()) {
          String content = new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
          text.append(section(entry.getName() + ", from the jar", content));
        }
      }
    }
    return text.toString();
  }

  private static String section(String title, String text) {
    return "\n==== " + title + " ====\n\n" + text;
  }
}
