package org.mhdm.internal.uncertainty;

import java.io.Serializable;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.task.Task;

/** The uncertainty of a channel that is not restored: its own noise at each value. Immutable. */
public final class InputNoise implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Null where the channel is constant, or too small for its noise to be measured. */
  private final Noise noise;

  /** -1 where the noise was measured on the negative of a dark specimen's image, and else 1. */
  private final double sign;

  /** Measures the noise in a channel's samples. */
  public InputNoise(Channel channel, List<Volume> samples, Task task) {
    ChannelStatistics statistics = new ChannelStatistics(channel, samples, task);
    boolean measured = !statistics.isConstant() && statistics.typicalNoise() > 0;
    noise = measured ? statistics.camera().ofPixel() : null;
    sign = statistics.defects().toImageValue(1);
  }

  /** Replaces each value by its noise's standard deviation, or by NaN where that is not known. */
  public Volume deviations(Volume block, Task task) {
    float[] values = block.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] =
                noise != null && Float.isFinite(values[i])
                    ? (float) Math.sqrt(noise.variance(sign * values[i]))
                    : Float.NaN;
          }
        });
    return block;
  }
}
