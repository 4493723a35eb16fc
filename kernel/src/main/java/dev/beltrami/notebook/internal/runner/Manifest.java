package dev.beltrami.notebook.internal.runner;

import dev.beltrami.Notices;
import dev.beltrami.linalg.Dense;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.plugin.Plugins;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The file {@code manifest.json}: what went into a reproduction, and what came out. */
public final class Manifest {
  public static final String FILE = "manifest.json";

  private final Path out;
  private final Map<String, Object> fields = new LinkedHashMap<>();
  private final Map<String, Object> notebooks = new TreeMap<>();

  /** Describes this installation, and takes the checksums of the notebooks' folder as it is now. */
  public Manifest(String version, Path folder, Path out, int threads) throws IOException {
    this.out = out;
    fields.put("version", 1);
    fields.put("beltrami", version);
    fields.put("java", System.getProperty("java.vm.name") + " " + Runtime.version());
    fields.put("system", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    fields.put("threads", threads);
    // Each notebook posts these notices for itself.
    List<String> notices =
        Notices.collect(
            () -> {
              fields.put("backend", Dense.algebra().name());
              fields.put(
                  "plugins",
                  Plugins.installed().entries().stream()
                      .collect(
                          Collectors.toMap(
                              entry -> entry.plugin().name(),
                              entry -> fileName(entry.origin()),
                              (first, second) -> first,
                              TreeMap::new)));
            });
    fields.put("notices", notices);
    fields.put(
        "libraries",
        Arrays.stream(System.getProperty("java.class.path", "").split(File.pathSeparator, -1))
            .filter(entry -> entry.endsWith(".jar"))
            .map(Manifest::fileName)
            .sorted()
            .toList());
    fields.put("inputs", checksums(folder));
    fields.put("notebooks", notebooks);
  }

  private static String fileName(String path) {
    return path.replaceFirst(".*[/\\\\](?=.)", "");
  }

  private Map<String, String> checksums(Path folder) throws IOException {
    Map<String, String> checksums = new TreeMap<>();
    List<Path> outputs =
        Stream.of(out, folder.resolve("out"))
            .map(path -> path.toAbsolutePath().normalize())
            .filter(path -> !folder.startsWith(path))
            .toList();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
        if (!name.matches("(.*/)?\\..*") && outputs.stream().noneMatch(file::startsWith)) {
          checksums.put(name, "sha256:" + checksum(file));
        }
      }
    }
    return checksums;
  }

  private static String checksum(Path file) throws IOException {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException exception) {
      throw new AssertionError("Every Java platform has SHA-256", exception);
    }
  }

  public void add(String name, Summary summary) {
    Map<String, String> seeds = new TreeMap<>(summary.parameters());
    seeds.keySet().removeIf(parameter -> !parameter.matches("seed.*|.*Seed.*"));
    notebooks.put(
        name,
        new TreeMap<>(
            Map.of(
                "status",
                "ok",
                "parameters",
                summary.parameters(),
                "seeds",
                seeds,
                "results",
                summary.results())));
  }

  public void addFailed(String name) {
    notebooks.put(name, Map.of("status", "failed"));
  }

  public void write() throws IOException {
    NotebookFile.writeJson(out.resolve(FILE), fields);
  }
}
