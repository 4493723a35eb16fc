package dev.beltrami.notebook.internal.jshell;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * The values of the cells' variables. JShell would keep each in the class of its declaration, and
 * lose it whenever that is compiled again. Here a name and type have one field, in a class of its
 * own.
 */
public final class Variables {
  private final ClassLoader loader;
  private final BiConsumer<String, byte[]> definer;
  private final Map<String, String> holders = new HashMap<>();
  private final Map<String, String> descriptors = new HashMap<>();
  private final Set<String> lost = new TreeSet<>();

  Variables(ClassLoader loader, BiConsumer<String, byte[]> definer) {
    this.loader = loader;
    this.definer = definer;
  }

  /** The internal name of the class that holds a variable. */
  String holder(String name, String descriptor) {
    String fresh = "REPL/$JShell$variable" + holders.size();
    return holders.computeIfAbsent(
        name + " " + descriptor,
        unused -> {
          ClassWriter writer = new ClassWriter(0);
          writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, fresh, null, "java/lang/Object", null);
          writer.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, name, descriptor, null, null);
          definer.accept(fresh, writer.toByteArray());
          return fresh;
        });
  }

  /**
   * Notes a variable's type. If that is new, the value moves over if it fits, and is lost if not.
   */
  void declare(String name, String descriptor) {
    String before = descriptors.get(name);
    if (before == null || before.equals(descriptor)) {
      descriptors.put(name, descriptor);
      return;
    }
    Object value = get(name);
    clear(name);
    descriptors.put(name, descriptor);
    if (field(name).getType().isInstance(value)) {
      set(name, value);
      lost.remove(name);
    }
  }

  /** Lets go of the object that a variable holds. */
  void clear(String name) {
    if (get(name) != null && !field(name).getType().isPrimitive()) {
      set(name, null);
      lost.add(name);
    }
  }

  /**
   * Runs a bare declaration of a variable, which would reset it, and keeps the value if it fits.
   */
  void keeping(String name, Runnable declaration) {
    Object value = get(name);
    String descriptor = descriptors.get(name);
    declaration.run();
    if (descriptor != null
        && (descriptor.equals(descriptors.get(name)) || field(name).getType().isInstance(value))) {
      set(name, value);
    }
  }

  /** The user has declared this variable anew, and does not miss its old value. */
  void forgive(String name) {
    lost.remove(name);
  }

  /** The variables that have lost their values since the last call, and have no new ones. */
  public List<String> takeLost() {
    List<String> names = lost.stream().filter(name -> get(name) == null).toList();
    lost.clear();
    return names;
  }

  @Nullable Object get(String name) {
    try {
      return descriptors.containsKey(name) ? field(name).get(null) : null;
    } catch (IllegalAccessException exception) {
      throw new LinkageError(name, exception);
    }
  }

  private void set(String name, @Nullable Object value) {
    try {
      field(name).set(null, value);
    } catch (IllegalAccessException exception) {
      throw new LinkageError(name, exception);
    }
  }

  private Field field(String name) {
    try {
      return loader
          .loadClass(holder(name, Objects.requireNonNull(descriptors.get(name))).replace('/', '.'))
          .getField(name);
    } catch (ReflectiveOperationException exception) {
      throw new LinkageError(name, exception);
    }
  }
}
