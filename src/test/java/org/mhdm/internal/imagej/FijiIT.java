package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;

/** The plugin in a real Fiji: {@code mvn verify -Dfiji=FOLDER}. */
@EnabledIfSystemProperty(named = "fiji", matches = ".+")
@ExtendWith(InImageJ.class)
class FijiIT {
  private static final String DECONVOLVE = "MHDM Deconvolve...";

  @Test
  void aBatchKeepsNamesColoursAndOpticsAndLeavesThePreferencesAlone() throws Exception {
    Path in = Gui.folder();
    Path out = Gui.folder();
    FijiFiles.write(in.resolve("a.ome"));
    FijiFiles.write(in.resolve("b.ics"));
    String before = preferences();
    Gui.macro("run('MHDM Batch...', 'input=[" + in + "] output=[" + out + "]');");
    assertEquals(before, preferences());
    assertTrue(Gui.log().contains("2 of 2 files are done"), Gui.log());
    assertTrue(Files.exists(out.resolve("b/restored.tif")));
    CompositeImage restored =
        (CompositeImage) IJ.openImage(out.resolve("a/restored.tif").toString());
    assertEquals("actin", restored.getStack().getSliceLabel(2));
    assertEquals(0x0000ff, restored.getChannelLut(1).getRGB(255) & 0xffffff);
    assertEquals(0xff0000, restored.getChannelLut(2).getRGB(255) & 0xffffff);
    assertOptics(restored, 600);
    assertEquals("[]", InsideFiji.ASKED.toString());
  }

  @Test
  void aCopyHasTheOpticsOfItsOpenOriginalOrSaysThatTheyAreMissing() throws Exception {
    ImagePlus original =
        FijiFiles.open(FijiFiles.write(Gui.folder().resolve("a.ome")), "Composite");
    String restore = "run('" + DECONVOLVE + "', ''); rename('";
    Gui.macro(
        "selectImage('a.ome'); run('Duplicate...', 'title=copy duplicate');"
            + (restore + "duplicate');")
            + "selectImage('copy'); run('Split Channels'); selectImage('C2-copy');"
            + (restore + "split');"));
    assertOptics(Gui.image("duplicate"), 460);
    assertOptics(Gui.image("split"), 600);
    assertFalse(Gui.log().contains("has lost"), Gui.log());

    Gui.onEventThread(original::close);
    Gui.macro("close('duplicate'); close('split'); selectImage('C1-copy');" + restore + "alone');");
    assertTrue(Gui.image("alone").getProp("mhdm.notes").contains("has lost what its file said"));
  }

  @Test
  void channelsThatAreShownInGreyArePreviewedInGrey() throws Exception {
    FijiFiles.open(FijiFiles.write(Gui.folder().resolve("a.ome")), "Grayscale");
    Gui.assertGreyPreview(Gui.dialog(DECONVOLVE));
  }

  @Test
  void aFileInputIsReadByBioFormats() throws Exception {
    Path file = FijiFiles.write(Gui.folder().resolve("a.ome"));
    assertOptics((ImagePlus) command("", "'file', new File('" + file + "')").get("restored"), 600);
  }

  @Test
  void aDatasetIsRestoredWithItsAxesAndCalibration() throws Exception {
    Map<?, ?> outputs =
        command(
            "import net.imagej.axis.*;"
                + "d = fiji.dataset().create(new long[] {2, 96, 80}, 'cells', new AxisType[] {Axes.CHANNEL, Axes.X, Axes.Y}, 32, true, true);"
                + "d.setAxis(new DefaultLinearAxis(Axes.X, 'um', 0.1d), 1);"
                + "d.setAxis(new DefaultLinearAxis(Axes.Y, 'um', 0.1d), 2);"
                + "for (int c = 0; c < 2; c++) {"
                + "  p = org.mhdm.internal.imagej.Pictures.spots(c + 1, 96, 80); at = d.randomAccess();"
                + "  for (int i = 0; i < 96 * 80; i++) { at.setPosition(new int[] {c, i % 96, i / 96}); at.get().setReal((double) p.getf(i)); }"
                + "}",
            "'img', d, 'scales', true");
    ImagePlus restored = (ImagePlus) outputs.get("restored");
    assertArrayEquals(new int[] {96, 80, 2, 1, 1}, restored.getDimensions());
    assertEquals(0.1, restored.getCalibration().pixelWidth, 1e-9);
    assertEquals("cells restored", restored.getTitle());
    assertTrue(((ImagePlus) outputs.get("imageScales")).getNSlices() > 2);
    assertTrue(((ImagePlus) outputs.get("residualPlot")).getWidth() > 400);

    ImagePlus second =
        (ImagePlus)
            command(
                    "",
                    "'image', new ij.ImagePlus('', org.mhdm.internal.imagej.Pictures.spots(2, 96, 80))")
                .get("restored");
    assertArrayEquals(Pictures.values(second), (float[]) restored.getStack().getPixels(2), 0.5f);
    @SuppressWarnings("unchecked")
    Img<FloatType> img = (Img<FloatType>) outputs.get("restoredImg");
    assertEquals("net.imagej.ImgPlus", img.getClass().getName());
    assertEquals(
        restored.getStack().getVoxel(30, 20, 1),
        img.randomAccess().setPositionAndGet(1, 30, 20).get());
  }

  @Test
  void aScriptsEmptyOptionsOpenNoDialog() {
    new MacroIT().aScriptsEmptyOptionsOpenNoDialog();
  }

  @Test
  void theResultStaysTheCurrentImage() {
    new MacroIT().theResultStaysTheCurrentImage();
  }

  @Test
  void theScalesOpenClearOfEachOtherAndShowTheirContent() {
    new LayoutIT().theScalesOpenClearOfEachOtherAndShowTheirContent();
  }

  private static void assertOptics(ImagePlus restored, int emission) {
    String info = restored.getInfoProperty();
    for (String fact :
        Arrays.asList("\"modality\": \"confocal\"", "\"na\": 1.2", "\"wavelength\": " + emission)) {
      assertTrue(info.contains(fact), fact + " in " + info);
    }
  }

  /** The outputs of the command Deconvolve with these inputs. */
  private static Map<?, ?> command(String before, String inputs)
      throws ReflectiveOperationException {
    return (Map<?, ?>)
        InsideFiji.script(
            before,
            "fiji.command().run('org.mhdm.commands.Deconvolve', false, new Object[] {"
                + inputs
                + "}).get().getOutputs();");
  }

  /** Those of Bio-Formats. */
  private static String preferences() throws ReflectiveOperationException {
    Field all = Prefs.class.getDeclaredField("ijPrefs");
    all.setAccessible(true);
    Map<Object, Object> own = new TreeMap<>((Map<?, ?>) all.get(null));
    own.keySet().removeIf(key -> !key.toString().contains("bioformats"));
    assertFalse(own.isEmpty());
    return own.toString();
  }
}
