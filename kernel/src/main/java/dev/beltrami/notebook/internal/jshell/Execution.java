package dev.beltrami.notebook.internal.jshell;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.jspecify.annotations.Nullable;

/**
 * Runs JShell's snippets in this process, where they see the plugins' own classes, and keeps each
 * result as an object. JShell itself would keep only its text.
 */
final class Execution extends DirectExecutionControl implements ExecutionControlProvider {
  private final SnippetLoader loader;
  private final Interrupts interrupts;
  private @Nullable Object result;
  private int runs;

  Execution(SnippetLoader loader, Interrupts interrupts) {
    this.loader = loader;
    this.interrupts = interrupts;
  }

  @Override
  public String name() {
    return "beltrami";
  }

  @Override
  public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters) {
    return this;
  }

  @Override
  public void load(ClassBytecodes[] classes) {
    loader.load(bytes(classes));
  }

  @Override
  public void redefine(ClassBytecodes[] classes) throws ClassInstallException {
    if (!loader.redefine(bytes(classes))) {
      throw new ClassInstallException("The classes need new names.", new boolean[classes.length]);
    }
  }

  private static List<byte[]> bytes(ClassBytecodes[] classes) {
    return Arrays.stream(classes).map(ClassBytecodes::bytecodes).toList();
  }

  @Override
  public void addToClasspath(String entry) {
    loader.add(Path.of(entry));
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return loader.loadClass(loader.newest(name));
  }

  @Override
  protected String invoke(Method method) throws InvocationTargetException {
    runs++;
    loader.relink();
    try {
      result = interrupts.call(loader, () -> method.invoke(null));
      return "";
    } catch (ExecutionException failure) {
      Throwable cause =
          failure.getCause() instanceof InvocationTargetException wrapper
              ? wrapper.getCause()
              : failure.getCause();
      result = cause instanceof Hooks.Exit ? cause : null;
      throw new InvocationTargetException(cause);
    }
  }

  /** How many snippets have been started. */
  int runs() {
    return runs;
  }

  /** The value of the last snippet, or its wish to exit. It is then forgotten here. */
  @Nullable Object takeResult() {
    Object taken = result;
    result = null;
    return taken;
  }
}
