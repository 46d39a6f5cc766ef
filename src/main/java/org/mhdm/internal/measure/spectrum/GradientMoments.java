package org.mhdm.internal.measure.spectrum;

import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Sampling;

/**
 * Moments of an image's gradients, which are taken between the sums of neighbouring squares of
 * pixels. They tell waves, noise and edges apart, which a power spectrum cannot.
 */
public final class GradientMoments {

  /**
   * The largest side, in pixels, of the squares between which gradients are taken. Larger squares
   * suit a wider blur, but an image holds fewer of them.
   */
  private static final int LARGEST_SIDE = 8;

  /**
   * Roughly the number of gradients that are taken in a large sample. More cost time, and lower
   * {@link #kurtosisError}.
   */
  private static final int GRADIENTS = 8192;

  private final int side;
  private int count;

  /** The sum of the gradients' squared magnitudes. */
  private double squares;

  /** The sum of the fourth powers of the gradients' magnitudes. */
  private double fourths;

  /** The sum of each gradient's squared magnitude times the cosine of four times its angle. */
  private double cosines;

  /** The sum of each gradient's squared magnitude times the sine of four times its angle. */
  private double sines;

  /**
   * Measures the gradients in a few slices of each sample.
   *
   * @param fwhm the blur's width in pixels. The squares' side is half of it, rounded down to a
   *     power of 2, and from 1 to 8.
   */
  public GradientMoments(List<Volume> samples, double fwhm) {
    side = Integer.highestOneBit((int) Math.max(1, Math.min(LARGEST_SIDE, fwhm / 2)));
    for (Volume sample : samples) {
      List<Volume> slices = Sampling.slices(sample);
      slices.forEach(slice -> add(slice, GRADIENTS / slices.size()));
    }
  }

  /**
   * Returns the mean fourth power of the gradients' magnitudes over their squared mean square. That
   * is 1.5 or less for a wave, 2 for Gaussian noise, and more for edges or spots.
   */
  public double kurtosis() {
    return count * fourths / (squares * squares);
  }

  /** Returns the standard error that {@link #kurtosis} has for Gaussian noise. */
  public double kurtosisError() {
    return 2 / Math.sqrt(count);
  }

  /**
   * Returns how well the edges are aligned: from 0 if they run in all directions to 1 if all are
   * parallel or at right angles.
   */
  public double squareness() {
    return Math.hypot(cosines, sines) / squares;
  }

  /** Returns the variance of the white noise whose gradients would have the same mean square. */
  public double power() {
    return squares / count / (4 * side * side);
  }

  private void add(Volume plane, int most) {
    int width = plane.length(0);
    int stride = Math.max(side, (int) Math.sqrt(plane.size() / (double) most)) | 1;
    for (int y = 0; y + 2 * side <= plane.length(1); y += stride) {
      for (int x = 0; x + 2 * side <= width; x += stride) {
        int top = y * width + x;
        int bottom = top + side * width;
        double falling = sum(plane, bottom + side) - sum(plane, top);
        double rising = sum(plane, top + side) - sum(plane, bottom);
        double square = falling * falling + rising * rising;
        double cos = falling * falling - rising * rising;
        double sin = 2 * falling * rising;
        count++;
        squares += square;
        fourths += square * square;
        cosines += square > 0 ? (cos * cos - sin * sin) / square : 0;
        sines += square > 0 ? 2 * cos * sin / square : 0;
      }
    }
  }

  /** Returns the sum of the square of pixels whose first pixel has this index. */
  private double sum(Volume plane, int corner) {
    double sum = 0;
    for (int y = 0, start = corner; y < side; y++, start += plane.length(0)) {
      for (int x = 0; x < side; x++) {
        sum += plane.values()[start + x];
      }
    }
    return sum;
  }
}
