package org.mhdm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.mhdm.model.MhdmException;

/** The layers of docs/architecture.md. */
class ArchitectureTest {
  /** Each package below org.mhdm, less "internal", may use only those after it. The API is "". */
  private static final List<String> LAYERS =
      Arrays.asList(
          "cli",
          "imagej.menu",
          "commands",
          "imagej.dialog",
          "imagej.explore",
          "imagej.screen",
          "imagej",
          "",
          "beads",
          "study.reproduction",
          "study",
          "batch",
          "saved",
          "io",
          "io.zarr",
          "io.dialect",
          "io.ome",
          "io.tiff",
          "io.disk",
          "pipeline",
          "report",
          "html",
          "device",
          "paper",
          "auto",
          "auto.psf",
          "temporal",
          "uncertainty",
          "fit.point",
          "fit.stack",
          "fit.plane",
          "solve",
          "solve.step",
          "measure",
          "measure.spectrum",
          "measure.noise",
          "optics.known",
          "optics",
          "decomposition",
          "method",
          "verdict",
          "fourier",
          "image.imglib",
          "image",
          "task",
          "opencl",
          "library",
          "model",
          "text");

  private static final int MOST_FILES = 20;

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.mhdm");

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    Set<String> upwards = new TreeSet<>();
    for (JavaClass user : CLASSES) {
      assertTrue(LAYERS.contains(layer(user)), user + " is in no layer");
      for (Dependency use : user.getDirectDependenciesFromSelf()) {
        JavaClass used = use.getTargetClass().getBaseComponentType();
        if (used.getPackageName().startsWith("org.mhdm")
            && !used.isEquivalentTo(MhdmException.class)
            && LAYERS.indexOf(layer(used)) < LAYERS.indexOf(layer(user))) {
          upwards.add(user.getName() + " uses " + used.getName());
        }
      }
    }
    assertEquals("[]", upwards.toString());
  }

  @Test
  void aPackageIsSmallEnoughToKnowAndANameMeansOneThing() {
    Map<String, Integer> files = new TreeMap<>();
    Set<String> names = new HashSet<>();
    for (JavaClass type : CLASSES) {
      if (type.isTopLevelClass() && !type.getSimpleName().equals("package-info")) {
        assertTrue(
            names.add(type.getSimpleName()), "Two classes are called " + type.getSimpleName());
        // Its package-info is one more.
        assertTrue(
            files.merge(layer(type), 1, Integer::sum) < MOST_FILES, layer(type) + " is too large");
      }
    }
  }

  @Test
  void theNumericsKnowNothingOfImageJOrTheScreen() {
    noClasses()
        .that()
        .resideInAnyPackage(
            LAYERS.subList(LAYERS.indexOf("pipeline"), LAYERS.size()).stream()
                .filter(layer -> !layer.matches("report|html|library"))
                .map(layer -> "org.mhdm.." + layer)
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("ij..", "org.scijava..", "java.awt..", "java.nio.file..")
        .check(CLASSES);
  }

  @Test
  void theSolverKnowsNoOptions() {
    noClasses()
        .that()
        .resideInAPackage("..solve..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org.mhdm.model.(Option|Settings)")
        .check(CLASSES);
  }

  @Test
  void thePluginNeedsNothingOfTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }

  private static String layer(JavaClass type) {
    return type.getPackageName().replaceFirst("^org\\.mhdm(\\.internal)?\\.?", "");
  }
}
