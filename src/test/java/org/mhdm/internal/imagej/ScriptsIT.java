package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.process.ImageProcessor;
import java.io.File;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import javax.script.ScriptEngineFactory;
import javax.script.ScriptEngineManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.commands.Deconvolve;
import org.scijava.Context;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.script.AdaptedScriptLanguage;
import org.scijava.script.ScriptLanguage;
import org.scijava.script.ScriptModule;
import org.scijava.script.ScriptService;

/** The plugin jar as a dependency, in a SciJava context without a display, as in Fiji's scripts. */
class ScriptsIT {
  private static Context context;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    System.setProperty("python.cachedir.skip", "true");
    context = new Context(CommandService.class, ScriptService.class);
    // Fiji's own wrappers of Groovy and Jython are not on Maven Central.
    for (ScriptEngineFactory engine : new ScriptEngineManager().getEngineFactories()) {
      ScriptLanguage language = new AdaptedScriptLanguage(engine);
      context.inject(language);
      context.service(ScriptService.class).getIndex().add(language);
    }
  }

  @AfterAll
  static void stop() {
    context.dispose();
  }

  @Test
  void commandServiceGivesTheOutputsAndCarriesNothingOver() throws Exception {
    assertNull(
        context.service(CommandService.class).getCommand(Deconvolve.class).getMenuPath().getLeaf());
    CommandModule first = deconvolve("options", "scales");
    ImagePlus iterates = (ImagePlus) first.getOutput("imageIterates");
    assertArrayEquals(
        Pictures.values((ImagePlus) first.getOutput("restored")),
        (float[]) iterates.getStack().getPixels(iterates.getStackSize()));
    assertTrue(((ImagePlus) first.getOutput("residualPlot")).getWidth() > 400);

    CommandModule second = deconvolve("knownPsf", first.getOutput("psf"));
    assertNull(second.getOutput("imageIterates"));
    assertTrue(((String) second.getOutput("report")).contains("\"psf\": \"cells PSF\""));
  }

  @Test
  void aBadOptionReachesTheScriptAsAnException() {
    Throwable thrown =
        assertThrows(ExecutionException.class, () -> deconvolve("options", "strength=9"));
    while (thrown.getCause() != null) {
      thrown = thrown.getCause();
    }
    assertTrue(thrown.getMessage().contains("Option strength"), thrown.getMessage());
  }

  @Test
  void theGroovyExampleSavesAResult() throws Exception {
    ScriptModule run =
        script(
            "Restore_And_Save.groovy",
            "input",
            saved(Pictures.spots(1, 96, 96)),
            "output",
            folder.toFile());
    assertEquals(1.8 * 2.355, (Double) run.getOutput("fwhm"), 1.2);
    assertEquals(32, IJ.openImage(folder.resolve("restored.tif").toString()).getBitDepth());
  }

  @Test
  void theJythonExampleFindsAGain() throws Exception {
    ScriptModule run =
        script("Test_On_Known_Blur.py", "sharp", saved(Pictures.sharp(new Random(1), 128, 128)));
    assertTrue((Double) run.getOutput("gain") > 0.5);
  }

  private static CommandModule deconvolve(String input, Object value) throws Exception {
    ImagePlus image = new ImagePlus("cells", Pictures.spots(1, 96, 96));
    return context
        .service(CommandService.class)
        .run(Deconvolve.class, false, "image", image, input, value)
        .get();
  }

  private static ScriptModule script(String name, Object... inputs) throws Exception {
    return context.service(ScriptService.class).run(new File("examples", name), true, inputs).get();
  }

  private File saved(ImageProcessor plane) {
    File file = folder.resolve("my image.tif").toFile();
    IJ.saveAsTiff(new ImagePlus("", plane), file.getPath());
    return file;
  }
}
