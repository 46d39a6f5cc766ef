package org.mhdm.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.filter.GaussianBlur;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.util.Random;

/** Small seeded images, made with ImageJ alone. */
public final class Pictures {
  private Pictures() {}

  /** A 16-bit plane of blurred spots with noise, all of whose values would also fit in 8 bits. */
  public static ImageProcessor spots(long seed, int width, int height) {
    Random random = new Random(seed);
    FloatProcessor plane = sharp(random, width, height);
    new GaussianBlur().blurGaussian(plane, 1.8);
    for (int i = 0; i < plane.getPixelCount(); i++) {
      plane.setf(i, (float) Math.min(250, plane.getf(i) + 20 + 1.5 * random.nextGaussian()));
    }
    return plane.convertToShort(false);
  }

  /** Discs of many sizes on black. */
  public static FloatProcessor sharp(Random random, int width, int height) {
    FloatProcessor plane = new FloatProcessor(width, height);
    for (int spot = 0; spot < width * height / 100; spot++) {
      int size = 2 + (int) (12 * Math.pow(random.nextDouble(), 3));
      plane.setValue(40 + random.nextInt(160));
      plane.fillOval(random.nextInt(width), random.nextInt(height), size, size);
    }
    return plane;
  }

  /** Opens a calibrated plane in a window. */
  public static ImagePlus open(String title) {
    ImagePlus image = new ImagePlus(title, spots(1, 112, 96));
    image.getCalibration().pixelWidth = 0.1;
    image.getCalibration().pixelHeight = 0.1;
    image.getCalibration().setUnit("micron");
    image.show();
    IJ.selectWindow(image.getID());
    return image;
  }

  public static float[] values(ImagePlus image) {
    return (float[]) image.getProcessor().convertToFloat().getPixelsCopy();
  }
}
