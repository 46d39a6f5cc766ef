package org.mhdm.internal.imagej;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.TextRoi;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Font;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;

/** How a PSF, or a stack of its steps, is displayed: at its core, which may be a few pixels. */
public final class Kernels {
  private static final String PROPERTY = Kernels.class.getName();
  private static final String VOLUME = PROPERTY + ".volume";

  /** What a kernel's scale says where it is blank. */
  public static final String UNCHANGED = "PSF not changed in this step";

  private Kernels() {}

  /** Shows each channel from zero to its peak. */
  public static void prepare(ImagePlus kernel) {
    prepare(kernel, false, 0);
  }

  /**
   * The same for signed scales, with zero as the middle grey. Step 0 dwarfs the others, and is
   * ignored unless they are all zero.
   */
  static void prepareScales(ImagePlus scales, int planesInStep) {
    prepare(scales, true, planesInStep * scales.getNChannels());
    Overlay words = new Overlay();
    for (int c = 1; c <= scales.getNChannels(); c++) {
      for (int step = 1; step < scales.getNSlices() * scales.getNFrames() / planesInStep; step++) {
        if (isBlank(scales, c, step, planesInStep)) {
          words.add(unchanged(scales, c, step, planesInStep));
        }
      }
    }
    scales.setOverlay(words.size() == 0 ? null : words);
  }

  private static boolean isBlank(ImagePlus scales, int channel, int step, int planesInStep) {
    return IntStream.range(step * planesInStep, (step + 1) * planesInStep)
        .allMatch(
            plane ->
                Sections.peak(
                        volume(
                            scales
                                .getImageStack()
                                .getProcessor(plane * scales.getNChannels() + channel)))
                    == 0);
  }

  /** Returns the words for a blank scale, which keep their size and place on the screen. */
  private static Roi unchanged(ImagePlus scales, int channel, int step, int planesInStep) {
    TextRoi words =
        new TextRoi(
            4, 2, UNCHANGED.replace(" in ", "\nin "), new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    words.setNonScalable(true);
    words.setStrokeColor(Color.WHITE);
    if (scales.isHyperStack()) {
      words.setPosition(channel, planesInStep > 1 ? 0 : step + 1, planesInStep > 1 ? step + 1 : 0);
    } else {
      words.setPosition(step + 1);
    }
    return words;
  }

  /** Marks a PSF as that of a stack. */
  public static void markVolume(ImagePlus psf) {
    psf.setProperty(VOLUME, true);
  }

  /** Whether it is a stack's PSF, and no stack of steps. */
  public static boolean isVolume(ImagePlus image) {
    return image.getProperty(VOLUME) != null;
  }

  public static boolean isOne(ImagePlus image) {
    return image.getProperty(PROPERTY) != null;
  }

  /** Goes to the first channel's strongest plane, and returns the size of its core. */
  public static int showCore(ImagePlus kernel) {
    kernel.setPosition((Integer) kernel.getProperty(PROPERTY));
    return 2 * Sections.litReach(volume(kernel.getProcessor())) + 1;
  }

  private static void prepare(ImagePlus kernel, boolean signed, int skipped) {
    ImageStack stack = kernel.getImageStack();
    for (int c = 1; c <= kernel.getNChannels(); c++) {
      double most = 0;
      int strongest = c;
      for (int from : new int[] {c + skipped, c}) {
        boolean wanted = most == 0;
        for (int n = from; wanted && n <= stack.getSize(); n += kernel.getNChannels()) {
          double peak = Sections.peak(volume(stack.getProcessor(n)));
          strongest = peak > most ? n : strongest;
          most = Math.max(most, peak);
        }
      }
      Contrast.setRange(kernel, c, new double[] {signed ? -most : 0, most});
      if (c == 1) {
        kernel.setProperty(PROPERTY, strongest);
      }
    }
  }

  private static Volume volume(ImageProcessor plane) {
    return new Volume((float[]) plane.getPixels(), plane.getWidth(), plane.getHeight());
  }
}
