package org.mhdm.internal.imagej;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Display ranges, which change how an image looks and never its values. */
public final class Contrast {
  /** The share of pixels shown as black and as white: more is brighter, but burns out the peaks. */
  private static final double SATURATED = 0.0005;

  /** The same for signed scales, most of which are faint beside their few strongest pixels. */
  private static final double SATURATED_SIGNED = 0.002;

  /** Pixels looked at in a channel: enough to place those shares, and sorted in milliseconds. */
  private static final int SAMPLES = 100_000;

  private Contrast() {}

  /** The values to show as black and as white. */
  public static double[] range(List<float[]> planes) {
    List<ImageProcessor> wrapped = new ArrayList<>();
    planes.forEach(plane -> wrapped.add(new FloatProcessor(plane.length, 1, plane)));
    return range(wrapped, SATURATED);
  }

  /** Spreads each channel over its display range. RGB is left as it is. */
  static void stretch(ImagePlus image) {
    for (int c = 1; c <= image.getNChannels() && image.getBitDepth() != 24; c++) {
      setRange(image, c, range(planes(image, c, 0), SATURATED));
    }
  }

  /** Shows zero as black in each channel, so that the brightness is proportional to the value. */
  static void stretchFromZero(ImagePlus image) {
    for (int c = 1; c <= image.getNChannels(); c++) {
      setRange(image, c, new double[] {0, range(planes(image, c, 0), SATURATED)[1]});
    }
  }

  /**
   * Shows zero as the middle grey, and ignores step 0, which holds the mean and dwarfs the rest.
   */
  static void centre(ImagePlus scales, int planesInStep) {
    for (int c = 1; c <= scales.getNChannels(); c++) {
      int skipped = scales.getNSlices() * scales.getNFrames() > planesInStep ? planesInStep : 0;
      double[] range = range(planes(scales, c, skipped), SATURATED_SIGNED);
      double reach = Math.max(Math.abs(range[0]), Math.abs(range[1]));
      setRange(scales, c, new double[] {-reach, reach});
    }
  }

  private static List<ImageProcessor> planes(ImagePlus image, int channel, int skipped) {
    List<ImageProcessor> planes = new ArrayList<>();
    ImageStack stack = image.getImageStack();
    for (int n = channel + skipped * image.getNChannels();
        n <= stack.getSize();
        n += image.getNChannels()) {
      planes.add(stack.getProcessor(n));
    }
    return planes;
  }

  private static double[] range(List<ImageProcessor> planes, double saturated) {
    int pixels = planes.get(0).getPixelCount();
    long total = (long) pixels * planes.size();
    float[] sample = new float[(int) Math.min(total, SAMPLES)];
    Random random = new Random(0);
    int count = 0;
    for (int i = 0; i < sample.length; i++) {
      long at = total <= SAMPLES ? i : (long) (random.nextDouble() * total);
      sample[count] = planes.get((int) (at / pixels)).getf((int) (at % pixels));
      count += Float.isFinite(sample[count]) ? 1 : 0;
    }
    Arrays.sort(sample, 0, count);
    int tail = (int) (saturated * count);
    return count == 0 ? new double[] {0, 1} : new double[] {sample[tail], sample[count - 1 - tail]};
  }

  /** Sets a channel's display range. An empty one shows its value as the middle grey. */
  public static void setRange(ImagePlus image, int channel, double[] given) {
    double[] range = given[1] > given[0] ? given : new double[] {given[0] - 1, given[0] + 1};
    if (image.isComposite()) {
      LUT lut = ((CompositeImage) image).getChannelLut(channel);
      lut.min = range[0];
      lut.max = range[1];
      // Setting the LUT would show a channel in its colour, whatever the mode.
      if (image.getCompositeMode() != IJ.GRAYSCALE) {
        ((CompositeImage) image).setChannelLut(lut, channel);
      }
    }
    if (channel == image.getChannel()) {
      image.getProcessor().setMinAndMax(range[0], range[1]);
    }
  }
}
