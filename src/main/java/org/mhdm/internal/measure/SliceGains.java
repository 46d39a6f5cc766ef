package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;
import org.mhdm.internal.image.Volume;

/**
 * The corrections for the slices of one volume: which slices were lost and, if the lamp flickered
 * or dipped, a gain and a shift for each slice. These put the slices' means and contrasts onto
 * smooth curves along z.
 */
public final class SliceGains {

  /** The instance that masks no slice and corrects none. */
  static final SliceGains NONE = new SliceGains();

  private final BitSet lost;
  private final BitSet dipped = new BitSet();
  private final double[] gains;
  private final double[] shifts;

  private SliceGains() {
    lost = new BitSet();
    gains = new double[0];
    shifts = gains;
  }

  SliceGains(SliceLevels slices, boolean flickers) {
    lost = LostSlices.of(slices);
    slices.replaceByNeighbours(lost);
    List<LampDip> dips = flickers ? Collections.emptyList() : LampDip.in(slices);
    gains = new double[flickers || !dips.isEmpty() ? slices.means.length : 0];
    shifts = new double[gains.length];
    Arrays.fill(gains, 1);
    if (flickers) {
      fit(slices);
    }
    for (LampDip dip : dips) {
      for (int i = 0, z = dip.first; i < dip.gains.length; i++, z++) {
        dipped.set(z);
        gains[z] = 1 / dip.gains[i];
        shifts[z] = dip.means[i] - gains[z] * slices.means[z];
      }
    }
  }

  /** Returns a block's slices that lie in a {@link LampDip}, counted from the block's first. */
  BitSet dipped(Volume block, int firstSlice) {
    return dipped.get(firstSlice, firstSlice + block.length(2));
  }

  /**
   * Sets the bits in {@code mask} of all pixels in a block's lost slices, and returns those slices,
   * counted from the block's first.
   *
   * @param firstSlice the index of the block's first slice in the volume
   */
  BitSet markLost(Volume block, int firstSlice, BitSet mask) {
    int plane = block.length(0) * block.length(1);
    BitSet own = lost.get(firstSlice, firstSlice + block.length(2));
    own.stream().forEach(z -> mask.set(z * plane, (z + 1) * plane));
    return own;
  }

  private void fit(SliceLevels slices) {
    double smoothness = new Flicker(slices).smoothness();
    double[] means = smooth(slices.means, smoothness);
    double[] contrasts = smooth(slices.logContrasts, smoothness);

    Arrays.setAll(gains, z -> Math.exp(contrasts[z] - slices.logContrasts[z]));
    Arrays.setAll(shifts, z -> means[z] - gains[z] * slices.means[z]);
  }

  /**
   * Applies each slice's gain and shift to a block in place.
   *
   * @param firstSlice the index of the block's first slice in the volume
   */
  void correctFlicker(Volume block, int firstSlice) {
    int plane = block.length(0) * block.length(1);
    float[] values = block.values();
    for (int z = 0; z < block.length(2) && gains.length > 0; z++) {
      double gain = gains[firstSlice + z];
      double shift = shifts[firstSlice + z];
      // The shift is not finite if the volume is constant or has no measured pixel.
      for (int at = z * plane; at < (z + 1) * plane && Double.isFinite(shift); at++) {
        values[at] = (float) (shift + gain * values[at]);
      }
    }
  }

  /**
   * Returns the curve that minimises |curve - values|^2 + smoothness |third differences of the
   * curve|^2, found by conjugate gradients.
   */
  private static double[] smooth(double[] values, double smoothness) {
    if (!Double.isFinite(smoothness + Arrays.stream(values).sum())) {
      return values;
    }
    RealLinearOperator normal =
        new RealLinearOperator() {
          @Override
          public int getRowDimension() {
            return values.length;
          }

          @Override
          public int getColumnDimension() {
            return values.length;
          }

          @Override
          public RealVector operate(RealVector curve) {
            double[] padded = new double[values.length + 3];
            System.arraycopy(
                SliceLevels.differences(curve.toArray(), 3), 0, padded, 3, values.length - 3);
            return curve.combine(
                1, -smoothness, new ArrayRealVector(SliceLevels.differences(padded, 3)));
          }
        };
    return new ConjugateGradient(Integer.MAX_VALUE, Math.ulp(1f), false)
        .solve(normal, new ArrayRealVector(values))
        .toArray();
  }
}
