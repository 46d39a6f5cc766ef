package org.mhdm.bench;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_2D;
import org.jtransforms.fft.FloatFFT_2D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** The yardstick: JTransforms' real FFT there and back, in place and with its plan made. */
@State(Scope.Benchmark)
public class FftBenchmark {
  @Param("2048")
  public int side;

  @Param("2")
  public int threads;

  private float[] floats;
  private double[] doubles;
  private FloatFFT_2D floatPlan;
  private DoubleFFT_2D doublePlan;

  @Setup
  public void plan() {
    ConcurrencyUtils.setNumberOfThreads(threads);
    floats = Pictures.volume(side, side).values();
    doubles = new double[floats.length];
    Arrays.setAll(doubles, i -> floats[i]);
    floatPlan = new FloatFFT_2D(side, side);
    doublePlan = new DoubleFFT_2D(side, side);
  }

  @TearDown
  public void stopThreads() {
    ConcurrencyUtils.shutdownThreadPoolAndAwaitTermination();
  }

  @Benchmark
  public float[] singlePrecision() {
    floatPlan.realForward(floats);
    floatPlan.realInverse(floats, true);
    return floats;
  }

  @Benchmark
  public double[] doublePrecision() {
    doublePlan.realForward(doubles);
    doublePlan.realInverse(doubles, true);
    return doubles;
  }
}
