package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.frame.Recorder;
import java.awt.Window;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The uncertainty map, from the dialogs and from a recorded macro. */
@ExtendWith(InImageJ.class)
class UncertaintyIT {
  private static final String DECONVOLVE = "MHDM Deconvolve...";
  private static final String BATCH = "MHDM Batch...";

  @Test
  void theMapOpensOnTheResultsSliceAndItsRecordedLineReplays() throws Exception {
    Gui.macro(
        "run('MHDM Open Sample', 'sample=cell-stack'); makeRectangle(20, 20, 48, 48); run('Duplicate...', 'title=cell duplicate'); close('cell-stack.tif');");
    ImagePlus input = Gui.image("cell");
    Recorder recorder = Gui.record();
    Window dialog = Gui.dialog(DECONVOLVE);
    Gui.click(dialog, "Advanced");
    Gui.click(dialog, "Uncertainty map");
    Gui.accept(dialog, DECONVOLVE);
    ImagePlus restored = Gui.image("cell restored");
    ImagePlus map = Gui.image("cell uncertainty");
    assertArrayEquals(restored.getDimensions(), map.getDimensions());
    assertEquals(restored.getCurrentSlice(), map.getCurrentSlice());
    assertEquals(input.getCalibration().pixelDepth, map.getCalibration().pixelDepth);
    assertEquals(0, map.getDisplayRangeMin());
    assertTrue(map.getDisplayRangeMax() > map.getStatistics().mean);
    assertTrue(map.getDisplayRangeMax() < restored.getDisplayRangeMax());
    Gui.assertUncovered(input, restored, map);

    String line = Gui.recorded(recorder, DECONVOLVE);
    Gui.macro("selectImage(" + input.getID() + ");" + line);
    assertArrayEquals(Pictures.values(map), Pictures.values(Gui.image("cell uncertainty-1")));
  }

  @Test
  void theBatchDialogWritesTheMap() throws Exception {
    Path in = Gui.folder();
    Path out = Gui.folder();
    IJ.saveAsTiff(new ImagePlus("", Pictures.spots(1, 64, 64)), in.resolve("a.tif").toString());
    Window dialog = Gui.dialog(BATCH);
    Gui.set(dialog, "input", in.toString());
    Gui.set(dialog, "output", out.toString());
    Gui.click(dialog, "Uncertainty map");
    Gui.accept(dialog, BATCH);
    assertTrue(Files.exists(out.resolve("a/uncertainty.tif")));
  }
}
