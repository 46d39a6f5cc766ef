package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import ij.text.TextPanel;
import ij.text.TextWindow;
import java.awt.Canvas;
import java.awt.Checkbox;
import java.awt.Component;
import java.awt.Label;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.MouseEvent;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mhdm.BeadFields;
import org.mhdm.Films;
import org.mhdm.Scenes;
import org.mhdm.internal.io.disk.Disk;

/**
 * Looking through results in their windows: the four stacks, a batch's table, beads and reports.
 */
@ExtendWith(InImageJ.class)
class ReviewIT {
  private static final String[] STACKS = {
    "image scales u_n", "image iterates U_n", "kernel scales k_n", "kernel iterates K_n"
  };

  private static final String INPUTS = new File("target/review").getAbsolutePath();

  /** Runs outside ImageJ, where the project's own classes can be reached. */
  @BeforeAll
  static void writeTheInputs() throws IOException {
    Outside.write();
  }

  @Test
  void theFourStacksMoveTogetherAndEachStepHasItsOwnRange() {
    Pictures.open("cells.tif");
    Gui.macro("run('MHDM Deconvolve...', 'scales method=paper steps=6');");
    ImagePlus kernels = Gui.image("cells kernel iterates K_n");
    float[] before = ((float[]) kernels.getStack().getPixels(2)).clone();
    Gui.image("cells image scales u_n").setSlice(2);
    Label range =
        Gui.find(kernels.getWindow(), Label.class, label -> "range".equals(label.getName()));
    Gui.until(
        "the kernel's step", () -> Gui.fromEventThread(range::getText).startsWith("K_1: 0 to "));
    for (String stack : STACKS) {
      assertEquals(2, Gui.image("cells " + stack).getSlice(), stack);
    }
    assertEquals(kernels.getRawStatistics().max, kernels.getDisplayRangeMax(), 1e-9);
    Rectangle shown = Gui.fromEventThread(() -> new Rectangle(kernels.getCanvas().getSrcRect()));
    assertEquals((kernels.getWidth() >> 1) + 0.5, shown.getCenterX());
    assertEquals((kernels.getHeight() >> 1) + 0.5, shown.getCenterY());
    Plot plot = (Plot) Gui.image("cells residual").getProperty(Plot.PROPERTY_KEY);
    assertArrayEquals(
        new float[] {1, 1},
        Gui.fromEventThread(() -> plot.getDataObjectArrays(plot.getNumPlotObjects() - 1)[0]));

    Gui.find(kernels.getWindow(), Checkbox.class, any -> true).setState(true);
    Gui.until(
        "the logarithmic display", () -> Gui.fromEventThread(range::getText).contains("log, "));
    assertArrayEquals(before, Pictures.values(kernels));
  }

  @Test
  void aMacroKeepsTheStepThatItChoseAndABlankScaleSaysWhy() {
    Pictures.open("cells.tif");
    String slice =
        Gui.macro(
            "run('MHDM Deconvolve...', 'scales psf_sigma=2');"
                + "selectImage('cells image iterates U_n'); setSlice(1); selectImage('cells image scales u_n'); setSlice(2); wait(400);"
                + "selectImage('cells image iterates U_n'); return '' + getSliceNumber();");
    assertEquals("1", slice);
    ImagePlus scales = Gui.image("cells kernel scales k_n");
    assertEquals(scales.getNSlices() - 1, scales.getOverlay().size());
  }

  @Test
  void aBatchsRowOpensItsInputAndItsResultWhichTheExplorerTakes() throws IOException {
    Path in = Gui.folder();
    Path out = Gui.folder();
    IJ.saveAsTiff(new ImagePlus("", Pictures.spots(1, 96, 96)), in.resolve("007.tif").toString());
    Gui.macro("run('MHDM Batch...', 'input=[" + in + "] output=[" + out + "] scales');");
    click("MHDM Batch summary", 0, 2);
    ImagePlus restored = Gui.image("007 restored");
    Gui.until("the result's turn", () -> restored.equals(WindowManager.getCurrentImage()));
    assertEquals(96, Gui.image("007.tif").getWidth());
    Gui.macro("selectImage('007 restored'); run('MHDM Explore Scales...', 'step=1');");
    ImagePlus iterates = IJ.openImage(out.resolve("007/image-iterates.tif").toString());
    assertArrayEquals(
        (float[]) iterates.getStack().getPixels(2),
        Pictures.values(Gui.image("007 step 1")),
        1e-2f);
  }

  @Test
  void aResultWithoutScalesOpensInTheExplorerAndSaysWhatIsMissing() throws IOException {
    Path in = Gui.folder();
    Path out = Gui.folder();
    IJ.saveAsTiff(new ImagePlus("", Pictures.spots(1, 96, 96)), in.resolve("a.tif").toString());
    Gui.macro(
        "run('MHDM Batch...', 'input=["
            + in
            + "] output=["
            + out
            + "]'); open('"
            + out.resolve("a/restored.tif")
            + "');");
    Gui.choose("MHDM Explore Scales...");
    Window explorer = Gui.window("MHDM Explore Scales: a.tif");
    Gui.until("the status", () -> Gui.text(explorer, "status").contains("saved without"));
    assertTrue(Gui.text(explorer, "status").contains("Open a.tif"));
    Component status = Gui.find(explorer, Component.class, one -> "status".equals(one.getName()));
    assertTrue(
        Gui.fromEventThread(
            () -> status.getY() + status.getHeight() <= status.getParent().getHeight()));
    String last = Gui.text(explorer, "status").replaceFirst(".*n = 0 to (\\d+).*", "$1");
    assertEquals(
        "U_" + last + ": image so far",
        Gui.find(explorer, Component.class, one -> "U_n".equals(one.getName()))
            .getAccessibleContext()
            .getAccessibleName());
    Gui.macro("selectImage('restored.tif'); run('MHDM Explore Scales...', 'step=0');");
    assertTrue(Gui.log().contains("has no steps to export"), Gui.log());
  }

  @Test
  void aBeadsRowShowsThatBeadAndItsMeanAlignsChannels() throws IOException {
    ImagePlus field = IJ.openImage(INPUTS + "/field.tif");
    field.show();
    Window dialog = Gui.dialog("MHDM Measure Beads...");
    Gui.set(dialog, "bead_size", "50");
    Gui.accept(dialog, "MHDM Measure Beads...");
    assertTrue(Gui.log().contains("Channel 2: Shift from the first channel"), Gui.log());
    click("field beads", 3, 1);
    ResultsTable beads = ResultsTable.getResultsTable("field beads");
    Gui.until("the circle", () -> field.getRoi() != null);
    assertEquals(beads.getValue("x", 3) + 0.5, field.getRoi().getFloatBounds().getCenterX(), 0.01);
    assertEquals(2, field.getChannel());
    assertEquals(beads.getValue("slice", 3), field.getSlice(), 0.5);

    Path folder = Gui.folder();
    Gui.macro(
        "selectImage('field mean bead'); run('MHDM Save Report...', 'file=["
            + folder.resolve("beads.html")
            + "]');"
            + "selectImage('field.tif'); run('Select None'); run('MHDM Deconvolve...', 'psf=[field mean bead] align_channels');"
            + "run('MHDM Save Report...', 'file=["
            + folder.resolve("result.html")
            + "]');");
    assertTrue(read(folder.resolve("beads.html")).contains("Beads in field.tif"));
    assertTrue(read(folder.resolve("result.html")).contains("shift from the first channel"));
  }

  @Test
  void theDialogOffersNeighbouringFramesForATimeLapse() {
    IJ.openImage(INPUTS + "/film.tif").show();
    Window dialog = Gui.dialog("MHDM Deconvolve...");
    Gui.click(dialog, "Use neighbouring frames");
    Gui.until("the intent", () -> Gui.text(dialog, "intent").contains("each with its neighbours"));
    Gui.accept(dialog, "MHDM Deconvolve...");
    assertTrue(Double.parseDouble(Gui.image("film restored").getProp("mhdm.effective_frames")) > 5);
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  private static final class Outside {
    static void write() throws IOException {
      Disk.delete(Paths.get(INPUTS));
      Scenes.save(BeadFields.record(BeadFields.apart(1), 1), Paths.get(INPUTS, "field.tif"));
      Scenes.save(
          Films.record(Films.spots(96, 96, 30, 0), 1, 96, 96, 1), Paths.get(INPUTS, "film.tif"));
    }
  }

  private static void click(String table, int row, int clicks) {
    TextPanel panel = ((TextWindow) Gui.window(table)).getTextPanel();
    Canvas canvas = Gui.find(panel, Canvas.class, any -> true);
    Gui.onEventThread(
        () -> {
          panel.setSelection(row, row);
          canvas.dispatchEvent(
              new MouseEvent(canvas, MouseEvent.MOUSE_CLICKED, 0, 0, 50, 50, clicks, false));
        });
  }
}
