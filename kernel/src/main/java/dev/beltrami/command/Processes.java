package dev.beltrami.command;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** Starts other processes, above all further copies of this program. */
final class Processes {
  private Processes() {}

  static List<Path> classPath() {
    return paths(System.getProperty("java.class.path", ""));
  }

  private static List<Path> paths(String list) {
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
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-Dbeltrami."))
        .forEach(command::add);
    command.addAll(List.of(moreOptions));
    command.addAll(List.of("-cp", join(classPath), Main.class.getName()));
    return command;
  }

  /**
   * Runs a command in a folder, on this terminal, and returns its exit status. It ends when we do.
   */
  static int run(List<String> command, Path folder) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile()).inheritIO();
    for (String variable : List.of("BELTRAMI_PLUGINS", "BELTRAMI_CACHE")) {
      builder.environment().computeIfPresent(variable, (unused, list) -> join(paths(list)));
    }
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    return process.waitFor();
  }

  /** Ends this process when its parent is gone, as after a kill that left it no time to say so. */
  static void exitWithParent() {
    ProcessHandle.current()
        .parent()
        .ifPresent(
            parent -> {
              Thread watcher =
                  new Thread(
                      () -> {
                        while (parent.isAlive()) {
                          LockSupport.parkNanos(1_000_000_000);
                        }
                        Runtime.getRuntime().halt(1);
                      },
                      "beltrami-parent");
              watcher.setDaemon(true);
              watcher.start();
            });
  }
}
