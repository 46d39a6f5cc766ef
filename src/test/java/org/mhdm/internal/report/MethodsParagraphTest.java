package org.mhdm.internal.report;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

class MethodsParagraphTest {
  @Test
  void aStackThatWasRestoredAsPlanesIsSaidToBe() {
    Report report = run(Scenes.spots(1, 64, 64, 4));
    assertTrue(MethodsParagraph.of(report).startsWith("The image was deconvolved plane by plane"));
    assertTrue(report.json().contains("\"restored_as\": \"planes\""));
  }

  @Test
  void itNamesTheStopAndTheSliceThatWasIgnored() {
    Volume stack = Scenes.spots(1, 64, 64, 16);
    System.arraycopy(new float[64 * 64], 0, stack.values(), 15 * 64 * 64, 64 * 64);
    Report report = run(stack);
    String text = MethodsParagraph.of(report);
    assertTrue(text.startsWith("The z-stack was deconvolved in three dimensions"), text);
    assertTrue(
        text.contains("error of the result was least") && text.contains("slice 16 was ignored"),
        text);
    assertFalse(report.warnings().toString().contains("denoised"));
  }

  @Test
  void anImageThatWasLeftUnchangedIsNotSaidToBeDeconvolved() {
    String text = MethodsParagraph.of(run(new Volume(32, 32)));
    assertTrue(text.contains("left unchanged") && !text.contains("was deconvolved"), text);
  }

  private static Report run(Volume image) {
    return Runs.run(
        "test", MemoryImage.of(image), Settings.DEFAULTS, new MemoryOutputs(), Task.silent());
  }
}
