package org.mhdm.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.RunFile;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Settings;

class InputTest {
  private static final Settings SLICES = Settings.DEFAULTS.with(Option.PAGES, Pages.SLICES);

  @Test
  void pagesRelabelAFileOnlyWhenGiven() {
    MemoryImage channels = new MemoryImage(new ImageInfo(1, 1, 1, 9, 1));
    for (int c = 0; c < 9; c++) {
      channels.write(c, 0, channels.info().interval(), new Volume(new float[] {c}, 1, 1));
    }
    Input stack = new Input(channels, SLICES);
    assertArrayEquals(
        new float[] {2, 3, 4},
        stack.read(0, 0, Intervals.createMinSize(0, 0, 2, 1, 1, 3)).values());
    assertEquals(9, new Input(channels, Settings.DEFAULTS).info().channels());
    assertTrue(
        report(channels.info(), Settings.DEFAULTS).warnings().get(0).contains("option pages"));
    for (Settings settings : Arrays.asList(SLICES, Settings.DEFAULTS)) {
      assertEquals(settings, RunFile.settings(report(stack.info(), settings).json()));
    }
  }

  @Test
  void theVoxelIsCorrectedAndAMissingStepIsNamed() {
    ImageInfo info = new ImageInfo(1, 1, 3, 1, 1).withCalibration(100, 100, Double.NaN, "nm");
    assertTrue(report(info, Settings.DEFAULTS).warnings().get(0).contains("z_step"));
    Settings stepped = Settings.DEFAULTS.with(Option.Z_STEP, 0.25);
    assertEquals(250, new Input(new MemoryImage(info), stepped).info().sliceSpacing(), 1e-9);
    ImageInfo both =
        new Input(new MemoryImage(info), stepped.with(Option.PIXEL_SIZE, 0.108)).info();
    assertEquals("0.108 0.25", both.microns(1) + " " + both.microns(2));
    assertThrows(
        MhdmException.class,
        () -> new Input(new MemoryImage(new ImageInfo(1, 1, 3, 1, 1)), stepped));
  }

  @Test
  void badJsonIsNamedByLineAndCause() {
    String message =
        assertThrows(
                MhdmException.class, () -> RunFile.settings("{\n\"format\": 1\n\"settings\": {}}"))
            .getMessage();
    assertTrue(message.contains("comma") && message.contains("line 3"), message);
  }

  private static Report report(ImageInfo info, Settings settings) {
    return new Report("image", info, settings, Collections.emptyList());
  }
}
