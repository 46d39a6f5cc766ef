package org.mhdm.internal.solve.stack;

import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * By slice, the haze that the PSF sends and that plainly did not arrive. Far from the focus a real
 * cone is clipped by stops and dimmed by the specimen. Held to the ideal one, the solver would
 * shrink and hollow the specimen to cast less.
 */
final class LostLight {
  /**
   * The share by which a slice's model may exceed its data. Less takes the PSF's errors for loss.
   */
  private static final double TOLERANCE = 0.1;

  private final Observation observation;
  private final float[] lost;

  LostLight(Observation observation) {
    this.observation = observation;
    lost = new float[observation.light.size(2)];
  }

  /** Credits the observation with what a model on the grid has in excess. */
  void credit(Volume model, Task task) {
    Volume light = observation.light;

    task.forEach(
        lost.length,
        (worker, z) -> {
          double excess = 0;
          double total = Double.MIN_NORMAL;
          for (int y = 0, at = z * light.size(0) * light.size(1); y < light.size(1); y++) {
            int row = (z * model.size(1) + y) * model.size(0);
            for (int x = 0; x < light.size(0); x++, at++) {
              excess +=
                  observation.weight(at)
                      * (model.values()[row + x] - (1 + TOLERANCE) * light.values()[at]);
              total += observation.weight(at);
            }
          }
          float more = (float) Math.max(-lost[z], excess / total);
          lost[z] += more;
          add(light, z, more);
        });
  }

  /** Takes it out of a volume whose first slices are the observation's. */
  void takeFrom(Volume volume) {
    for (int z = 0; z < lost.length; z++) {
      add(volume, z, -lost[z]);
    }
  }

  private static void add(Volume volume, int slice, float level) {
    int area = volume.size(0) * volume.size(1);
    for (int i = slice * area; i < (slice + 1) * area; i++) {
      volume.values()[i] += level;
    }
  }
}
