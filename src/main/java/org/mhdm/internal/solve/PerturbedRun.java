package org.mhdm.internal.solve;

import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Estimates the noise in each iterate U_n of a {@link HeldOutRun}, by repeating that run with a
 * little more noise in the data:
 *
 * <pre>
 *   d_n = (U_n(data + e noise) - U_n(data)) / e
 * </pre>
 *
 * To first order, d_n is one draw of the noise that is left in U_n.
 */
final class PerturbedRun {
  /**
   * The share e of the noise that is added. More leaves the range in which the result responds
   * linearly, and less is lost in the solver's rounding.
   */
  static final double SHARE = 0.3;

  private final Volume data;
  private final Hierarchy hierarchy;
  private final Task task;

  private Volume lastImage;
  private float[] lastNoise;

  /**
   * Prepares step 0.
   *
   * @param first the problem of the run that is repeated
   * @param noisier that run's data with {@link #SHARE} times their noise added. It is not changed.
   */
  PerturbedRun(Problem first, Volume noisier, Task task) {
    this.task = task;
    data = noisier;
    hierarchy = HeldOutRun.begin(first.repeated(), noisier.copy(), task);
  }

  /**
   * Takes the step that the first run has just taken, and returns the noise in its scale.
   *
   * @param blur the first run's, with the PSFs of all steps up to this one
   * @param image the first run's U_n
   */
  ScaleNoise step(Blur blur, Volume image) {
    hierarchy.step(blur);
    float[] noise = hierarchy.image(1, new Volume(data.shape())).values();
    double[] sums = task.sums(noise.length, (from, to) -> compare(noise, image.values(), from, to));
    lastImage = image;
    lastNoise = noise;
    double count = Math.max(1, sums[3]);
    return new ScaleNoise(
        sums[0] / count, sums[1] / count, sums[2] / count, Grids.sparseness(image, 0));
  }

  /**
   * Replaces a range of this run's iterate by d_n. Returns the sums for the first three numbers of
   * a {@link ScaleNoise}, and the count of their terms.
   */
  private double[] compare(float[] noise, float[] image, int from, int to) {
    double scales = 0;
    double noises = 0;
    double overlaps = 0;
    int count = 0;
    for (int i = from; i < to; i++) {
      noise[i] = (float) ((noise[i] - image[i]) / SHARE);
      if (lastImage != null && !Float.isNaN(data.values()[i])) {
        double u = image[i] - lastImage.values()[i];
        double v = noise[i] - lastNoise[i];
        scales += u * u;
        noises += v * v;
        overlaps += v * lastNoise[i];
        count++;
      }
    }
    return new double[] {scales, noises, overlaps, count};
  }
}
