package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;

/** Builds a third party's code. */
public final class Libraries {
  private Libraries() {}

  public static void compile(Path source, Path target) {
    run("javac", "-proc:none", "-d", target.toString(), source.toString());
  }

  /** Writes {@code Extra.java} and {@code extra.jar}, in which {@code lib.Extra.five} is 5. */
  public static void extra(Path folder) throws IOException {
    compile(
        Files.writeString(
            folder.resolve("Extra.java"),
            "package lib; public class Extra { public static int five = 5; }"),
        folder);
    run("jar", "cf", folder.resolve("extra.jar").toString(), "-C", folder.toString(), "lib");
  }

  public static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
