package dev.beltrami.notebook.internal.command;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Starts other processes, above all further copies of this program. */
final class Processes {
  /**
   * Options for a process that runs cells, which go first so that the user's own win. The
   * optimising compiler waits ten to twenty times as long as usual. Numerical loops get there in
   * milliseconds all the same, and it does not spend a third of a notebook's time on code that is
   * seldom run.
   */
  static final List<String> PATIENT_COMPILER =
      List.of(
          "-XX:Tier4InvocationThreshold=100000",
          "-XX:Tier4MinInvocationThreshold=12000",
          "-XX:Tier4CompileThreshold=300000",
          "-XX:Tier4BackEdgeThreshold=400000");

  private Processes() {}

  static List<Path> classPath() {
    return paths(System.getProperty("java.class.path", ""));
  }

  static List<Path> paths(String list) {
    return Arrays.stream(list.split(File.pathSeparator, -1))
        .filter(entry -> !entry.isBlank())
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }

  private static String join(List<Path> paths) {
    return paths.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }

  /** This JDK with this process's options, on a class path, up to the subcommand. */
  static List<String> beltrami(List<Path> classPath, String... moreOptions) {
    return java(classPath, Main.class, moreOptions);
  }

  static List<String> java(List<Path> classPath, Class<?> main, String... moreOptions) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-Dbeltrami."))
        // Java 22 is the first to ask for this, and before that it only slows the start.
        .filter(
            option ->
                Runtime.version().feature() >= 22
                    || !option.equals("--enable-native-access=ALL-UNNAMED"))
        .forEach(command::add);
    command.addAll(List.of(moreOptions));
    command.addAll(List.of("-cp", join(classPath), main.getName()));
    return command;
  }

  /**
   * Runs a command in a folder, on this terminal, and returns its exit status. It ends when we do.
   */
  static int run(List<String> command, Path folder) throws IOException, InterruptedException {
    return run(onThisTerminal(command, folder));
  }

  /** Runs a process, and returns its exit status. It ends when we do. */
  static int run(ProcessBuilder builder) throws IOException, InterruptedException {
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    return process.waitFor();
  }

  /** Our variables' relative paths keep their meaning in the other folder. */
  static ProcessBuilder onThisTerminal(List<String> command, Path folder) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile()).inheritIO();
    for (String variable : List.of("BELTRAMI_PLUGINS", "BELTRAMI_CACHE")) {
      builder.environment().computeIfPresent(variable, (unused, list) -> join(paths(list)));
    }
    return builder;
  }

  /** Runs a command unseen, and returns whether it succeeded. */
  static boolean succeeds(List<String> command) throws IOException, InterruptedException {
    return unseen(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() == 0;
  }

  /** What a command prints on standard output. */
  static String output(List<String> command) throws IOException {
    Process process = unseen(command).start();
    process.getOutputStream().close();
    try (InputStream out = process.getInputStream()) {
      return new String(out.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static ProcessBuilder unseen(List<String> command) {
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
  }
}
