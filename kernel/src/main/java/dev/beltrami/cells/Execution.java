package dev.beltrami.cells;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import jdk.jshell.execution.LoaderDelegate;
import jdk.jshell.execution.LocalExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.jspecify.annotations.Nullable;

/**
 * Runs JShell's snippets in this process, where they see the plugins' own classes, and keeps each
 * result as an object. JShell itself would keep only its text.
 */
public final class Execution extends LocalExecutionControl implements ExecutionControlProvider {
  /** JShell can only call a static method, so that is how it reaches the snippet in hand. */
  private static volatile @Nullable Execution current;

  private final ClassLoader loader;
  private volatile @Nullable Method snippet;
  private volatile @Nullable Object result;
  private volatile @Nullable Thread thread;

  Execution(ClassLoader plugins) {
    this(new SnippetLoader(plugins));
  }

  private Execution(SnippetLoader loader) {
    super(loader);
    this.loader = loader;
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
  protected String invoke(Method method) throws Exception {
    current = this;
    snippet = method;
    return super.invoke(Execution.class.getMethod("runSnippet"));
  }

  /** Called by JShell, on a thread that it can stop. Public for that reason alone. */
  public static void runSnippet() throws Throwable {
    Execution execution = Objects.requireNonNull(current);
    Thread.currentThread().setContextClassLoader(execution.loader);
    execution.thread = Thread.currentThread();
    try {
      execution.result = Objects.requireNonNull(execution.snippet).invoke(null);
    } catch (InvocationTargetException wrapper) {
      throw Objects.requireNonNullElse(wrapper.getCause(), wrapper);
    } finally {
      execution.thread = null;
    }
  }

  /** The value of the last snippet, which is then forgotten here. */
  @Nullable Object takeResult() {
    Object taken = result;
    result = null;
    return taken;
  }

  /** The thread of the snippet that is running. */
  Optional<Thread> runningThread() {
    return Optional.ofNullable(thread);
  }

  private static final class SnippetLoader extends ClassLoader implements LoaderDelegate {
    private final Map<String, byte[]> compiled = new ConcurrentHashMap<>();

    SnippetLoader(ClassLoader parent) {
      super(parent);
    }

    @Override
    public void load(ClassBytecodes[] classes) {
      Arrays.stream(classes).forEach(type -> compiled.put(type.name(), type.bytecodes()));
    }

    @Override
    public void classesRedefined(ClassBytecodes[] classes) {
      load(classes);
    }

    /** Only the compiler needs telling: the parent has the plugins' jars already. */
    @Override
    public void addToClasspath(String path) {}

    @Override
    public Class<?> findClass(String name) throws ClassNotFoundException {
      synchronized (getClassLoadingLock(name)) {
        Class<?> loaded = findLoadedClass(name);
        byte[] bytes = compiled.get(name);
        if (loaded == null && bytes == null) {
          throw new ClassNotFoundException(name);
        }
        return loaded != null
            ? loaded
            : defineClass(name, bytes, 0, Objects.requireNonNull(bytes).length);
      }
    }
  }
}
