package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javassist.ClassPool;
import net.imagej.patcher.LegacyEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.io.disk.Disk;

/** Macros in ImageJ as {@code fiji --headless} patches it, with no display. */
class HeadlessIT {
  @Test
  void aMacroRestoresImagesAndReadsABatchsSummary(@TempDir Path home) throws Exception {
    Files.createDirectory(home.resolve("plugins"));
    Files.createDirectory(home.resolve("in"));
    Desktop.mhdm(home, "", 0, "install", ".");
    String macro =
        String.join(
            "\n",
            "setBatchMode(true); dir = getArgument();",
            "run('MHDM Open Sample', 'sample=nuclei'); saveAs('tiff', dir + '/in/nuclei.tif');",
            "run('MHDM Deconvolve...', 'scales'); print('verdict', Property.get('mhdm.verdict'));",
            "run('MHDM Explore Scales...', 'step=1'); print(getTitle());",
            "selectImage('nuclei.tif'); run('MHDM Deconvolve...', 'strength=2'); print(getTitle());",
            "newImage('flat', '8-bit black', 32, 32, 1); saveAs('tiff', dir + '/in/flat.tif');",
            "run('MHDM Batch...', 'input=[' + dir + '/in] output=[' + dir + '/out] gather');",
            "c = 'org.mhdm.commands.DeconvolveFolder.';",
            "print(call(c + 'rows'), call(c + 'get', 0, 'status'), call(c + 'get', 0, 'cause'));");
    String printed =
        Desktop.run(
            home,
            "",
            0,
            "-Djava.awt.headless=true",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Dplugins.dir=" + home,
            "-cp",
            Desktop.classPath(Patched.class, LegacyEnvironment.class, ClassPool.class, IJ.class),
            Patched.class.getName(),
            macro,
            home.toString());
    for (String line :
        Arrays.asList(
            "verdict good",
            "nuclei step 1",
            "nuclei restored-1",
            "1 of 2 files are done, and 1 left unchanged",
            "2 unchanged The image is constant")) {
      assertTrue(printed.contains(line), printed);
    }
    assertArrayEquals(
        Files.readAllBytes(home.resolve("out/nuclei/restored.tif")),
        Files.readAllBytes(home.resolve("out/all-restored/nuclei.tif")));
    assertTrue(
        Disk.read(home.resolve("out/summary.csv")).contains(",warnings,verdict,psf,microscope\n"));
  }

  /** Runs a macro with an argument. */
  static final class Patched {
    private Patched() {}

    public static void main(String[] arguments) throws ClassNotFoundException {
      new LegacyEnvironment(null, true).runMacro(arguments[0], arguments[1]);
      System.exit(0);
    }
  }
}
