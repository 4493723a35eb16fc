package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "new-plugin",
    description =
        "Starts a plugin of your own: writes a Maven project with working examples and tests.")
final class NewPluginCommand implements Callable<Integer> {
  private static final String EXAMPLE = "dev.beltrami.example";

  /** How the project's pom.xml names each jar that it needs. */
  private static final Pattern JAR = Pattern.compile("\\$\\{beltrami.lib}/(beltrami-[a-z-]+)-");

  @Parameters(
      paramLabel = "DIR",
      description = "A new or empty folder, after which the plugin is named.")
  Path folder = Path.of("");

  @Option(
      names = "--package",
      paramLabel = "NAME",
      description =
          "The Java package and Maven group (default: org.example and the plugin's name).")
  @Nullable String chosenPackage;

  @Override
  public Integer call() throws IOException {
    Path project = folder.toAbsolutePath().normalize();
    if (Files.exists(project) && !(Files.isDirectory(project) && isEmpty(project))) {
      throw new BeltramiException(project + " exists, and is not an empty folder. Name a new one.");
    }
    String name = name(String.valueOf(project.getFileName()));
    String word = name.replace("-", "");
    String javaPackage =
        Objects.requireNonNullElse(
            chosenPackage, "org.example." + (SourceVersion.isName(word) ? word : "_" + word));
    if (!SourceVersion.isName(javaPackage) || !javaPackage.matches("(?!java\\b)[\\w.]+")) {
      throw new BeltramiException(
          "\"" + javaPackage + "\" cannot be the package. Choose one such as org.example.shapes.");
    }
    // Everything is read before anything is written, so that a failure leaves no half of a project.
    Map<String, String> texts = texts(name, javaPackage);
    List<Path> jars =
        JAR.matcher(Objects.requireNonNull(texts.get("pom.xml")))
            .results()
            .map(found -> jar(found.group(1)))
            .toList();
    for (Map.Entry<String, String> text : texts.entrySet()) {
      Path file = project.resolve(text.getKey());
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      Files.writeString(file, text.getValue());
    }
    Path library = Files.createDirectory(project.resolve("lib"));
    for (Path jar : jars) {
      Files.copy(jar, library.resolve(jar.getFileName()));
    }
    System.out.printf(
        "Wrote the plugin %s in %s%nRun \"mvn verify\" there. Its README.md says how to load it.%n",
        name, project);
    return 0;
  }

  private static boolean isEmpty(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.findAny().isEmpty();
    }
  }

  /** A name that Maven takes, and that no installed plugin has. */
  private static String name(String folderName) {
    String name =
        Pattern.compile("[a-z0-9]+")
            .matcher(
                Normalizer.normalize(folderName, Normalizer.Form.NFD)
                    .replaceAll("\\p{M}", "")
                    .toLowerCase(Locale.ROOT))
            .results()
            .map(word -> word.group())
            .collect(Collectors.joining("-"));
    boolean taken =
        Plugins.installed().entries().stream()
            .anyMatch(entry -> entry.plugin().name().equals(name));
    return name.isEmpty() ? "plugin" : taken ? "my-" + name : name;
  }

  /** The project's files by their paths. */
  private static Map<String, String> texts(String name, String javaPackage) throws IOException {
    Path example = Main.bundled("plugins/example");
    Map<String, String> texts = new TreeMap<>(Map.of(".gitignore", "target/\n"));
    for (String file : List.of("pom.xml", "README.md")) {
      texts.put(
          file,
          Files.readString(example.resolve("standalone").resolve(file))
              .replace("@name@", name)
              .replace("@package@", javaPackage)
              .replace("@version@", version())
              .replace("@spi@", String.valueOf(Plugin.SPI_VERSION)));
    }
    try (Stream<Path> files = Files.walk(example.resolve("src"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String path = example.relativize(file).toString().replace('\\', '/');
        if (path.matches(".*\\.(java|Plugin)") && !path.endsWith("/DragonTest.java")) {
          texts.put(
              path.replace(EXAMPLE.replace('.', '/'), javaPackage.replace('.', '/')),
              Files.readString(file)
                  .replace("\"example\"", '"' + name + '"')
                  .replace(EXAMPLE, javaPackage));
        }
      }
    }
    return texts;
  }

  /** That of the jars which the project is built against. */
  private static String version() {
    return Objects.requireNonNullElse(
        Plugin.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  private static Path jar(String artifact) {
    String name = artifact + "-" + version() + ".jar";
    return Processes.classPath().stream()
        .filter(entry -> entry.endsWith(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    name
                        + " is not on the class path. Start this command through the beltrami launcher."));
  }
}
