package dev.beltrami.notebook.internal.jshell;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/**
 * Shows the compiler a jar only when it asks for a package that is in it. By itself it would index
 * every jar and search each for plugins of its own, which took a third of the kernel's start.
 */
final class LazyClassPath extends ForwardingJavaFileManager<StandardJavaFileManager>
    implements StandardJavaFileManager {
  private final Map<File, Entry> entries = new HashMap<>();
  private final Set<String> bundled =
      Set.copyOf(
          Arrays.asList(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)));

  LazyClassPath(StandardJavaFileManager standard) {
    super(standard);
  }

  /** A jar or folder, as a place of its own that the standard manager can search. */
  private final class Entry implements Location {
    private final File file;
    private final Map<String, Boolean> answers = new HashMap<>();
    private @Nullable Set<String> folders;

    /** Left open, as the class loader leaves it, with which it shares its index. */
    private @Nullable ZipFile jar;

    private boolean listsFolders;

    Entry(File file) {
      this.file = file;
    }

    boolean mayHold(String packageName) throws IOException {
      Boolean answer = answers.get(packageName);
      if (answer == null) {
        answer = !file.isFile() || jarHolds(packageName);
        answers.put(packageName, answer);
      }
      return answer;
    }

    private boolean jarHolds(String packageName) throws IOException {
      if (packageName.isEmpty() || !bundled.contains(file.getPath())) {
        // Only the user's own jars are searched for classes without a package.
        return !bundled.contains(file.getPath());
      }
      String folder = packageName.replace('.', '/') + "/";
      if (folders == null) {
        if (jar == null) {
          jar = new ZipFile(file);
          listsFolders = listsFolders(jar);
        }
        if (listsFolders && jar.getEntry(folder) == null) {
          return false;
        }
        folders = classes(jar).map(LazyClassPath::folderOf).collect(Collectors.toSet());
      }
      return folders.contains(folder);
    }

    @Override
    public String getName() {
      return file.getPath();
    }

    @Override
    public boolean isOutputLocation() {
      return false;
    }

    @Override
    public boolean isModuleOrientedLocation() {
      return false;
    }
  }

  private static Stream<String> classes(ZipFile jar) {
    return jar.stream()
        .map(ZipEntry::getName)
        .filter(
            name -> name.endsWith(".class") && name.contains("/") && !name.startsWith("META-INF/"));
  }

  private static String folderOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  /** Most jars have entries for their folders, and can then say no at once. */
  private static boolean listsFolders(ZipFile jar) {
    return classes(jar).findFirst().map(name -> jar.getEntry(folderOf(name)) != null).orElse(true);
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    if (location != StandardLocation.CLASS_PATH || recurse) {
      return super.list(location, packageName, kinds, recurse);
    }
    List<JavaFileObject> found = new ArrayList<>();
    for (File file : getLocation(location)) {
      Entry entry = entries.computeIfAbsent(file, Entry::new);
      if (entry.mayHold(packageName)) {
        if (!hasLocation(entry)) {
          setLocation(entry, List.of(file));
        }
        super.list(entry, packageName, kinds, false).forEach(found::add);
      }
    }
    return found;
  }

  @Override
  public ClassLoader getClassLoader(Location location) {
    return ClassLoader.getPlatformClassLoader();
  }

  @Override
  public Iterable<? extends File> getLocation(Location location) {
    return fileManager.getLocation(location);
  }

  @Override
  public Iterable<? extends Path> getLocationAsPaths(Location location) {
    return fileManager.getLocationAsPaths(location);
  }

  @Override
  public void setLocation(Location location, Iterable<? extends File> files) throws IOException {
    fileManager.setLocation(location, files);
  }

  @Override
  public Iterable<? extends JavaFileObject> getJavaFileObjectsFromFiles(
      Iterable<? extends File> files) {
    return fileManager.getJavaFileObjectsFromFiles(files);
  }

  @Override
  public Iterable<? extends JavaFileObject> getJavaFileObjectsFromStrings(Iterable<String> names) {
    return fileManager.getJavaFileObjectsFromStrings(names);
  }

  @Override
  public Iterable<? extends JavaFileObject> getJavaFileObjects(File... files) {
    return fileManager.getJavaFileObjects(files);
  }

  @Override
  public Iterable<? extends JavaFileObject> getJavaFileObjects(String... names) {
    return fileManager.getJavaFileObjects(names);
  }
}
