package org.mhdm.internal.fit.stack;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.measure.FitWindow;
import org.mhdm.internal.optics.DefocusTransfer;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.task.Task;

/** What the covariance between a stack's slices says of the lens. */
public final class LensFit {
  /** Rings from this frequency on, in cycles a pixel, would widen the cone. They are used last. */
  private static final double COARSE = 0.15;

  private static final int FEWEST_RINGS = 3;

  /** Rounds of descent in each stage: fewer leave the aberration short, and more change little. */
  private static final int ROUNDS = 12;

  /** The slopes that the search for a cone starts from, in pixels a slice. */
  private static final double[] FIRST_SLOPES = {2, 5};

  /** Each sign of the aberration has a minimum of its own, so both are started from. */
  private static final double FIRST_SPHERICAL = 0.04;

  /** Index / wavelength is about this many cycles a micrometre, for light that is seen. */
  private static final double USUAL_WAVE_NUMBER = 2.5;

  /** The cutoff over the highest frequency that shows signal, where the pixel's size is unknown. */
  private static final double BEYOND_SIGNAL = 2;

  /** A ring shows signal from this power over the noise. */
  private static final double SIGNAL = 1.5;

  /**
   * The deviation of the log cutoff's prior. It is narrow, since the likelihood takes the
   * specimen's softness for a low cutoff and is surer of itself than it should be.
   */
  private static final double CUTOFF_SPREAD = 0.04;

  /** The deviation of the aberration's prior, in waves. More follows lopsided specimens. */
  private static final double SPHERICAL_SPREAD = 0.03;

  /** The aberrations that a confocal lens is tried with. */
  private static final double[] TRIED = {-0.12, -0.09, -0.06, -0.03, 0, 0.03, 0.06, 0.09, 0.12};

  /**
   * The misfit that makes one of them e times less likely: a fixed part, and a share of the gain.
   */
  private static final double DOUBT = 3;

  private static final double DOUBTED_GAIN = 0.05;

  /** The sign is doubted so many times more than the size. */
  private static final double SIGN_DOUBT = 3;

  private static final double MOST_SPHERICAL = 0.25;

  private final SliceCovariances data;
  private final int coarse;
  private final Task task;

  /**
   * Of equal blocks.
   *
   * @param aspect a pixel's height over its width
   */
  public LensFit(List<FitWindow> samples, double aspect, Task task) {
    this.task = task;
    data = new SliceCovariances(samples, aspect, task);
    coarse = (int) data.rings.stream().filter(ring -> ring.frequency < COARSE).count();
  }

  /** False for a field that is too small or too empty to show coarse frequencies. */
  public boolean isPossible() {
    return coarse >= FEWEST_RINGS && highestSignal() > 0;
  }

  public AxialSpread spread() {
    return new AxialSpread(data, 2 * ROUNDS, coarse, task);
  }

  /**
   * The likeliest widefield lens, among those that agree with what is known.
   *
   * @param known has NaN for a cutoff or slope that is not
   * @param pixel in micrometres, or NaN
   */
  public Lens widefield(Lens known, double pixel) {
    double signal = BEYOND_SIGNAL * highestSignal();
    double usual = Math.log(pixel > 0 ? 2 * known.sine() * USUAL_WAVE_NUMBER * pixel : signal);
    Descent best = null;
    for (int start = 0;
        start < (Double.isNaN(known.slope()) ? 2 * FIRST_SLOPES.length : 2);
        start++) {
      Descent descent =
          new Descent(
                  data,
                  (p, k, reach) ->
                      softened(
                          DefocusTransfer.of(lens(p, known), new double[] {k}, reach)[0], p[3]),
                  p ->
                      square((p[0] - usual) / CUTOFF_SPREAD) / 2
                          + square(p[2] / SPHERICAL_SPREAD) / 2,
                  logParameter(known.cutoff(), usual, 0.1, -2.5, 1.5),
                  logParameter(known.slope(), Math.log(FIRST_SLOPES[start / 2]), 0.2, -1.5, 3.5),
                  new Unknown(
                      start % 2 == 0 ? FIRST_SPHERICAL : -FIRST_SPHERICAL,
                      0.02,
                      -MOST_SPHERICAL,
                      MOST_SPHERICAL),
                  softness())
              .run(ROUNDS, coarse, task);
      best = best == null || descent.misfit() < best.misfit() ? descent : best;
    }
    best.run(ROUNDS, coarse, task).hold(1);
    return lens(best.run(ROUNDS, data.rings.size(), task).values(), known);
  }

  /**
   * A confocal lens that is known but for its aberration, with the posterior mean of its size. A
   * pinhole hides much of the sign, and the wrong one costs more than none.
   */
  public Lens withAberration(Lens known) {
    double[] frequencies = data.rings.stream().mapToDouble(ring -> ring.frequency).toArray();
    int reach = RingLikelihood.reach(data.slices);
    double[] misfits = new double[TRIED.length];
    task.forEach(
        TRIED.length,
        (worker, i) -> {
          double[][] table = DefocusTransfer.of(known.withSpherical(TRIED[i]), frequencies, reach);
          Descent.Blur blur =
              (p, k, unused) -> softened(table[Arrays.binarySearch(frequencies, k)].clone(), p[0]);
          misfits[i] =
              new Descent(data, blur, p -> 0, softness())
                  .run(ROUNDS, frequencies.length, task.serial())
                  .misfit();
        });
    int none = TRIED.length / 2;
    double negative = Arrays.stream(misfits, 0, none).min().orElse(0);
    double positive = Arrays.stream(misfits, none + 1, TRIED.length).min().orElse(0);
    double least = Math.min(misfits[none], Math.min(negative, positive));
    double doubt = DOUBT + DOUBTED_GAIN * (misfits[none] - least);
    double[] weights =
        Arrays.stream(misfits).map(misfit -> Math.exp((least - misfit) / doubt)).toArray();
    double size =
        Matrices.dot(weights, Arrays.stream(TRIED).map(Math::abs).toArray())
            / Arrays.stream(weights).sum();
    return known
        .withSpherical(positive < negative ? size : -size)
        .withSignInDoubt(1 / (1 + Math.exp(Math.abs(positive - negative) / (SIGN_DOUBT * doubt))));
  }

  private double highestSignal() {
    return data.rings.stream()
        .filter(ring -> ring.level > SIGNAL)
        .mapToDouble(ring -> ring.frequency)
        .max()
        .orElse(0);
  }

  /** The specimen's own softness along z, which would otherwise narrow the cone. */
  private static Unknown softness() {
    return new Unknown(0.1, 0.03, 0, 0.25);
  }

  /** Smoothed twice along z: each pass gives this share to each neighbour. */
  private static double[] softened(double[] transfer, double share) {
    for (int pass = 0; pass < 2; pass++) {
      double[] before = transfer.clone();
      for (int z = 1; z < transfer.length - 1; z++) {
        transfer[z] += share * (before[z - 1] - 2 * before[z] + before[z + 1]);
      }
    }
    return transfer;
  }

  private static Lens lens(double[] parameters, Lens known) {
    return new Lens(Math.exp(parameters[0]), Math.exp(parameters[1]), known.sine(), known.aspect())
        .withSpherical(parameters[2]);
  }

  private static Unknown logParameter(
      double known, double start, double stride, double least, double most) {
    return Double.isNaN(known)
        ? new Unknown(start, stride, least, most)
        : Unknown.fixed(Math.log(known));
  }

  private static double square(double value) {
    return value * value;
  }
}
