package org.mhdm.internal.measure.noise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * A channel's noise as the solver models it: photon and read noise, the rounding to whole counts,
 * and its correlation between neighbours and between slices. Immutable.
 */
public final class CameraNoise implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The floor of the noise's variance, as a share of the image's variance. A noise-free image is
   * given this much, since less is lost in the rounding of single precision.
   */
  private static final double LEAST_VARIANCE = 1.0 / (1 << 20);

  /**
   * An image with at most this many distinct values is a drawing or a mask. The distance between
   * its values is not due to rounding, so {@link #step} is at most 1 there.
   */
  private static final int DRAWN_LEVELS = 5;

  /**
   * Roughly the number of pixels whose values are compared with each other. More take longer to
   * sort.
   */
  private static final int COMPARED_PIXELS = 8192;

  /**
   * The greatest factor by which the variance is raised for strongly correlated noise. That is
   * measured on every second pixel, which also shows more of the specimen.
   */
  private static final double MOST_MISSED = 30;

  /** The distance, counted in every second pixel, at which pixels hardly share their noise. */
  private static final int UNCORRELATED_DISTANCE = 3;

  /** The median of the square of a standard Gaussian variable. */
  private static final double MEDIAN_SQUARE = 0.455;

  private final Noise coarse;
  private final NoiseCorrelation correlation;

  /** The noise of a single frame; null where this is that noise. */
  private final CameraNoise single;

  /** The variance as a share of a single frame's. It is below 1 in an average of frames. */
  private final double share;

  /** The same share in each voxel of one block; null where it is taken to be even. */
  private final Volume shares;

  /**
   * Measures the noise.
   *
   * @param samples with NaN where nothing was measured. They are overwritten.
   * @param deviation the image's standard deviation
   */
  public CameraNoise(List<Volume> samples, double deviation, Task task) {
    correlation = NoiseCorrelation.of(samples, task);
    double least =
        Math.max(Math.pow(step(samples.get(0)), 2) / 12, LEAST_VARIANCE * deviation * deviation);
    List<Volume> thinned = new ArrayList<>();
    if (correlation.isStrong()) {
      samples.forEach(sample -> thinned.add(everySecondPixel(sample)));
    }
    Noise fine = whitened(samples, correlation, task);
    coarse = fine.times(thinned.isEmpty() ? 1 : missed(fine, thinned, task)).atLeast(least);
    single = null;
    share = 1;
    shares = null;
  }

  private CameraNoise(CameraNoise single, double share, Volume shares) {
    this.single = single;
    this.share = share;
    this.shares = shares;
    coarse = single.coarse.times(share);
    correlation = single.correlation.averaged(share);
  }

  /** Returns the noise of an average of frames that has this share of a single frame's variance. */
  public CameraNoise averaged(double typicalShare) {
    return new CameraNoise(ofSingleFrame(), typicalShare, null);
  }

  /** Returns this noise with the {@link #shares} of one block, or this very one for null. */
  public CameraNoise inBlock(Volume ownShares) {
    return ownShares == null ? this : new CameraNoise(ofSingleFrame(), share, ownShares);
  }

  public CameraNoise ofSingleFrame() {
    return single == null ? this : single;
  }

  /**
   * Returns the variance of {@link #coarse} and {@link #ofPixel}, as a share of a single frame's.
   */
  public double share() {
    return share;
  }

  /**
   * Returns each voxel's variance as a share of a single frame's; null where all have the {@link
   * #share}. It must not be changed.
   */
  public Volume shares() {
    return shares;
  }

  /** Returns the mean variance of a block's pixels, leaving out NaN. */
  public double meanVariance(Volume block) {
    return (shares == null ? this : single).ofPixel().meanVariance(block, shares);
  }

  /**
   * Returns the white noise that has the same power at low frequencies as this noise. Where
   * neighbours are correlated, its variance is more than that of {@link #ofPixel}.
   */
  public Noise coarse() {
    return coarse;
  }

  /** Returns the noise of a single pixel. */
  public Noise ofPixel() {
    return coarse.times(1 / correlation.coarseGain());
  }

  public NoiseCorrelation correlation() {
    return correlation;
  }

  /** Measures the white noise that is left in samples once their correlation is filtered out. */
  private static Noise whitened(List<Volume> samples, NoiseCorrelation correlation, Task task) {
    samples.forEach(sample -> correlation.whiten(sample, task));
    return Noise.ofMasked(samples);
  }

  /** Returns the factor by which every second pixel shows more variance than the finest detail. */
  private double missed(Noise fine, List<Volume> thinned, Task task) {
    Volume levels = thinned.get(0).copy();
    NoiseCorrelation rest = NoiseCorrelation.of(thinned, task);
    double ofPixel = whitened(thinned, rest, task).meanVariance(levels) / rest.coarseGain();
    double factor = ofPixel * correlation.coarseGain() / fine.meanVariance(levels);
    factor = Math.min(factor, mostMissed(fine.times(1 / correlation.coarseGain()), levels));
    return factor > 1 ? Math.min(MOST_MISSED, factor) : 1;
  }

  /**
   * Returns the greatest factor on a pixel's noise variance that the median difference between
   * pixels some way apart allows. Noise is everywhere, unlike the edges of a noise-free drawing.
   */
  private static double mostMissed(Noise ofPixel, Volume thinned) {
    float[] values = thinned.values();
    int skip = values.length / COMPARED_PIXELS | 1;
    double[] ratios =
        IntStream.range(0, (values.length - UNCORRELATED_DISTANCE) / skip)
            .map(i -> i * skip)
            .mapToDouble(
                at -> {
                  double one = values[at];
                  double other = values[at + UNCORRELATED_DISTANCE];
                  return Math.pow(one - other, 2) / (2 * ofPixel.variance((one + other) / 2));
                })
            .toArray();
    return new Median().evaluate(ratios) / MEDIAN_SQUARE;
  }

  private static Volume everySecondPixel(Volume sample) {
    RandomAccessibleInterval<FloatType> thinned = Views.subsample(sample, 2, 2, 1);
    return Volume.copyOf(thinned, thinned);
  }

  /**
   * Returns the step to which the values were rounded: the least difference between two distinct
   * values in a subset of the pixels, or 0 if all are equal.
   */
  private static double step(Volume sample) {
    double[] distinct = Grids.sortedSubset(sample, COMPARED_PIXELS).distinct().toArray();
    double least =
        IntStream.range(1, distinct.length)
            .mapToDouble(i -> distinct[i] - distinct[i - 1])
            .filter(difference -> difference > 0)
            .min()
            .orElse(0);
    return distinct.length <= DRAWN_LEVELS ? Math.min(1, least) : least;
  }
}
