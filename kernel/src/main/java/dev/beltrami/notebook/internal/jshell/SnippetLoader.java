package dev.beltrami.notebook.internal.jshell;

import dev.beltrami.BeltramiException;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.ClassNode;

/**
 * Loads the classes that JShell compiles, as {@link Rewriter} changes them, and the user's jars.
 */
public final class SnippetLoader extends URLClassLoader {
  private final Map<String, byte[]> compiled = new ConcurrentHashMap<>();
  public final Variables variables = new Variables(this, compiled::put);

  /** By the name that JShell knows: the name of the newest version, and what it offers. */
  private final Map<String, String> versions = new HashMap<>();

  private final Map<String, Set<String>> shapes = new HashMap<>();

  /**
   * By a method's name and descriptor: the class of its newest definition, and its callers' link.
   */
  private final Map<String, String> owners = new ConcurrentHashMap<>();

  private final Map<String, Link> links = new ConcurrentHashMap<>();
  private final Set<Link> outdated = new HashSet<>();

  private record Link(MethodHandles.Lookup caller, String name, MutableCallSite site) {}

  SnippetLoader(ClassLoader parent) {
    super(new URL[0], parent);
  }

  void add(Path entry) {
    try {
      addURL(entry.toUri().toURL());
    } catch (MalformedURLException exception) {
      throw new BeltramiException(entry + " cannot be on the class path.", exception);
    }
  }

  void load(List<byte[]> classes) {
    List<ClassNode> types = classes.stream().map(SnippetLoader::read).toList();
    types.forEach(type -> install(type, type.name));
    types.forEach(this::declare);
  }

  /**
   * Puts new code in place of old, if other classes can tell no difference. A class cannot really
   * be replaced, so this is for wrappers without nested classes, which are reached only by name.
   */
  boolean redefine(List<byte[]> classes) {
    List<ClassNode> types = classes.stream().map(SnippetLoader::read).toList();
    if (!types.stream()
        .allMatch(
            type ->
                Rewriter.isWrapper(type.name)
                    && type.nestMembers == null
                    && shape(type).equals(shapes.get(type.name)))) {
      return false;
    }
    types.forEach(type -> install(type, type.name + "$v" + compiled.size()));
    types.forEach(this::declare);
    return true;
  }

  private static ClassNode read(byte[] bytes) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, 0);
    return type;
  }

  private static Set<String> shape(ClassNode type) {
    Set<String> members = new HashSet<>(Objects.requireNonNullElse(type.nestMembers, List.of()));
    type.fields.forEach(
        field -> members.add(field.name + " " + field.desc + " " + field.signature));
    type.methods.stream()
        .filter(method -> (method.access & Opcodes.ACC_PUBLIC) != 0)
        .forEach(method -> members.add(method.name + method.desc + " " + method.signature));
    return members;
  }

  private void install(ClassNode type, String name) {
    ClassWriter writer = new ClassWriter(0);
    type.accept(
        new Rewriter(
            new ClassRemapper(writer, new SimpleRemapper(Opcodes.ASM9, type.name, name)),
            type.name,
            variables));
    compiled.put(name, writer.toByteArray());
    versions.put(type.name, name);
    shapes.put(type.name, shape(type));
  }

  private void declare(ClassNode type) {
    if (!Rewriter.isWrapper(type.name)) {
      return;
    }
    type.fields.stream()
        .filter(field -> Rewriter.isUsers(field.name))
        .forEach(field -> variables.declare(field.name, field.desc));
    for (String method : type.methods.stream().map(each -> each.name + each.desc).toList()) {
      owners.put(method, newest(type.name));
      Optional.ofNullable(links.get(method)).ifPresent(outdated::add);
    }
  }

  /** The binary name under which the newest version of a class is loaded. */
  String newest(String name) {
    return versions.getOrDefault(name.replace('.', '/'), name).replace('/', '.');
  }

  CallSite callSite(MethodHandles.Lookup caller, String name, MethodType type) {
    return links
        .computeIfAbsent(
            name + type.toMethodDescriptorString(),
            unused -> new Link(caller, name, new MutableCallSite(target(caller, name, type))))
        .site();
  }

  /** Points the calls of redefined methods at their new code. */
  void relink() {
    outdated.forEach(
        link -> link.site().setTarget(target(link.caller(), link.name(), link.site().type())));
    outdated.clear();
  }

  private MethodHandle target(MethodHandles.Lookup caller, String name, MethodType type) {
    try {
      return caller
          .findStatic(
              loadClass(Objects.requireNonNull(owners.get(name + type.toMethodDescriptorString()))),
              name,
              type)
          .asFixedArity();
    } catch (ReflectiveOperationException exception) {
      throw new LinkageError(name, exception);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = compiled.get(name.replace('.', '/'));
    return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length);
  }
}
