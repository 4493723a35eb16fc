package dev.beltrami.notebook.internal.command;

import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.jupyter.Rehearsal;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * The folder from which Jupyter starts Beltrami: {@code kernel.json}, and the jars in {@code lib}.
 */
final class Kernelspec {

  final Path folder;
  private final Path specification;
  private final Path library;

  /** The classes that a start needs, as the JVM can map them into memory. */
  private final Path archive;

  /** Under a prefix, or else for this user. */
  Kernelspec(@Nullable Path prefix) {
    folder =
        (prefix == null ? userData() : prefix.resolve("share/jupyter"))
            .resolve("kernels/beltrami")
            .toAbsolutePath()
            .normalize();
    specification = folder.resolve("kernel.json");
    library = folder.resolve("lib");
    archive = library.resolve("classes.jsa");
  }

  static Path userData() {
    return userData(
        System.getenv(),
        System.getProperty("os.name", ""),
        Path.of(System.getProperty("user.home")));
  }

  /** Where Jupyter keeps one user's data. */
  static Path userData(Map<String, String> environment, String system, Path account) {
    Function<String, Optional<Path>> variable =
        name ->
            Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isBlank())
                .map(Path::of);
    boolean windows = system.startsWith("Windows");
    boolean platformFolders =
        !environment
            .getOrDefault("JUPYTER_PLATFORM_DIRS", "no")
            .matches("(?i)no?|false|off|0(\\.0)?");
    Path home = variable.apply(windows ? "USERPROFILE" : "HOME").orElse(account);
    Path usual;
    if (system.startsWith("Mac")) {
      usual =
          home.resolve(platformFolders ? "Library/Application Support/jupyter" : "Library/Jupyter");
    } else if (windows) {
      usual =
          variable
              .apply(platformFolders ? "LOCALAPPDATA" : "APPDATA")
              .map(data -> data.resolve("jupyter"))
              .orElse(
                  variable
                      .apply("JUPYTER_CONFIG_DIR")
                      .orElse(home.resolve(".jupyter"))
                      .resolve("data"));
    } else {
      usual =
          variable.apply("XDG_DATA_HOME").orElse(home.resolve(".local/share")).resolve("jupyter");
    }
    return variable.apply("JUPYTER_DATA_DIR").orElse(usual);
  }

  /**
   * Each file is replaced atomically and the kernelspec last, so a running kernel keeps its jars.
   */
  void install() throws IOException, InterruptedException {
    if (ToolProvider.getSystemJavaCompiler() == null
        || ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new BeltramiException(
          System.getProperty("java.home")
              + " has no compiler or no JShell, which cells need. Set JAVA_HOME to a whole JDK, from 17 to 25.");
    }
    requireOurs();
    List<Path> jars = new ArrayList<>();
    boolean changed = false;
    for (Path entry : Processes.classPath().stream().filter(Files::exists).toList()) {
      // Classes are archived only from jars.
      Path jar =
          library.resolve(
              Files.isDirectory(entry)
                  ? "classes-" + jars.size() + ".jar"
                  : String.valueOf(entry.getFileName()));
      changed |= update(jar, Files.isDirectory(entry) ? zip(entry) : Files.readAllBytes(entry));
      jars.add(jar);
    }
    byte[] text = specification(jars);
    if (changed || !holds(specification, text) || !Files.exists(archive)) {
      rehearse(jars);
    }
    update(specification, text);
    try (Stream<Path> files = Files.list(library)) {
      for (Path stale :
          files.filter(file -> file.toString().endsWith(".jar") && !jars.contains(file)).toList()) {
        Files.delete(stale);
      }
    }
  }

  private byte[] specification(List<Path> jars) {
    // A JVM that cannot use the archive starts without it, and need not say so.
    List<String> command =
        Processes.java(
            jars, KernelMain.class, "-XX:SharedArchiveFile=" + archive, "-Xlog:cds*=off");
    command.addAll(1, Processes.PATIENT_COMPILER);
    command.add("{connection_file}");
    Map<String, Object> fields =
        Map.of(
            "argv",
            command,
            // Jupyter starts the kernel without environment.sh, which gives the reason.
            "env",
            Map.of(
                "OPENBLAS_THREAD_TIMEOUT",
                System.getenv().getOrDefault("OPENBLAS_THREAD_TIMEOUT", "18")),
            "display_name",
            "Beltrami",
            "language",
            "java",
            "interrupt_mode",
            "message",
            "metadata",
            Map.of(
                "beltrami",
                new TreeMap<>(
                    Map.of("version", Version.current(), "java", Runtime.version().toString()))));
    return (NotebookFile.JSON.toJson(new TreeMap<>(fields)) + "\n")
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Runs cells on the copy with this JDK, and archives the classes that they load. */
  private void rehearse(List<Path> jars) throws IOException, InterruptedException {
    System.err.println("Checking the kernel on Java " + Runtime.version() + ".");
    Files.deleteIfExists(archive);
    Path names = library.resolve("names-" + ProcessHandle.current().pid() + ".tmp");
    Path fresh = library.resolve("classes-" + ProcessHandle.current().pid() + ".tmp");
    try {
      if (Processes.run(
              Processes.java(jars, Rehearsal.class, "-XX:DumpLoadedClassList=" + names), folder)
          != 0) {
        throw new BeltramiException(
            "The kernel cannot run a cell on "
                + System.getProperty("java.home")
                + ". Set JAVA_HOME to a JDK from 17 to 25.");
      }
      if (Processes.succeeds(
              Processes.java(
                  jars,
                  Rehearsal.class,
                  "-Xshare:dump",
                  "-XX:SharedClassListFile=" + names,
                  "-XX:SharedArchiveFile=" + fresh))
          && fresh.toFile().setWritable(true)) {
        Files.move(fresh, archive, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Notices.post(
            "This JVM could not cache the kernel's classes. The kernel works, but will start more slowly.");
      }
    } finally {
      Files.deleteIfExists(names);
      Files.deleteIfExists(fresh);
    }
  }

  private static boolean holds(Path file, byte[] content) throws IOException {
    return Files.isRegularFile(file) && Arrays.equals(Files.readAllBytes(file), content);
  }

  /** Returns whether the file had to be written. A jar with a new date would void the archive. */
  private static boolean update(Path file, byte[] content) throws IOException {
    if (holds(file, content)) {
      return false;
    }
    AtomicFiles.write(file, out -> out.write(content));
    return true;
  }

  private static byte[] zip(Path classes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes);
        Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        ZipEntry entry =
            new ZipEntry(classes.relativize(file).toString().replace(File.separatorChar, '/'));
        entry.setTime(0);
        zip.putNextEntry(entry);
        Files.copy(file, zip);
      }
    }
    return bytes.toByteArray();
  }

  private void requireOurs() throws IOException {
    if (Files.exists(specification)
        && !Files.readString(specification).matches("(?s)\\s*|.*dev\\.beltrami\\..*")) {
      throw new BeltramiException(
          specification
              + " starts another kernel, not Beltrami, so it was not touched. Remove it yourself if you no longer need it.");
    }
  }

  /** Removes what {@link #install} wrote, and nothing else. Returns whether there was any. */
  boolean uninstall() throws IOException {
    requireOurs();
    boolean present = Files.deleteIfExists(specification);
    if (Files.isDirectory(library)) {
      try (Stream<Path> files = Files.list(library)) {
        for (Path file :
            files.filter(file -> file.toString().matches(".*\\.(jar|jsa|tmp)")).toList()) {
          present |= Files.deleteIfExists(file);
        }
      }
    }
    // These fail, as they should, if the user has put something there.
    Stream.of(library, folder).forEach(empty -> empty.toFile().delete());
    return present;
  }
}
