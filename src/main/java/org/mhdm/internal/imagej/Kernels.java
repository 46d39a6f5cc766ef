package org.mhdm.internal.imagej;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;

/** How a PSF, or a stack of its steps, is displayed: at its core, which may be a few pixels. */
public final class Kernels {
  private static final String PROPERTY = Kernels.class.getName();
  private static final String VOLUME = PROPERTY + ".volume";

  /** The core reaches so many times as far as the values that are above this share of the peak. */
  private static final double FAINT = 0.03;

  private static final double SURROUND = 2;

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
    ImageProcessor plane = kernel.getProcessor();
    double faint = FAINT * peak(plane);
    int reach = 1;
    for (int i = 0; i < plane.getPixelCount(); i++) {
      if (Math.abs(plane.getf(i)) > faint) {
        reach = Math.max(reach, Math.abs(i % plane.getWidth() - plane.getWidth() / 2));
        reach = Math.max(reach, Math.abs(i / plane.getWidth() - plane.getHeight() / 2));
      }
    }
    return 2 * (int) Math.ceil(SURROUND * reach) + 1;
  }

  private static void prepare(ImagePlus kernel, boolean signed, int skipped) {
    ImageStack stack = kernel.getImageStack();
    for (int c = 1; c <= kernel.getNChannels(); c++) {
      double most = 0;
      int strongest = c;
      for (int from : new int[] {c + skipped, c}) {
        boolean wanted = most == 0;
        for (int n = from; wanted && n <= stack.getSize(); n += kernel.getNChannels()) {
          double peak = peak(stack.getProcessor(n));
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

  private static double peak(ImageProcessor plane) {
    double peak = 0;
    for (int i = 0; i < plane.getPixelCount(); i++) {
      peak = Math.max(peak, Math.abs(plane.getf(i)));
    }
    return peak;
  }
}
