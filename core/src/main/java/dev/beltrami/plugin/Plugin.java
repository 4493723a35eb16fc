package dev.beltrami.plugin;

import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.saving.SavedType;
import java.util.List;

/**
 * The entry point of a plugin. Implement it in a public class, and name that class in the file
 * {@code META-INF/services/dev.beltrami.plugin.Plugin}. Override only the methods that you need: by
 * default a plugin contributes nothing.
 *
 * <p>Every plugin is created at start-up, so keep the constructor and these methods quick. Load
 * native libraries and large classes when they are first used.
 */
public interface Plugin {
  /**
   * The version of the plugin interface, which rises whenever the interface gains something. A jar
   * states the version that it needs in its manifest, as {@code Beltrami-SPI}, and an older
   * Beltrami refuses to load it.
   */
  int SPI_VERSION = 3;

  /**
   * The plugin's name, which no other installed plugin may have. By default it is the name of the
   * class. Saved models record it.
   */
  default String name() {
    return getClass().getName();
  }

  /** Kinds of manifold, which users can build by name from {@link Plugins#manifolds}. */
  default List<ManifoldType> manifolds() {
    return List.of();
  }

  /**
   * Eigensolvers. One is used when a user names it, or when it has the least cost for a problem.
   */
  default List<Eigensolver> eigensolvers() {
    return List.of();
  }

  /** Sparse direct solvers. The first that is installed is used. */
  default List<SparseSolver> sparseSolvers() {
    return List.of();
  }

  /** Families of kernels, which users can build by name from {@link Plugins#kernelFamilies}. */
  default List<KernelFamily> kernelFamilies() {
    return List.of();
  }

  /** Inference methods, which users ask for with {@code Inference.named}. */
  default List<InferenceType> inferenceMethods() {
    return List.of();
  }

  /** Likelihoods, which users ask for with {@code Likelihood.named}. */
  default List<LikelihoodType> likelihoods() {
    return List.of();
  }

  /** Implementations of dense linear algebra. The one of highest priority that loads is used. */
  default List<DenseBackend> denseBackends() {
    return List.of();
  }

  /**
   * Readers of files. One is chosen by the class that is wanted and by the ending of the file's
   * name.
   */
  default List<FileFormat<?>> fileFormats() {
    return List.of();
  }

  /**
   * Readers that rebuild the plugin's manifolds, kernels, likelihoods and inference methods when a
   * saved model is loaded.
   */
  default List<SavedType> savedTypes() {
    return List.of();
  }

  /**
   * What every notebook should import, as it is written after {@code import}. An example is {@code
   * "com.example.*"}.
   */
  default List<String> imports() {
    return List.of();
  }

  /** Renderers, which show the value of a notebook's cell as text, a formula or a picture. */
  default List<Renderer> renderers() {
    return List.of();
  }
}
