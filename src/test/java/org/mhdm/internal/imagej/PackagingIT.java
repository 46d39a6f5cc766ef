package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.io.disk.Disk;

/**
 * The plugin jar's contents, and the command-line jar's install and imagej, outside the checkout.
 */
class PackagingIT {
  private static final int JAVA_8 = 52;
  private static final String JAR = Desktop.PLUGIN.getFileName().toString();

  @TempDir Path folder;
  private ExtensionContext context;
  @RegisterExtension final BeforeEachCallback keepContext = given -> context = given;

  @Test
  void thePluginHoldsOnlyItsOwnClassesAndAllAreForJava8() throws IOException {
    try (ZipFile jar = new ZipFile(Desktop.PLUGIN.toFile())) {
      assertNotNull(jar.getEntry("plugins.config"));
      assertNotNull(jar.getEntry("META-INF/json/org.scijava.plugin.Plugin"));
      for (ZipEntry entry : Collections.list(jar.entries())) {
        assertFalse(entry.getName().startsWith("META-INF/services/"), entry.getName());
        if (entry.getName().endsWith(".class")) {
          assertTrue(entry.getName().startsWith("org/mhdm/"), entry.getName());
          try (DataInputStream bytes = new DataInputStream(jar.getInputStream(entry))) {
            assertTrue((bytes.readLong() & 0xffff) <= JAVA_8, entry.getName());
          }
        }
      }
    }
  }

  @Test
  void installAddsOneJarToFijiAndRemovesTheOlderOne() throws Exception {
    for (String file :
        Arrays.asList(
            "jars/scijava-common-2.99.2.jar",
            "jars/parsington-3.1.0.jar",
            "jars/imglib2-8.0.1.jar",
            "plugins/MHDM_Deconvolution-0.9.jar",
            "plugins/Other_Plugin.jar")) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.createFile(folder.resolve(file));
    }
    Desktop.mhdm(folder, "", 0, "install", ".");
    assertEquals(
        new TreeSet<>(Arrays.asList(JAR, "Other_Plugin.jar")),
        new TreeSet<>(Arrays.asList(folder.resolve("plugins").toFile().list())));
    assertEquals(Files.size(Desktop.PLUGIN), Files.size(folder.resolve("plugins").resolve(JAR)));
  }

  @Test
  void installFindsThePluginsBesideAThinBundle() throws Exception {
    Files.createDirectories(folder.resolve("Fiji.app/Contents"));
    Files.createDirectories(folder.resolve("plugins"));
    Desktop.mhdm(folder, "", 0, "install", "Fiji.app");
    assertTrue(Files.exists(folder.resolve("plugins").resolve(JAR)));
  }

  @Test
  void theJarAloneInPlainImageJSaysWhatIsMissing() throws Exception {
    Files.copy(Desktop.PLUGIN, Files.createDirectory(folder.resolve("plugins")).resolve(JAR));
    Disk.write(folder.resolve("m.ijm"), "run('MHDM Open Sample'); print('went on');");
    String printed =
        Desktop.run(
            folder,
            InImageJ.desktop(context).display(),
            0,
            "-Dplugins.dir=" + folder,
            "-cp",
            Desktop.classPath(IJ.class),
            "ij.ImageJ",
            "-port0",
            "-batch",
            folder.resolve("m.ijm").toString());
    assertTrue(
        printed.contains("lacks: scijava-common, parsington, imglib2")
            && !printed.contains("went on"),
        printed);
  }

  @Test
  void installRefusesAFolderThatIsNotImageJs() throws Exception {
    assertTrue(Desktop.mhdm(folder, "", 1, "install", ".").contains("no folder plugins"));
    assertFalse(Files.exists(folder.resolve("plugins")));
  }

  @Test
  void aBatchMacroThatEndsWellExitsWithZero() throws Exception {
    Files.write(
        folder.resolve("m.ijm"),
        Arrays.asList("run('MHDM Open Sample', 'sample=nuclei');", "print(getTitle());", "exit;"));
    String display = InImageJ.desktop(context).display();
    String macro = folder.resolve("m.ijm").toString();
    assertTrue(Desktop.mhdm(folder, display, 0, "imagej", "-batch", macro).contains("nuclei.tif"));
  }

  @Test
  void aBatchMacroGivesTheCommandLinesPixelsAndStopsAtAnError() throws Exception {
    IJ.saveAsTiff(new ImagePlus("", Pictures.spots(1, 96, 80)), folder.resolve("a.tif").toString());
    Files.write(
        folder.resolve("m.ijm"),
        Arrays.asList(
            "open(getArgument() + '/a.tif');",
            "run('MHDM Deconvolve...', 'strength=2 scales');",
            "saveAs('tiff', getArgument() + '/macro.tif');",
            "run('MHDM Deconvolve...', 'tau=never');",
            "print('went on');"));
    String printed =
        Desktop.mhdm(
            folder,
            InImageJ.desktop(context).display(),
            1,
            "imagej",
            "-batch",
            folder.resolve("m.ijm").toString(),
            folder.toString());
    assertTrue(printed.contains("Option tau") && !printed.contains("went on"), printed);
    Desktop.mhdm(folder, "", 0, "deconvolve", "a.tif", "-o", "out", "--strength", "2", "--scales");
    assertArrayEquals(
        Pictures.values(IJ.openImage(folder.resolve("out/a/restored.tif").toString())),
        Pictures.values(IJ.openImage(folder.resolve("macro.tif").toString())));
  }
}
