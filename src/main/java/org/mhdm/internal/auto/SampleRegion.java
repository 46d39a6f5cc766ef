package org.mhdm.internal.auto;

import java.util.HashMap;
import java.util.Map;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.StopSearch;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;

/**
 * The part of a channel on which the PSFs are tried and the stop is found: the brightest part of
 * the sample that varies most. Its values never change; two of them are computed on first use.
 */
final class SampleRegion {
  /** The most voxels of the region. More take longer, and fewer make the stop less certain. */
  static final int MOST_VOXELS = 3 << 17;

  final Channel channel;
  final ChannelStatistics statistics;

  /** The region in the image's units, with NaN where nothing was measured. */
  final Volume pixels;

  /** The root mean square of the noise in the region. */
  final double noise;

  private final Volume sample;
  private final Task task;

  /** The backgrounds by whether the PSF is hazy. */
  private final Map<Boolean, Background> backgrounds = new HashMap<>();

  /** The least held-out errors without blur, by whether the background is that of a hazy PSF. */
  private final Map<Boolean, Double> errorsWithoutBlur = new HashMap<>();

  SampleRegion(Channel channel, ChannelStatistics statistics, Task task) {
    this.channel = channel;
    this.statistics = statistics;
    this.task = task;
    sample = statistics.strongestSample(task);
    pixels = ChannelStatistics.brightestPart(sample, MOST_VOXELS, task);
    noise = Math.sqrt(statistics.camera().ofPixel().meanVariance(pixels));
  }

  /** Returns the size of the sample that the region was cut from. */
  int[] sampleSize() {
    return sample.shape();
  }

  /** Returns whether light enters the image from outside, as it does unless that is periodic. */
  boolean isImageOpen() {
    return channel.settings().get(Option.BOUNDARY) != Boundary.PERIODIC;
  }

  /** Returns whether light enters the region from outside. A cut from a periodic image is open. */
  boolean isOpen() {
    return isImageOpen() || !Intervals.equals(pixels, sample);
  }

  /** Returns the sample's background, which is estimated differently under a hazy PSF. */
  Background background(Blur blur) {
    return backgrounds.computeIfAbsent(
        blur.isHazy(), hazy -> new Background(sample, statistics.camera().coarse(), hazy, task));
  }

  /** Returns the least held-out error that the steps reach when the PSF is a single point. */
  double errorWithoutBlur(StopSearch search, Task progress) {
    return errorsWithoutBlur.computeIfAbsent(
        search.blur().isHazy(), hazy -> search.leastErrorUnblurred(progress));
  }
}
