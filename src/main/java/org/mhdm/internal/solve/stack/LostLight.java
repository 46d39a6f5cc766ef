package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Grids;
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
  private static final double TOLERANCE = 0.03;

  /**
   * Only the cone's far part can be lost: where its slices hold less than this of the focus's
   * light.
   */
  private static final double FAR = 0.75;

  private final Observation observation;
  private final float[] lost;

  /** The light of each of the PSF's slices that counts as far. */
  private final double[] far;

  LostLight(Observation observation, Volume psf) {
    double[] light = new double[psf.size(2)];
    Arrays.setAll(light, z -> Grids.sum(psf.crop(new Box(0, 0, z, psf.size(0), psf.size(1), 1))));
    far =
        Arrays.stream(light)
            .map(slice -> slice < FAR * light[light.length / 2] ? slice : 0)
            .toArray();
    this.observation = observation;
    lost = new float[observation.light.size(2)];
  }

  /** Credits the observation with what the model of a specimen on the grid has in excess. */
  void credit(Volume specimen, Volume model, Task task) {
    Volume light = observation.light;
    double[] sources = new double[specimen.size(2)];
    task.forEach(
        sources.length,
        (worker, z) ->
            sources[z] =
                Grids.sum(specimen.crop(new Box(0, 0, z, light.size(0), light.size(1), 1)))
                    / (light.size(0) * light.size(1)));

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
          double most = 0;
          for (int i = 0; i < far.length; i++) {
            most += far[i] * sources[Math.floorMod(z - i + far.length / 2, sources.length)];
          }
          float more = (float) Math.max(0, Math.min(most, lost[z] + excess / total)) - lost[z];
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
