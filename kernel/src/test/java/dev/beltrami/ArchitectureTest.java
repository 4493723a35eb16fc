package dev.beltrami;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Data flows one way: file, manifold, spectrum, kernel, posterior, figure. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("dev.beltrami");
  private static final String[] CORE =
      packages("", ".linalg", ".geometry", ".covariance", ".inference", ".plugin", ".internal");
  private static final String[] PLUGINS =
      packages(
          ".openblas",
          ".eigensolvers",
          ".mesh",
          ".manifolds",
          ".matern",
          ".vectorfields",
          ".fractional",
          ".graphs",
          ".testkit",
          ".data",
          ".figures..");
  private static final String[] KERNEL = packages(".notebook..");

  private static String[] packages(String... endings) {
    return Arrays.stream(endings).map(ending -> "dev.beltrami" + ending).toArray(String[]::new);
  }

  @Test
  void pluginsAndTheKernelSeeCoreAlone() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy(CORE)
        .layer("plugins")
        .definedBy(PLUGINS)
        .layer("kernel")
        .definedBy(KERNEL)
        .whereLayer("plugins")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("kernel")
        .mayNotBeAccessedByAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(CLASSES);
    for (String plugin : PLUGINS) {
      noClasses()
          .that()
          .resideOutsideOfPackage(plugin)
          .should()
          .dependOnClassesThat()
          .resideInAPackage(plugin)
          .check(CLASSES);
    }
    noClasses()
        .that()
        .resideOutsideOfPackages(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.beltrami.internal")
        .check(CLASSES);
  }

  @Test
  void coresOwnLayersLookOnlyDownwards() {
    String[] upwards = packages("", ".linalg", ".geometry", ".covariance", ".inference");
    for (int layer = 0; layer + 1 < upwards.length; layer++) {
      noClasses()
          .that()
          .resideInAPackage(upwards[layer])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(upwards, layer + 1, upwards.length))
          .check(CLASSES);
    }
    slices()
        .matching("dev.beltrami.notebook.internal.(*)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void librariesStayInTheirModules() {
    Map.of(
            "org.bytedeco..",
            packages(".openblas"),
            "java.awt..",
            packages(".figures.."),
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
