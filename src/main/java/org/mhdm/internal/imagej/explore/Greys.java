package org.mhdm.internal.imagej.explore;

import ij.process.FloatProcessor;
import java.awt.image.BufferedImage;
import java.util.Collections;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Contrast;
import org.mhdm.internal.text.Rounding;

/** A display range: the values that are drawn black and white. */
final class Greys {

  private final double black;
  private final double white;

  private Greys(double black, double white) {
    this.black = black;
    this.white = white > black ? white : black + 1;
  }

  /** The range of nearly all the pixels of an image. */
  static Greys of(Volume plane) {
    double[] range = Contrast.range(Collections.singletonList(plane.values()));
    return new Greys(range[0], range[1]);
  }

  /** The range of all the pixels, for a kernel, whose few brightest are what matters. */
  static Greys whole(Volume plane) {
    FloatProcessor processor = processor(plane);
    return new Greys(processor.getMin(), processor.getMax());
  }

  /** The range that holds this one and has 0 as middle grey. */
  Greys signed() {
    double reach = Math.max(-black, white);
    return new Greys(-reach, reach);
  }

  BufferedImage draw(Volume plane) {
    FloatProcessor processor = processor(plane);
    processor.setMinAndMax(black, white);
    return processor.convertToRGB().getBufferedImage();
  }

  @Override
  public String toString() {
    return Rounding.text(black) + " to " + Rounding.text(white);
  }

  private static FloatProcessor processor(Volume plane) {
    return new FloatProcessor(plane.length(0), plane.length(1), plane.values());
  }
}
