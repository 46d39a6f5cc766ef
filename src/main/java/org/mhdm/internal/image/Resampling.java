package org.mhdm.internal.image;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Linear operations along one axis: each new pixel is a weighted sum of a few old ones. */
public final class Resampling {

  /**
   * Half the width, in pixels, of the Lanczos window of {@link #resample}. A wider window is truer
   * to a smooth kernel, and rings further.
   */
  private static final int LOBES = 4;

  /** Points at which a pixel's width is averaged. */
  private static final int PARTS = 9;

  private Resampling() {}

  /** The sums over so many pixels to each side. */
  public static Volume boxSum(Volume volume, int axis, int reach) {
    return map(
        volume,
        axis,
        volume.length(axis),
        i -> Taps.around(i, reach, volume.length(axis), offset -> 1));
  }

  /**
   * Interpolates at evenly spaced points, the middle one at {@code centre}, and averages each over
   * a width. All three lengths are in old pixels.
   */
  public static Volume resample(
      Volume volume, int axis, int length, double centre, double step, double width) {
    return map(
        volume,
        axis,
        length,
        i -> {
          int fromMiddle = i - length / 2;
          return Taps.around(
              centre + fromMiddle * step,
              LOBES + width / 2,
              volume.length(axis),
              offset -> {
                double sum = 0;
                for (int part = 0; part < PARTS; part++) {
                  sum += lanczos(offset + width * ((part + 0.5) / PARTS - 0.5), LOBES);
                }
                return sum / PARTS;
              });
        });
  }

  /**
   * Returns the voxels of this size whose middle one is interpolated at a point, with 0 beyond the
   * volume.
   */
  public static Volume around(Volume volume, double[] point, int[] size) {
    int[] corner = new int[3];
    int[] read = size.clone();
    for (int axis = 0; axis < size.length; axis++) {
      corner[axis] = (int) Math.floor(point[axis]) - size[axis] / 2 - LOBES;
      read[axis] += 2 * LOBES + 1;
    }
    Volume part = Grids.window(volume, corner, read);
    for (int axis = 0; axis < size.length; axis++) {
      part = resample(part, axis, size[axis], point[axis] - corner[axis], 1, 0);
    }
    return part;
  }

  /** Returns the Lanczos interpolation weight at a distance x, which is 0 beyond {@code lobes}. */
  public static double lanczos(double x, int lobes) {
    if (x == Math.rint(x) || Math.abs(x) > lobes) {
      return x == 0 ? 1 : 0;
    }
    return lobes
        * Math.sin(Math.PI * x)
        * Math.sin(Math.PI * x / lobes)
        / (Math.PI * x * Math.PI * x);
  }

  private static Volume map(Volume volume, int axis, int length, IntFunction<Taps> rule) {
    int[] size = volume.shape();
    size[axis] = length;
    Volume result = new Volume(size);
    float[] from = volume.values();
    float[] to = result.values();
    int inner = axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1];
    Taps[] taps = new Taps[length];
    Arrays.setAll(taps, rule);
    for (int line = 0; line < to.length / inner; line++) {
      Taps each = taps[line % length];
      for (int k = 0; k < each.indices.length; k++) {
        int source = (line / length * volume.length(axis) + each.indices[k]) * inner;
        float weight = (float) each.weights[k];
        for (int i = 0; i < inner; i++) {
          to[line * inner + i] += weight * from[source + i];
        }
      }
    }
    return result;
  }

  private static final class Taps {
    final int[] indices;
    final double[] weights;

    Taps(int[] indices, double[] weights) {
      this.indices = indices;
      this.weights = weights;
    }

    static Taps around(double at, double reach, int length, DoubleUnaryOperator weight) {
      int first = (int) Math.max(0, Math.ceil(at - reach));
      int[] indices =
          IntStream.rangeClosed(first, (int) Math.min(length - 1, Math.floor(at + reach)))
              .toArray();
      return new Taps(
          indices, Arrays.stream(indices).mapToDouble(i -> weight.applyAsDouble(i - at)).toArray());
    }
  }
}
