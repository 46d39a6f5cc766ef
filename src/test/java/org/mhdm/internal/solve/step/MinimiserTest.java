package org.mhdm.internal.solve.step;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Collections;
import java.util.function.ToDoubleFunction;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.Hardware;
import org.mhdm.Scenes;
import org.mhdm.internal.fourier.Otf;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.task.Task;

/** Against the objective of docs/method.md, which is written out here on its own. */
class MinimiserTest {
  private static final Task TASK = Task.silent();
  private static final Scaling UNITS = new Scaling(98, 0.3);
  private static final double[] LENGTHS = {1.5, 1.5, 1};

  private Grid grid;
  private Volume data;
  private Noise noise;
  private Minimiser minimiser;
  private Otf otf;

  @AfterEach
  void close() {
    if (minimiser != null) {
      minimiser.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "JAVA,1,true",
    "JAVA,1,false",
    "JAVA,10,true",
    "JAVA,10,false",
    "OPENCL,1,true",
    "OPENCL,1,false",
    "OPENCL,10,true",
    "OPENCL,10,false"
  })
  void eachStepLowersItsObjectiveAndTheMisfit(
      Hardware hardware, int slices, boolean preconditioned) {
    prepare(hardware, slices);
    for (double lambda = 4; lambda > 2e-3; lambda /= 4) {
      float[] before = amplitude();
      ToDoubleFunction<float[]> objective = objective(before, lambda);
      minimiser.step(lambda, 5, preconditioned, false);
      assertTrue(
          objective.applyAsDouble(amplitude()) < objective.applyAsDouble(before),
          "objective at " + lambda);
      assertTrue(misfit(amplitude()) < misfit(before), "misfit at " + lambda);
    }
  }

  @ParameterizedTest
  @CsvSource({"JAVA,1", "JAVA,10", "OPENCL,1", "OPENCL,10"})
  void aStepEndsAtTheLeastAlongItsIncrement(Hardware hardware, int slices) {
    prepare(hardware, slices);
    minimiser.step(4, 20, true, false);
    float[] before = amplitude();
    ToDoubleFunction<float[]> objective = objective(before, 1);
    minimiser.step(1, 40, true, false);
    float[] after = amplitude();
    for (float share : new float[] {0.9f, 1.1f}) {
      float[] other = new float[before.length];
      for (int i = 0; i < other.length; i++) {
        other[i] = before[i] + share * (after[i] - before[i]);
      }
      assertTrue(objective.applyAsDouble(other) > objective.applyAsDouble(after));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aShareOfAStepLiesThatFarBetweenTheIterates(Hardware hardware) {
    prepare(hardware, 10);
    minimiser.step(4, 5, true, false);
    float[] before = minimiser.specimen(1).values();
    minimiser.step(1, 5, true, false);
    float[] after = minimiser.specimen(1).values();
    assertTrue(Scenes.difference(before, after) > 0.01);
    float[] between = minimiser.specimen(0.25).values();
    for (int i = 0; i < between.length; i++) {
      assertEquals(0.75 * before[i] + 0.25 * after[i], between[i], 1e-5 * (before[i] + after[i]));
    }
  }

  @ParameterizedTest
  @EnumSource
  void slicesBackgroundsDifferHalfAsMuchAtALambdaOfOne(Hardware hardware) {
    Volume free = loweredAt(hardware, 1e-6);
    Volume drawn = loweredAt(hardware, 1);
    assertTrue(Grids.sum(free) < 0);
    assertEquals(1, Grids.sum(drawn) / Grids.sum(free), 1e-4);
    assertEquals(0.25, Grids.variance(drawn) / Grids.variance(free), 1e-3);
  }

  /** What a flat model above the data takes from each slice's background. */
  private Volume loweredAt(Hardware hardware, double lambda) {
    prepare(hardware, 10);
    double mean = Grids.sum(data) / data.values().length;
    startAt(1.5 * mean);
    minimiser.step(lambda, 0, true, true);
    return new Volume(minimiser.offsets, 10);
  }

  private void startAt(double light) {
    minimiser.start(
        new BinnedField(new Volume(new float[] {(float) light}, 1, 1, 1), 1, new int[3], false));
  }

  private float[] amplitude() {
    float[] values = minimiser.specimen(1).values();
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) Math.sqrt(values[i]);
    }
    return values;
  }

  private void prepare(Hardware hardware, int slices) {
    close();
    data = slices > 1 ? Scenes.spots(3, 48, 40, slices) : Scenes.spots(3, 48, 40);
    CameraNoise camera = new CameraNoise(Collections.singletonList(data.copy()), 50, TASK);
    noise = camera.coarse();
    UNITS.toWorking(data, TASK);
    grid =
        new Grid(
            Intervals.dimensionsAsIntArray(data),
            new int[] {60, 50, slices > 1 ? 16 : 1},
            hardware.task());
    Volume psf =
        Grids.kernel(
            new int[] {9, 9, slices > 1 ? 7 : 1},
            (x, y, z) -> Math.exp(-(x * x + x * y + y * y + z * z) / 3.0));
    minimiser =
        new Minimiser(
            grid,
            LENGTHS,
            data.copy(),
            new BitSet(),
            new Variance(camera, UNITS),
            new LineSearches());
    minimiser.use(psf);
    startAt(100);
    otf = new Otf(psf, grid.size(), grid.newArray(), TASK);
  }

  /** The integral of (m - f) / variance(m) from f to the model, over all pixels. */
  private double misfit(float[] amplitude) {
    float[] specimen = new float[amplitude.length];
    for (int i = 0; i < specimen.length; i++) {
      specimen[i] = amplitude[i] * amplitude[i];
    }
    otf.convolve(specimen, grid.block(2));
    float[] model = grid.crop(specimen, new Volume(data.shape())).values();
    double sum = 0;
    for (int i = 0; i < model.length; i++) {
      double residual = model[i] - data.values()[i];
      for (double share = 0.01; share < 1; share += 0.02) {
        double level = UNITS.zero() + UNITS.unit() * (data.values()[i] + share * residual);
        sum += 0.02 * share * Math.pow(UNITS.unit() * residual, 2) / noise.variance(level);
      }
    }
    return sum;
  }

  private ToDoubleFunction<float[]> objective(float[] before, double lambda) {
    float[] edges = Filters.smooth(new Volume(slopes(before), grid.size()), 2, 1, TASK).values();
    return amplitude -> {
      Volume increment = new Volume(amplitude.clone(), grid.size());
      increment.add(-1, new Volume(before, grid.size()));
      float[] own = slopes(increment.values());
      float[] whole = slopes(amplitude);
      double penalty = 0;
      for (int i = 0; i < own.length; i++) {
        int row = i / grid.width;
        boolean inside = i % grid.width < grid.inside(row % grid.height, row / grid.height);
        penalty += (inside ? 0.1 : 0.04) * Math.pow(increment.values()[i], 2);
        penalty += (own[i] + whole[i]) / (1 + lambda * edges[i] / 0.04);
      }
      return misfit(amplitude) + lambda * penalty / 2;
    };
  }

  /** |l grad a|^2, as the mean of the differences to both sides. */
  private float[] slopes(float[] values) {
    Volume volume = new Volume(values, grid.size());
    float[] slopes = new float[values.length];
    for (int axis = 0, stride = 1; axis < 3; stride *= volume.length(axis++)) {
      for (int i = 0; i < values.length; i++) {
        int at = Grids.position(volume, i, axis);
        int next = i + ((at + 1) % volume.length(axis) - at) * stride;
        float half = (float) Math.pow(LENGTHS[axis] * (values[next] - values[i]), 2) / 2;
        slopes[i] += half;
        slopes[next] += half;
      }
    }
    return slopes;
  }
}
