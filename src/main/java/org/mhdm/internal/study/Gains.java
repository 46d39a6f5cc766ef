package org.mhdm.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.model.Boundary;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/**
 * What method auto gains on generated z-stacks of each kind of microscope: blind, with the optics
 * and with the true PSF, beside {@link RichardsonLucy} at its best iteration.
 */
final class Gains {
  private static final List<Modality> KINDS =
      new ArrayList<>(EnumSet.complementOf(EnumSet.of(Modality.UNKNOWN)));

  /** Those for each kind: fibres, a nucleus in its cell, and organelles. */
  private static final int SPECIMENS = 3;

  private static final int[] SIZE = {96, 96, 24};

  /** The specimen's size. It goes on beyond every face of the stack. */
  private static final int[] WORLD = {128, 128, 36};

  private static final int[] PSF = {65, 65, 31};

  /** The iterations of Richardson-Lucy among which the best is taken. */
  private static final int ITERATIONS = 100;

  /** The even background, as a share of the brightest voxel's light. */
  private static final double BACKGROUND = 0.01;

  /** The objective, whose NA / index is that of the {@link SimulatedMicroscope}. */
  private static final double APERTURE = 1.29;

  private static final double INDEX = 1.515;
  private static final double NANOMETRES = 520;

  private final Settings optics;
  private final Volume psf;
  private final Volume truth;
  private final Volume seen;
  private final double background;

  private Gains(int number, Random random, Task task) {
    // The first draws of neighbouring seeds are alike.
    random.setSeed(random.nextLong());
    Canvas canvas = new Canvas(random, WORLD);
    if (number % SPECIMENS == 0) {
      Specimens.fibresInDepth(canvas, task);
    } else if (number % SPECIMENS == 1) {
      Specimens.nucleusInDepth(canvas, task);
    } else {
      Specimens.organelles(canvas, task);
    }
    Modality kind = KINDS.get(number / SPECIMENS);
    SimulatedMicroscope microscope =
        new SimulatedMicroscope(
            canvas.uniform(2.3, 4),
            canvas.uniform(2, 3.5),
            canvas.uniform(-0.08, 0.08),
            canvas.uniform(-0.04, 0.04),
            canvas.uniform(-0.04, 0.04));
    psf = microscope.psf(kind, PSF);
    double[] voxel = microscope.voxel(NANOMETRES / 1000, APERTURE);
    optics =
        Settings.DEFAULTS
            .with(Option.MODALITY, kind)
            .with(Option.NA, APERTURE)
            .with(Option.IMMERSION, INDEX)
            .with(Option.WAVELENGTH, Collections.singletonList(NANOMETRES))
            .with(Option.PIXEL_SIZE, voxel[0])
            .with(Option.Z_STEP, voxel[1]);
    double photons = 100 * Math.pow(30, random.nextDouble());
    background = BACKGROUND * photons;
    Volume light = Grids.resize(Degrade.blur(canvas.volume(), psf, Boundary.MIRROR, task), SIZE);
    seen =
        Validation.withNoise(
            Grids.rescale(light, photons / light.values()[Grids.brightest(light)], background),
            random);
    truth = Grids.resize(canvas.volume(), SIZE);
  }

  /** Returns a row of mean gains for each kind of microscope, and one for all. */
  static Table table(long seed, Task task) {
    int count = KINDS.size() * SPECIMENS;
    double[][] gains = new double[count][];
    AtomicInteger done = new AtomicInteger();
    Task quiet = new Task(1, Progress.NONE);
    task.forEach(
        count,
        (worker, i) -> {
          gains[i] = new Gains(i, new Random(seed * count + i), quiet).measure(quiet);
          task.report(done.incrementAndGet() / (double) count, "restoring generated stacks");
        });
    Table table =
        new Table(
            Arrays.asList(
                "microscope", "blind_db", "optics_db", "true_psf_db", "richardson_lucy_db"));
    for (int k = 0; k < KINDS.size(); k++) {
      table.add(
          means(
              Validation.name(KINDS.get(k)),
              Arrays.copyOfRange(gains, k * SPECIMENS, (k + 1) * SPECIMENS)));
    }
    table.add(means("all", gains));
    return table;
  }

  private double[] measure(Task task) {
    RichardsonLucy baseline = new RichardsonLucy(seen, psf, background, task);
    double best = Double.NEGATIVE_INFINITY;
    for (int n = 0; n < ITERATIONS; n++) {
      baseline.iterate();
      best = Math.max(best, gain(baseline.result()));
    }
    return new double[] {
      gain(Validation.restore(seen, null, task).pixels),
      gain(Validation.restore(seen, null, optics, task).pixels),
      gain(Validation.restore(seen, psf, task).pixels),
      best
    };
  }

  private double gain(Volume result) {
    return Scores.affineGain(result, seen, truth);
  }

  private static List<Object> means(String name, double[][] cases) {
    List<Object> row = new ArrayList<>(Collections.singletonList(name));
    for (int column = 0; column < cases[0].length; column++) {
      int own = column;
      row.add(
          Math.round(
                  100 * Arrays.stream(cases).mapToDouble(gains -> gains[own]).average().orElse(0))
              / 100.0);
    }
    return row;
  }
}
