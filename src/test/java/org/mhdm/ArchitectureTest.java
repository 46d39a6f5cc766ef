package org.mhdm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.mhdm");

  @Test
  void dependenciesRunOneWay() {
    slices().matching("org.mhdm.internal.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theNumericsKnowNothingOfFilesOrInterfaces() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..model",
            "..task",
            "..image",
            "..fourier",
            "..decomposition",
            "..method",
            "..blur",
            "..auto",
            "..solve",
            "..fit..",
            "..measure",
            "..optics",
            "..paper",
            "..psf",
            "..pipeline")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "ij..", "org.scijava..", "picocli..", "java.awt..", "org.mhdm.internal.io..")
        .check(CLASSES);
  }

  @Test
  void theSolverKnowsNoOptions() {
    noClasses()
        .that()
        .resideInAPackage("..solve")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org.mhdm.model.(Option|Settings)")
        .check(CLASSES);
  }

  @Test
  void thePluginNeedsNothingOfTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..cli", "..spark")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..cli", "picocli..")
        .check(CLASSES);
  }
}
