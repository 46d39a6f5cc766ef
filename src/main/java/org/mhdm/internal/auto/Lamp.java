package org.mhdm.internal.auto;

import java.io.Serializable;
import java.util.Arrays;
import org.mhdm.internal.image.Volume;

/** The gains and shifts that put a volume's slices onto smooth curves of mean and contrast. */
final class Lamp implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] gains;
  private final double[] shifts;

  Lamp(Slices slices) {
    double smoothness = new Flicker(slices).smoothness();
    double[] means = smooth(slices.means, smoothness);
    double[] contrasts = smooth(slices.logContrasts, smoothness);
    gains = new double[means.length];
    shifts = new double[means.length];
    Arrays.setAll(gains, z -> Math.exp(contrasts[z] - slices.logContrasts[z]));
    Arrays.setAll(shifts, z -> means[z] - gains[z] * slices.means[z]);
  }

  /** Evens out a block that begins at this slice of the volume. */
  void even(Volume block, int firstSlice) {
    int plane = block.size(0) * block.size(1);
    float[] values = block.values();
    for (int z = 0; z < block.size(2); z++) {
      double gain = gains[firstSlice + z];
      double shift = shifts[firstSlice + z];
      // A volume that is constant or all gap has no contrast to follow.
      for (int at = z * plane; at < (z + 1) * plane && Double.isFinite(shift); at++) {
        values[at] = (float) (shift + gain * values[at]);
      }
    }
  }

  /** The least of |curve - values|^2 + smoothness |third differences|^2, by gradient descent. */
  private static double[] smooth(double[] values, double smoothness) {
    double[] curve = values.clone();
    double[] taps = {-1, 3, -3, 1};
    double rate = 1 / (1 + 64 * smoothness);
    for (int pass = 0; pass < 8 / rate; pass++) {
      double[] rough = Slices.differences(curve, 3);
      Arrays.setAll(curve, z -> curve[z] + rate * (values[z] - curve[z]));
      for (int z = 0; z < rough.length; z++) {
        for (int k = 0; k < taps.length; k++) {
          curve[z + k] -= rate * smoothness * taps[k] * rough[z];
        }
      }
    }
    return curve;
  }
}
