package org.mhdm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.ImagePlus;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.commands.Deconvolve;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.report.RunFile;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleException;
import org.scijava.module.ModuleItem;

/** What programs and macros may rely on. */
class PromisesTest {
  @Test
  void everyReleasedNameIsStillThere()
      throws IOException, ReflectiveOperationException, ModuleException {
    List<String> gone =
        new ArrayList<>(Files.readAllLines(Paths.get("src/test/resources/released-names.txt")));
    assertTrue(gone.size() > 300);
    gone.removeAll(ReleasedNames.all());
    assertEquals("[]", gone.toString());
  }

  @Test
  void theExampleInTheDocsCompilesAsItStands(@TempDir Path folder) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    assumeTrue(compiler != null, "This Java has no compiler.");
    String page = new String(Files.readAllBytes(Paths.get("docs/api.md")), StandardCharsets.UTF_8);
    Path source = folder.resolve("Example.java");
    Files.write(
        source,
        page.split("```java\n", -1)[1].split("```", -1)[0].getBytes(StandardCharsets.UTF_8));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String classes = System.getProperty("java.class.path");
    assertEquals(
        0,
        compiler.run(null, null, errors, "-proc:none", "-cp", classes, source.toString()),
        errors.toString());
  }

  @Test
  void theTypedInputsAreTheOptionsAndReachTheRun() throws ModuleException {
    Settings expected =
        MacroOptions.settings(
            MacroOptions.parse(
                "strength=1.5 family=gaussian noise=3 scales uncertainty slice_by_slice modality=confocal na=1.2 wavelength=520 immersion=1.33"));
    CommandInfo info = new CommandInfo(Deconvolve.class);
    CommandModule run = new CommandModule(info);
    for (ModuleItem<?> input : info.inputs()) {
      if (!input.getName().matches("image|file|img|options|knownPsf")) {
        Option<?> option =
            Option.named(input.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT));
        assertEquals(option.label(), input.getLabel());
        assertEquals(option.help(), input.getDescription());
        assertFalse(expected.isDefault(option), option + " is not tried");
        run.setInput(
            input.getName(),
            input.getType() == String.class ? expected.text(option) : expected.get(option));
      }
    }
    run.setInput("file", new File("sample-images/nuclei.tif"));
    run.run();
    assertEquals(expected, RunFile.settings((String) run.getOutput("report")));
    assertEquals("nuclei restored", ((ImagePlus) run.getOutput("restored")).getTitle());
    assertEquals("nuclei uncertainty", ((ImagePlus) run.getOutput("uncertaintyMap")).getTitle());
    run.setInput("options", "strength=2");
    assertTrue(assertThrows(MhdmException.class, run::run).getMessage().contains("given twice"));
  }
}
