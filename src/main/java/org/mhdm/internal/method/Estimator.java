package org.mhdm.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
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
   * Fits the channels of one image, and returns their restorers in the same order. A method may let
   * them share what they show of the microscope.
   *
   * @param channels each reads its samples anew whenever it is asked
   */
  default List<Restorer> fitTogether(List<Supplier<SampledChannel>> channels, Task task) {
    List<Restorer> restorers = new ArrayList<>();
    for (int i = 0; i < channels.size(); i++) {
      SampledChannel own = channels.get(i).get();
      restorers.add(
          fit(
              own.channel,
              own.blocks,
              task.part(i / (double) channels.size(), (i + 1.0) / channels.size())));
    }
    return restorers;
  }

  /** Returns what an image shows of its blur, for comparing it with others. */
  default BlurSignature signature(SampledChannel image, Task task) {
    return BlurSignature.NONE;
  }

  /**
   * Peak memory of fitting or restoring a block, in floats a pixel, its input and output included.
   */
  double floatsPerPixel(Channel channel);

  /**
   * Returns the bytes that a fit holds beside samples of this size, in arrays of a few megabytes.
   */
  default double bytesBesideSamples(int[] sample) {
    return 0;
  }
}
