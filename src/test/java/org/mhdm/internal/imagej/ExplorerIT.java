package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Window;
import java.awt.datatransfer.DataFlavor;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** MHDM Explore Scales in a real ImageJ. */
@ExtendWith(InImageJ.class)
class ExplorerIT {
  private static final String COMMAND = "MHDM Explore Scales...";

  @Test
  void theSliderAndAWeightExportAMixThatReplays() {
    Pictures.open("cells.tif");
    Gui.macro("run('MHDM Deconvolve...', 'scales');");
    ImagePlus restored = Gui.image("cells restored");
    IJ.selectWindow(restored.getID());
    Recorder recorder = Gui.record();
    Window explorer = Gui.dialog(COMMAND);
    JSlider slider = Gui.find(explorer, JSlider.class, one -> true);
    JSpinner weight = Gui.find(explorer, JSpinner.class, one -> "weight 2".equals(one.getName()));
    Gui.onEventThread(() -> slider.setValue(3));
    Gui.onEventThread(() -> weight.setValue(150));
    for (String picture : new String[] {"u_", "U_", "k_", "K_"}) {
      awaitCaption(explorer, picture + "n", picture + "3");
    }
    awaitCaption(explorer, "split", "input | mix up to step 3");
    Gui.click(explorer, "Export");

    ImagePlus mix = Gui.image("cells mix");
    float[] expected =
        ((float[]) Gui.image("cells image iterates U_n").getStack().getPixels(4)).clone();
    float[] scale = (float[]) Gui.image("cells image scales u_n").getStack().getPixels(3);
    for (int i = 0; i < expected.length; i++) {
      expected[i] += 0.5f * scale[i];
    }
    assertArrayEquals(expected, Pictures.values(mix), 0.01f);
    assertEquals(0.1, mix.getCalibration().pixelWidth);

    String line = Gui.recorded(recorder, COMMAND);
    assertEquals("run(\"" + COMMAND + "\", \"step=3 weights=1/1/1.5/1\");", line);
    Gui.macro(
        "setBatchMode(true); selectImage("
            + restored.getID()
            + ");"
            + line
            + "rename('replayed'); setBatchMode('show');");
    assertArrayEquals(Pictures.values(mix), Pictures.values(Gui.image("replayed")));
  }

  @Test
  void anImageThatIsNotYetRestoredIsRestoredAndGetsItsMethodsParagraph() throws Exception {
    Pictures.open("cells.tif");
    Window explorer = Gui.dialog(COMMAND);
    awaitCaption(explorer, "residual", "input - PSF");
    Gui.image("cells restored");
    Gui.click(explorer, "Copy");
    String paragraph =
        (String) explorer.getToolkit().getSystemClipboard().getData(DataFlavor.stringFlavor);
    assertTrue(
        paragraph.matches(
            "(?s).*MHDM Deconvolution \\d.*Wolf.*automatic method.*full width at half maximum of .* µm\\..*was least\\."),
        paragraph);
  }

  @Test
  void aMacroIsStoppedByABadStepOrAnEditedInput() {
    ImagePlus input = Pictures.open("cells.tif");
    Gui.macro("run('MHDM Deconvolve...'); run('" + COMMAND + "', 'step=99');");
    assertTrue(Gui.log().contains("Option step must be"), Gui.log());
    input.getProcessor().invert();
    Gui.macro("selectImage('cells restored'); run('" + COMMAND + "', 'step=1');");
    assertTrue(Gui.log().contains("has been edited"), Gui.log());
    assertNull(WindowManager.getImage("cells step 1"));
  }

  private static void awaitCaption(Window explorer, String name, String start) {
    JPanel picture = Gui.find(explorer, JPanel.class, one -> name.equals(one.getName()));
    Gui.until(
        start,
        () ->
            String.valueOf(
                    Gui.fromEventThread(() -> picture.getAccessibleContext().getAccessibleName()))
                .startsWith(start));
  }
}
