package org.mhdm.internal.auto.psf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.fit.point.LonePoints;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.Prediction;
import org.mhdm.internal.solve.StopSearch;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;

/**
 * The part of a channel on which the PSFs are tried and the stop is found: the brightest part of
 * the sample that varies most. Its values never change; two of them are computed on first use.
 */
public final class SampleRegion {
  /** The most voxels of the region. More take longer, and fewer make the stop less certain. */
  public static final int MOST_VOXELS = 3 << 17;

  /** The most slices of the region. More leave fewer pixels for its width and height. */
  private static final int MOST_SLICES = 48;

  /** The most voxels of the part on which a PSF's width is tried. Each try takes a run on it. */
  private static final int MOST_FINE_VOXELS = 100_000;

  /** The most slices of that part. */
  private static final int MOST_FINE_SLICES = 16;

  /** The most voxels of the part in which lone points are looked for. */
  private static final int MOST_POINT_VOXELS = 1 << 20;

  /** The standard error that is reported for the widths of stated optics, as a share of them. */
  static final double STATED_ERROR = 0.1;

  public final Channel channel;
  public final ChannelStatistics statistics;

  /** The region in the image's units, with NaN where nothing was measured. */
  public final Volume pixels;

  /** The noise in each of the region's voxels. */
  public final CameraNoise camera;

  /** The root mean square of the noise in the region. */
  public final double noise;

  final Microscope microscope;

  private final Volume sample;
  private final Task task;

  /** The backgrounds by whether the PSF is hazy. */
  private final Map<Boolean, Background> backgrounds = new HashMap<>();

  /** The least held-out errors without blur, by whether the background is that of a hazy PSF. */
  private final Map<Boolean, Double> errorsWithoutBlur = new HashMap<>();

  public SampleRegion(Channel channel, ChannelStatistics statistics, Task task) {
    this.channel = channel;
    this.statistics = statistics;
    this.task = task;
    microscope = new Microscope(channel.info(), channel.index(), channel.settings());
    int strongest = statistics.strongest(task);
    sample = statistics.measured(strongest, task);
    Interval place = ChannelStatistics.brightestPlace(sample, MOST_VOXELS, MOST_SLICES, task);
    pixels = Intervals.equals(place, sample) ? sample : sample.crop(place);
    camera = statistics.cameraIn(strongest, place);
    noise = Math.sqrt(camera.meanVariance(pixels));
  }

  /** Returns the {@link #noise} of a single frame, which is more where frames were averaged. */
  public double noiseOfSingleFrame() {
    return Math.sqrt(camera.ofSingleFrame().meanVariance(pixels));
  }

  /** Returns the factor by which averaging frames has lowered the noise's variance, or else 1. */
  public double effectiveFrames() {
    return Math.pow(noiseOfSingleFrame() / noise, 2);
  }

  /** Returns what the user could give to settle the blur, as the object of the verb "give". */
  public String missingOptics() {
    List<String> missing = channel.info().missingOptics(channel.index());
    return missing.isEmpty()
        ? "option psf"
        : "option psf, or else "
            + String.join(" and ", missing).replaceAll(" and (?=.* and )", ", ");
  }

  /** Returns the size of the sample that the region was cut from. */
  int[] sampleSize() {
    return sample.shape();
  }

  boolean hasWhiteNoise() {
    return statistics.camera().correlation().isWhite();
  }

  /** Returns the region's {@link Grids#sparseness}. */
  double sparseness() {
    return Grids.sparseness(pixels, background(false).level());
  }

  /**
   * Returns 0 for a field that is evenly filled with light, rising to 1 where half of it is empty.
   */
  double emptiness() {
    return Math.min(1, Math.pow(sparseness(), 2));
  }

  /**
   * Returns the sample's lone points, or null. The argument is a guess of the PSF's FWHM in pixels.
   */
  LonePoints points(double fwhm) {
    return LonePoints.in(
        ChannelStatistics.brightestPart(sample, MOST_POINT_VOXELS, MOST_SLICES, task),
        statistics.camera().ofPixel(),
        fwhm,
        microscope.pixel,
        task);
  }

  /** Draws as much of a lens's PSF as acts within the image. */
  Volume draw(Lens lens) {
    int[] size = sampleSize();
    if (size.length > 2) {
      size[2] = channel.info().slices();
    }
    return LensPsf.forImage(lens, size, task);
  }

  /** Returns the estimate of a lens with this relative error of its width, which is 0 if stated. */
  PsfEstimate estimateOf(Lens lens, double widthError) {
    return new PsfEstimate(draw(lens))
        .withLens(new EstimatedLens(lens, microscope, Math.max(STATED_ERROR, widthError)))
        .withWidthError(widthError);
  }

  /** Returns how well a PSF predicts the region. */
  Prediction prediction(Volume psf) {
    return prediction(psf, pixels);
  }

  /** Returns how well a PSF predicts the region's brightest part, which is quicker to restore. */
  Prediction finePrediction(Volume psf) {
    return prediction(
        psf, ChannelStatistics.brightestPart(pixels, MOST_FINE_VOXELS, MOST_FINE_SLICES, task));
  }

  private Prediction prediction(Volume psf, Volume part) {
    Blur blur = new Blur(psf);
    boolean open = isImageOpen() || !Intervals.equals(part, sample);
    return new Prediction(blur, statistics.camera(), part, units(blur), open, task);
  }

  /** Returns the background and the light that counts as one photon, under a PSF. */
  public Scaling units(Blur blur) {
    Background background = background(blur.isHazy());
    return new Scaling(background.level(), background.photonValue());
  }

  /** Returns whether light enters the image from outside, as it does unless that is periodic. */
  public boolean isImageOpen() {
    return channel.settings().get(Option.BOUNDARY) != Boundary.PERIODIC;
  }

  /** Returns whether light enters the region from outside. A cut from a periodic image is open. */
  public boolean isOpen() {
    return isImageOpen() || !Intervals.equals(pixels, sample);
  }

  /** Returns the sample's background, which is estimated differently under a hazy PSF. */
  private Background background(boolean underHaze) {
    return backgrounds.computeIfAbsent(
        underHaze, hazy -> new Background(sample, statistics.camera().coarse(), hazy, task));
  }

  /** Returns the least held-out error that the steps reach when the PSF is a single point. */
  public double errorWithoutBlur(StopSearch search, Task progress) {
    return errorsWithoutBlur.computeIfAbsent(
        search.blur().isHazy(), hazy -> search.leastErrorUnblurred(progress));
  }
}
