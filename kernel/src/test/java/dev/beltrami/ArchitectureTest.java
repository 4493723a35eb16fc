package dev.beltrami;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.inference.Hyperprior;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Eigensolvers;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Data flows one way: file, manifold, spectrum, kernel, posterior, figure. */
class ArchitectureTest {
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("dev.beltrami");

  /** Core's layers, from the bottom. The last holds what core itself contributes as a plugin. */
  private static final String[] CORE =
      packages(
          "",
          ".saving..",
          ".linalg..",
          ".geometry..",
          ".covariance..",
          ".inference..",
          ".plugin..",
          ".internal..");

  /** The plugins and the kernel. */
  private static final String[] MODULES =
      packages(
          ".openblas..",
          ".eigensolvers..",
          ".mesh..",
          ".manifolds..",
          ".matern..",
          ".vectorfields..",
          ".fractional..",
          ".graphs..",
          ".testkit..",
          ".data..",
          ".figures..",
          ".notebook..");

  /** The only classes of core's lower layers that may look up what plugins contribute. */
  private static final Class<?>[] LOOK_UPS = {
    Manifold.class,
    Dense.class,
    Eigensolvers.class,
    SparseSolver.class,
    SparseCholesky.class,
    SavedFiles.class,
    Inference.class,
    Likelihood.class
  };

  private static String[] packages(String... endings) {
    return Arrays.stream(endings).map(ending -> "dev.beltrami" + ending).toArray(String[]::new);
  }

  @Test
  void everyClassBelongsToAModuleThatIsChecked() {
    classes()
        .should()
        .resideInAnyPackage(CORE)
        .orShould()
        .resideInAnyPackage(MODULES)
        .check(CLASSES);
  }

  @Test
  void nothingReachesIntoAPluginOrTheKernel() {
    for (String module : MODULES) {
      noClasses()
          .that()
          .resideOutsideOfPackage(module)
          .should()
          .dependOnClassesThat()
          .resideInAPackage(module)
          .check(CLASSES);
    }
  }

  @Test
  void onlyCoreSeesItsInternalPackages() {
    noClasses()
        .that()
        .resideOutsideOfPackages(CORE)
        .should()
        .dependOnClassesThat(resideInAnyPackage(CORE).and(resideInAPackage("..internal..")))
        .check(CLASSES);
  }

  @Test
  void coresOwnLayersLookOnlyDownwards() {
    for (int layer = 0; layer + 1 < CORE.length; layer++) {
      String[] above = Arrays.copyOfRange(CORE, layer + 1, CORE.length);
      noClasses()
          .that(resideInAPackage(CORE[layer]).and(DescribedPredicate.not(belongToAnyOf(LOOK_UPS))))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CLASSES);
      noClasses()
          .that()
          .resideInAPackage(CORE[layer])
          .should()
          .dependOnClassesThat(
              resideInAnyPackage(above)
                  .and(DescribedPredicate.not(resideInAPackage("dev.beltrami.plugin"))))
          .check(CLASSES);
    }
  }

  @Test
  void internalPackagesAreFreeOfCycles() {
    slices().matching("dev.beltrami.(*).internal.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  /** From the sources, since the template of new plugins is on no class path. */
  @Test
  void noSimpleNameIsUsedTwice() throws IOException {
    Path root = Path.of(System.getProperty("beltrami.root"));
    List<Path> modules =
        new ArrayList<>(
            List.of(root.resolve("core"), root.resolve("kernel"), root.resolve("spark")));
    try (Stream<Path> plugins = Files.list(root.resolve("plugins"))) {
      plugins.filter(plugin -> Files.exists(plugin.resolve("pom.xml"))).forEach(modules::add);
    }
    List<Path> sources = new ArrayList<>();
    for (Path module : modules) {
      try (Stream<Path> files = Files.walk(module.resolve("src/main/java"))) {
        files
            .filter(file -> file.getFileName().toString().matches("[A-Z].*\\.java"))
            .map(root::relativize)
            .forEach(sources::add);
      }
    }
    assertThat(sources).anyMatch(file -> file.endsWith("Rotations.java"));
    assertThat(sources.stream().collect(Collectors.groupingBy(Path::getFileName)).values())
        .filteredOn(namesakes -> namesakes.size() > 1)
        .isEmpty();
  }

  /** The exceptions serve inside other classes, and no user can get hold of one. */
  @Test
  void everyBuiltInIsSavable() {
    List<Class<?>> kinds =
        List.of(Manifold.class, Kernel.class, Likelihood.class, Hyperprior.class);
    assertThat(
            CLASSES.stream()
                .filter(
                    type ->
                        !type.getModifiers().contains(JavaModifier.ABSTRACT)
                            && !type.getPackageName().endsWith(".testkit"))
                .filter(type -> kinds.stream().anyMatch(type::isAssignableTo))
                .filter(type -> !type.isAssignableTo(Savable.class))
                .map(type -> type.getSimpleName()))
        .containsExactlyInAnyOrder("HodgeLevels", "SpectrumAlone");
  }

  @Test
  void librariesStayInTheirModules() {
    Map.of(
            "org.bytedeco..",
            packages(".openblas.internal.binding"),
            "com.sun.jna..",
            packages(".openblas.internal.binding"),
            "java.awt..",
            packages(".figures..", ".notebook.internal.gallery"),
            "org.knowm..",
            packages(".figures.."),
            "jdk.jshell..",
            packages(".notebook.internal.cells", ".notebook.internal.jshell"),
            "org.zeromq..",
            packages(".notebook.internal.jupyter"))
        .forEach(
            (library, homes) ->
                noClasses()
                    .that()
                    .resideOutsideOfPackages(homes)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(library)
                    .check(CLASSES));
  }
}
