package org.mhdm.internal.auto;

import java.io.Serializable;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** Takes out of a channel's blocks what no blur explains, since restoring would amplify it. */
final class Repairs implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Noise noise;
  private final Clipping clipping;

  /** How strongly the slices are evened out; 0 where the lamp was steady. */
  private final double smoothness;

  /** Learns from the samples what to look for. */
  Repairs(List<Volume> samples, Task task) {
    clipping = new Clipping(samples);
    noise = Noise.of(samples, clipping);
    Flicker flicker = new Flicker(samples.get(0), task);
    smoothness = flicker.isPresent() ? flicker.smoothness() : 0;
  }

  Noise noise() {
    return noise;
  }

  Clipping clipping() {
    return clipping;
  }

  boolean flickers() {
    return smoothness > 0;
  }

  /** Repairs the block in place. */
  Made make(Volume block, Task task) {
    return new Made(block, task);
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
      if (flickers()) {
        new Flicker(block, task).remove(smoothness);
      }
    }

    int gaps() {
      return gaps.count();
    }

    int hotPixels() {
      return hotPixels.count();
    }

    void putBack(Volume result, Task task) {
      saturated.putBack(result);
      hotPixels.putBack(result);
      gaps.putBack(result, task);
    }
  }
}
