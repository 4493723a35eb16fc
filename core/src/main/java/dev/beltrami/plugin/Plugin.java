package dev.beltrami.plugin;

import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.saving.SavedType;
import java.util.List;

/**
 * The one entry point of an extension. List the class in {@code
 * META-INF/services/dev.beltrami.plugin.Plugin}. Its constructor and methods should be quick: load
 * native libraries and large classes when they are first used.
 */
public interface Plugin {
  /**
   * The version of this interface and of the types that it uses. It rises when they gain something.
   * A jar states the one that it needs in its manifest, as {@code Beltrami-SPI}.
   */
  int SPI_VERSION = 3;

  /** A name that no other installed plugin has. */
  default String name() {
    return getClass().getName();
  }

  /** Kinds of manifold that can be built by name. */
  default List<ManifoldType> manifolds() {
    return List.of();
  }

  /** Solvers, which are chosen by name or by their cost. */
  default List<Eigensolver> eigensolvers() {
    return List.of();
  }

  /** Sparse direct solvers. The first that is installed is used. */
  default List<SparseSolver> sparseSolvers() {
    return List.of();
  }

  /** Families of kernels that can be built by name. */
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

  /** Sources of dense algebra, which are chosen by their priority. */
  default List<DenseBackend> denseBackends() {
    return List.of();
  }

  /** Readers, which are chosen by the class that they give and the ending of a file. */
  default List<FileFormat<?>> fileFormats() {
    return List.of();
  }

  /** Readers that rebuild its manifolds, kernels and likelihoods from saved models. */
  default List<SavedType> savedTypes() {
    return List.of();
  }

  /** What notebooks import, as written after {@code import}: {@code "com.example.*"}. */
  default List<String> imports() {
    return List.of();
  }

  /** Ways to show the value of a cell. */
  default List<Renderer> renderers() {
    return List.of();
  }
}
