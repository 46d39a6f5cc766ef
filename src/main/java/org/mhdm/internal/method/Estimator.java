package org.mhdm.internal.method;

import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

/** A method's first half: it learns from samples of a channel how to restore all of it. */
public interface Estimator {
  /**
   * Whether a pixel's result depends only on its surroundings. A local method is fitted on patches
   * and can be tiled; any other is given whole planes or volumes.
   */
  boolean isLocal();

  /** The largest PSF that it can use on samples of this size. */
  default int[] largestPsf(Settings settings, int[] sample) {
    return sample;
  }

  /**
   * Fits one PSF, one noise model and one stopping step.
   *
   * @param samples one or more blocks of equal size, which must not be changed
   */
  Restorer fit(Channel channel, List<Volume> samples, Task task);

  /**
   * Peak memory of fitting or restoring a block, in floats a pixel, its input and output included.
   */
  double floatsPerPixel(Channel channel);
}
