package org.mhdm.internal.temporal;

import org.mhdm.internal.image.CellField;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The smooth gain and offset that give a neighbouring frame the brightness of a frame. So bleaching
 * and flicker are not taken for motion, and the frame's average keeps them. Immutable.
 */
final class Brightness {
  /**
   * The side, in pixels, of the cells on which the brightness is matched. Smaller ones follow
   * uneven bleaching more closely, and leave more of the frame's own noise in its average.
   */
  static final int CELL = 32;

  /**
   * The light that both frames are given on top of their own, in deviations of the noise in the
   * dark. It keeps the gain near 1 in an empty field.
   */
  private static final double LEAST_LIGHT = 0.3;

  private final CellField gains;
  private final CellField offsets;
  private final CellField noises;

  /**
   * Compares the weighted local means of two planes, which are in the units of their noise.
   *
   * @param counted 1 where both were measured, and else 0
   */
  Brightness(
      Volume own, Volume neighbour, float[] weights, float[] counted, FrameNoise noise, Task task) {
    Cells cells = new Cells(own, CELL, task);
    Volume gain = cells.sums(neighbour.values(), weights);
    Volume offset = cells.sums(own.values(), weights);
    float[] totals = cells.sums(weights, counted).values();
    Volume noisier = new Volume(gain.shape());
    for (int i = 0; i < totals.length; i++) {
      double wanted = totals[i] > 0 ? offset.values()[i] / totals[i] : 0;
      double given = totals[i] > 0 ? gain.values()[i] / totals[i] : 0;
      double ratio = light(wanted, noise) / light(given, noise);
      gain.values()[i] = (float) ratio;
      offset.values()[i] = (float) (wanted - ratio * given);
      noisier.values()[i] =
          (float) (ratio * ratio * variance(given, noise) / variance(wanted, noise));
    }
    noises = cells.field(noisier);
    gains = cells.field(gain);
    offsets = cells.field(offset);
  }

  /**
   * Fills arrays with the values at each pixel of a row.
   *
   * @param noisier the variance of the matched neighbour over that of the frame
   */
  void row(int y, float[] gain, float[] offset, float[] noisier) {
    noises.row(y, noisier);
    gains.row(y, gain);
    offsets.row(y, offset);
  }

  private static double variance(double level, FrameNoise noise) {
    return noise.variance((float) Math.max(0, level));
  }

  private static double light(double level, FrameNoise noise) {
    return Math.max(0, level - noise.black) + LEAST_LIGHT;
  }
}
