package dev.beltrami.plugin;

import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import java.util.List;

/**
 * The one entry point of an extension. List the class in {@code
 * META-INF/services/dev.beltrami.plugin.Plugin}. Its constructor and methods should be quick: load
 * native libraries and large classes when they are first used.
 */
public interface Plugin {
  /** A name that no other installed plugin has. */
  default String name() {
    return getClass().getName();
  }

  default List<ManifoldType> manifolds() {
    return List.of();
  }

  default List<Eigensolver> eigensolvers() {
    return List.of();
  }

  default List<SparseSolver> sparseSolvers() {
    return List.of();
  }

  default List<KernelFamily> kernelFamilies() {
    return List.of();
  }

  default List<DenseBackend> denseBackends() {
    return List.of();
  }

  default List<FileFormat<?>> fileFormats() {
    return List.of();
  }

  /** What notebooks import, as written after {@code import}: {@code "com.example.*"}. */
  default List<String> imports() {
    return List.of();
  }

  default List<Renderer> renderers() {
    return List.of();
  }
}
