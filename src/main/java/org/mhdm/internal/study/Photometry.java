package org.mhdm.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.known.TheoreticalPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.model.Modality;

/**
 * Measures how well the light of spots is kept, over a hundredfold range and beside bright ones.
 */
final class Photometry {
  /** The light of the dimmer spot in each pair, as a share of the brighter one's. */
  private static final double[] SHARES = {1, 0.1, 0.01};

  /** In pixels: between the two spots of a pair, between pairs, and the radius that is summed. */
  private static final int APART = 18;

  private static final int PITCH = 48;
  private static final double APERTURE = 6;

  /** The local background is the median between the aperture and this radius. */
  private static final double ANNULUS = 8;

  private static final double BACKGROUND = 10;

  /** What blurs the spots, and the photons in a bright one. */
  enum Setting {
    PLANE(5e5, 1),
    CONFOCAL_STACK(1e6, 24),
    WIDEFIELD_STACK(3e6, 32);

    final double photons;
    final int slices;

    Setting(double photons, int slices) {
      this.photons = photons;
      this.slices = slices;
    }

    Volume psf() {
      if (this == WIDEFIELD_STACK) {
        return new SimulatedMicroscope(2.3, 2).psf(Modality.WIDEFIELD, 101, 101, slices - 1);
      }
      return this == PLANE
          ? TheoreticalPsf.gaussian(1.9, 1.9)
          : TheoreticalPsf.gaussian(1.6, 1.6, 1.6);
    }
  }

  private Photometry() {}

  /** A row for each setting, blind and with the PSF: each spot's light over its true light. */
  static Table table(Random random, Task task) {
    Table table =
        new Table(Arrays.asList("image", "psf", "light_1", "light_1_in_10", "light_1_in_100"));
    for (Setting setting : Setting.values()) {
      for (boolean given : new boolean[] {false, true}) {
        List<Object> row =
            new ArrayList<>(Arrays.asList(Validation.name(setting), given ? "given" : "blind"));
        Arrays.stream(kept(setting, given, random, task)).forEach(row::add);
        table.add(row);
      }
    }
    return table;
  }

  /** For each of {@link #SHARES}, the mean light that is found over the true light. */
  static double[] kept(Setting setting, boolean given, Random random, Task task) {
    int side = SHARES.length * PITCH;
    Volume truth = new Volume(Intervals.createMinSize(0, 0, 0, side, side, setting.slices));
    List<int[]> spots = new ArrayList<>();
    Arrays.fill(truth.values(), (float) BACKGROUND);
    for (int pair = 0; pair < SHARES.length * SHARES.length; pair++) {
      int x = pair % SHARES.length * PITCH + 12 + random.nextInt(7);
      int y = pair / SHARES.length * PITCH + 14 + random.nextInt(20);
      int z = setting.slices / 2 + random.nextInt(setting.slices / 8 + 1) - setting.slices / 16;
      int at = (z * side + y) * side + x;
      truth.values()[at] += (float) setting.photons;
      truth.values()[at + APART] += (float) (SHARES[pair % SHARES.length] * setting.photons);
      spots.add(new int[] {x + APART, y, z});
    }
    Volume psf = setting.psf();
    Volume seen = Validation.record(truth, psf, random, task);
    Volume result = Validation.restore(seen, given ? psf : null, task).pixels;
    double[] kept = new double[SHARES.length];
    for (int pair = 0; pair < spots.size(); pair++) {
      int level = pair % SHARES.length;
      kept[level] +=
          light(result, spots.get(pair)) / (SHARES[level] * setting.photons * SHARES.length);
    }
    return kept;
  }

  private static double light(Volume image, int[] spot) {
    double sum = 0;
    int count = 0;
    List<Float> around = new ArrayList<>();
    for (int i = 0; i < image.values().length; i++) {
      double squares = 0;
      for (int axis = 0; axis < 3; axis++) {
        squares += Canvas.square(Grids.position(image, i, axis) - spot[axis]);
      }
      if (squares <= APERTURE * APERTURE) {
        sum += image.values()[i];
        count++;
      } else if (squares <= ANNULUS * ANNULUS) {
        around.add(image.values()[i]);
      }
    }
    Collections.sort(around);
    return sum - count * around.get(around.size() / 2);
  }
}
