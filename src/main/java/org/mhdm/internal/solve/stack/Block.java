package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.task.Task;

/**
 * The work on one volume or tile at full size, once the haze is known.
 *
 * <p>Light that came from beyond the faces leaves the estimate, and light that went there returns.
 * So each iterate is scaled by one factor for the whole volume, which gives it the light that was
 * observed in it. The trace that is still missing is spread evenly.
 */
final class Block {
  /** The haze's share of the progress bar. */
  private static final double HAZE_TIME = 0.25;

  private final Hierarchy hierarchy;
  private final Exposure exposure;
  private final Observation observation;
  private final int[] grid;
  private final Enlarging enlarging;
  private final Task task;

  /** The haze, and the specimen after binned steps; null where there is no haze. */
  private final Volume[] fields;

  private final double share;

  /** The part of the block that is wanted, seen from its corner. */
  private final Box core;

  /**
   * What the core is to hold, in the exposure's unit. Haze crosses a tile's cuts, so it is
   * rehearsed.
   */
  private final double light;

  /**
   * Takes over the pixels, which lie at this place in the haze's volume.
   *
   * @param core the part of that place that is wanted
   * @param eachStep whether the iterates before the last are wanted
   */
  Block(
      Hierarchy hierarchy,
      Exposure exposure,
      Haze haze,
      Volume pixels,
      Box place,
      Box core,
      boolean eachStep,
      Task task) {
    this.hierarchy = hierarchy;
    this.exposure = exposure;
    this.task = haze == null ? task : task.part(HAZE_TIME, 1);
    grid = hierarchy.grid(pixels.size());
    enlarging = new Enlarging(place, grid);
    fields = haze == null ? null : haze.fields(enlarging.bins, eachStep, task.part(0, HAZE_TIME));
    share = haze == null ? 1 : haze.share(task.part(HAZE_TIME, HAZE_TIME));
    observation = new Observation(pixels, exposure, hierarchy.psf, 1, task);
    this.core = core.relativeTo(place);
    light =
        haze == null || core.equals(haze.whole)
            ? observation.sum(pixels, this.core, task)
            : share
                * observation.sum(
                    enlarging.spread(fields[Haze.REHEARSED], pixels.size()), this.core, task);
    if (haze != null && core.equals(haze.whole)) {
      haze.forget();
    }
  }

  /**
   * Gives each iterate that was wanted, in the image's units. The last one overwrites the pixels.
   */
  void restore(boolean eachStep, ObjIntConsumer<Volume> each) {
    Volume pixels = observation.light;
    Steps steps = hierarchy.steps;
    int last = steps.count() - 1;
    for (int step = eachStep ? 0 : last; step < steps.binned(); step++) {
      each.accept(
          presented(enlarged(fields.length - steps.binned() + step, pixels.size()), step), step);
    }
    sharpen(
        (admm, step) -> {
          if (step == last || eachStep) {
            each.accept(
                presented(admm.estimate(step == last ? pixels : new Volume(pixels.size())), step),
                step);
          }
        });
  }

  /** Takes the steps at full size, which uses up the fields, and tells of each as it ends. */
  void sharpen(ObjIntConsumer<Admm> each) {
    Steps steps = hierarchy.steps;
    if (steps.binned() == steps.count()) {
      return;
    }
    Volume start = null;
    if (fields != null) {
      enlarging.add(fields[Haze.HAZE], Haze.LEFT - 1, observation.light, task);
      start = enlarged(fields.length - 1, grid);
      Arrays.fill(fields, null);
    }
    Admm admm = new Admm(observation, hierarchy.psf.core, hierarchy.psf.round, grid, start, task);
    hierarchy.run(admm, observation.variance, null, task, each);
  }

  /** Calibrates each binned step, all of which must have been wanted. */
  void calibrateBinned() {
    for (int step = 0; step < hierarchy.steps.binned(); step++) {
      calibrate(enlarged(Haze.SPECIMEN + step, observation.light.size()), step);
    }
  }

  /** Learns from a step's estimate of the probe by how much the haze's factor misses its light. */
  void calibrate(Volume estimate, int step) {
    double sum = share * observation.sum(estimate, core, task);
    hierarchy.corrections[step] = fields != null && sum > 0 && light > 0 ? light / sum : 1;
  }

  Observation observation() {
    return observation;
  }

  /** A binned specimen at full size, with the haze that is left in. */
  private Volume enlarged(int field, int[] size) {
    Volume specimen = fields[field].copy();
    specimen.add(Haze.LEFT / hierarchy.psf.coreLight, fields[Haze.HAZE]);
    return enlarging.add(specimen, 1, new Volume(size), task);
  }

  private Volume presented(Volume estimate, int step) {
    double factor = share * hierarchy.corrections[step];
    double sum = factor * observation.sum(estimate, core, task);
    double measured = observation.measured(core, task);
    double trace = (light - sum) / Math.max(1, measured);
    if (exposure.floor() >= 0 && exposure.floor() + exposure.unit() * trace < 0) {
      // Counts that were never negative stay so.
      trace = -exposure.floor() / exposure.unit();
      factor *= Math.max(0, light - trace * measured) / (sum + Double.MIN_NORMAL);
    }
    float gain = (float) (exposure.unit() * factor);
    float offset = (float) (exposure.floor() + exposure.unit() * trace);
    float[] values = estimate.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = offset + gain * values[i];
          }
        });
    return estimate;
  }
}
