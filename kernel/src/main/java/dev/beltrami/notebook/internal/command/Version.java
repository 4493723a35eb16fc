package dev.beltrami.notebook.internal.command;

import java.util.Objects;
import picocli.CommandLine;

/** The version of Beltrami. */
final class Version implements CommandLine.IVersionProvider {
  static String current() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  @Override
  public String[] getVersion() {
    return new String[] {"beltrami " + current()};
  }
}
