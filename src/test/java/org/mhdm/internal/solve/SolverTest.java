package org.mhdm.internal.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.Random;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.Hardware;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

class SolverTest {
  private static final Task TASK = Task.silent();
  private static final int DEPTH = 25;

  /**
   * Both stacks repeat one block, whose true level is 100. The wider has too many bins, and the
   * coarser ones that it takes find less of the haze.
   */
  @ParameterizedTest
  @EnumSource
  void theSharedBackgroundIsLoweredUnderHazeOnFineAndCoarseBins(Hardware hardware) {
    Task task = hardware.task();
    Volume psf =
        LensPsf.forImage(Lens.of(1.4, 1.515, 0.52, 0.1, 0.1, 0.25), new int[] {1, 1, 12}, TASK);
    Volume block = hazySpots(psf);
    Blur blur = new Blur(psf);
    CameraNoise noise = new CameraNoise(Collections.singletonList(block.copy()), 100, TASK);
    Lambdas lambdas = Lambdas.all(4, blur).endingAt(1e-3);
    Solver solver = new Solver(blur, noise, 1, 1, lambdas, true);
    long most = (long) (Binning.SIDE * Math.sqrt(Solver.MOST_FINE_SHARED_BINS / (double) DEPTH));

    double[] lowered = new double[2];
    for (int i = 0; i < lowered.length; i++) {
      Interval whole = Intervals.createMinSize(0, 0, 0, most + 64 * i, most, DEPTH);
      TileContext context =
          solver.sharedBackground(Views.interval(Views.extendPeriodic(block), whole), task);
      lowered[i] = -Scenes.sum(context.at(lambdas.binned(), whole)) / DEPTH / (context.level - 100);
    }
    assertTrue(lowered[0] > 0.25 && lowered[0] < 1, "share of the haze: " + lowered[0]);
    assertEquals(1, lowered[1] / lowered[0], 0.5);
  }

  private static Volume hazySpots(Volume psf) {
    Volume spots = new Volume(256, 256, DEPTH);
    Random random = new Random(1);
    for (int n = 0; n < 1200; n++) {
      spots.values()[random.nextInt(spots.values().length)] = 3e5f * random.nextFloat();
    }
    Volume seen = Degrade.blur(spots, psf, Boundary.PERIODIC, TASK);
    for (int i = 0; i < seen.values().length; i++) {
      double light = Math.max(0, seen.values()[i]);
      seen.values()[i] = (float) (100 + light + Math.sqrt(light + 4) * random.nextGaussian());
    }
    return seen;
  }
}
