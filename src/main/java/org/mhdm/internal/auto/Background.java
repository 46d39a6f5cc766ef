package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Finds a level that the specimen does not fall below. Where much of the field is equally dark,
 * that is the background. Where it is not, blur has filled the darkest gaps, so the level is put
 * below them by a share of the spread among the darker cells.
 */
final class Background {
  /** The share of cells taken for the darkest: fewer follow the noise, more miss dark specks. */
  private static final double DARKEST = 0.0005;

  /** The share of cells that must be equally dark to count as background. */
  private static final double DARKER = 0.25;

  /** How far noise alone puts the darkest cells below their mean, in standard errors. */
  private static final double NOISE_DEPTH = 2.5;

  /** The share of the spread that is left as room: less lifts real shadows, more binds nothing. */
  private static final double ROOM = 0.3;

  /** More cells than this are thinned before sorting. */
  private static final int MOST_CELLS = 1 << 16;

  private Background() {}

  /**
   * The level, from cells about as large as the blur, in samples whose dark parts have this noise.
   */
  static double level(List<Volume> samples, int[] cell, double noise, Task task) {
    float[] means = new float[0];
    for (Volume sample : samples) {
      Cells cells = new Cells(sample, cell);
      float[] all = cells.means(task);
      float[] pixels = cells.pixels();
      int skip = (int) ((long) all.length * samples.size() / MOST_CELLS) | 1;
      int count = means.length;
      means = Arrays.copyOf(means, count + all.length / skip + 1);
      for (int i = 0; i < all.length; i += skip) {
        if (pixels[i] == pixels[0]) {
          means[count++] = all[i];
        }
      }
      means = Arrays.copyOf(means, count);
    }
    Arrays.sort(means);
    double darker = means[(int) (DARKER * means.length)];
    double error = noise / Math.sqrt(Volume.count(cell));
    double darkest = Math.min(darker, means[(int) (DARKEST * means.length)] + NOISE_DEPTH * error);
    return darkest - ROOM * (darker - darkest);
  }
}
