package org.mhdm.internal.auto;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Clipping;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.task.Task;

/** Takes out of a channel's blocks what no blur explains, since restoring would amplify it. */
final class Repairs implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Noise noise;
  private final Clipping clipping;

  /** Whether the lamp flickered in any sample. */
  private final boolean flickers;

  /** Learns from the samples what to look for. */
  Repairs(List<Volume> samples, Task task) {
    clipping = new Clipping(samples, task);
    noise = Noise.of(samples, clipping);
    flickers = samples.stream().anyMatch(sample -> showsFlicker(sample, task));
  }

  private boolean showsFlicker(Volume sample, Task task) {
    return sample.size(2) >= Flicker.FEWEST_SLICES
        && new Flicker(new Slices(sample.box(), sample::crop, clipping.fill(), task)).isPresent();
  }

  Noise noise() {
    return noise;
  }

  Clipping clipping() {
    return clipping;
  }

  boolean flickers() {
    return flickers;
  }

  /** What evens out a volume's slices, or null where they are to stay as they are. */
  Lamp lamp(Box whole, Function<Box, Volume> reader, Task task) {
    return flickers && whole.size(2) >= Flicker.FEWEST_SLICES
        ? new Lamp(new Slices(whole, reader, clipping.fill(), task))
        : null;
  }

  /** Repairs a whole volume in place. */
  Made make(Volume volume, Task task) {
    return make(volume, lamp(volume.box(), volume::crop, task), 0, task);
  }

  /** Repairs in place a tile that begins at this slice of the lamp's volume. */
  Made make(Volume tile, Lamp lamp, int firstSlice, Task task) {
    Made made = new Made(tile, task);
    if (lamp != null) {
      lamp.even(tile, firstSlice);
    }
    return made;
  }

  /** The repairs to one block. All but that of flicker are undone in the result. */
  final class Made {
    private final Gaps gaps;
    private final HotPixels hotPixels;
    private final Saturated saturated;

    private Made(Volume block, Task task) {
      gaps = new Gaps(block, clipping.fill(), task);
      hotPixels = new HotPixels(block, noise, task);
      saturated = new Saturated(block, clipping.saturation(), task);
    }

    int gaps() {
      return gaps.count();
    }

    int hotPixels() {
      return hotPixels.count();
    }

    /** Sets the gaps in the block to NaN, for a solver that needs nothing in their place. */
    void markGaps() {
      gaps.mark();
    }

    Volume putBack(Volume result) {
      saturated.putBack(result);
      hotPixels.putBack(result);
      gaps.putBack(result);
      return result;
    }

    /** Gives a result that has been put back exactly the light that the block held. */
    Volume keepLight(Volume result, Task task) {
      gaps.keepLight(result, task);
      return result;
    }
  }
}
