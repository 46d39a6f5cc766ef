package org.mhdm.internal.fit.point;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Inpainting;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;

/**
 * The widths of a PSF as lone points show them. Spots count as points where a Gaussian explains
 * them, and they count the more the more alike they are. Immutable.
 */
public final class LonePoints {
  /** The most peaks of a sample that are fitted, the highest first. */
  private static final int MOST_PEAKS = 60;

  /**
   * The smoothing before peaks are looked for, as a standard deviation in first guesses of the
   * FWHM.
   */
  private static final double SMOOTHING = 0.35;

  /** The most passes of that smoothing, which bounds its time under a very wide blur. */
  private static final int MOST_PASSES = 12;

  /** The least first guess of a spot's FWHM, in pixels. A narrower window follows the noise. */
  private static final double LEAST_GUESS = 3;

  /** The standard errors by which a point's height exceeds 0. Fainter ones give no width. */
  private static final double LEAST_SIGNIFICANCE = 6;

  /** The share of a point's height that the Gaussian may leave unexplained, beyond the noise. */
  private static final double MOST_UNEXPLAINED = 0.06;

  /** The factor on the noise's variance that a window's own scatter can reach by chance. */
  private static final double NOISE_ALLOWANCE = 1.3;

  /** The ratio of its widths along x and y beyond which a spot is part of a fibre. */
  private static final double MOST_ELONGATION = 1.7;

  /** The {@link PointImage#obliqueness} beyond which a spot is part of a fibre. */
  private static final double MOST_OBLIQUENESS = 0.35;

  /** The fewest points that show whether they are alike. */
  private static final int FEWEST = 3;

  /** The least share of all spots' squared heights that fewer points must have. */
  private static final double LEAST_PURITY_OF_FEW = 0.95;

  /** The further error of the PSF's log width where the points are too few to be compared. */
  private static final double UNCOMPARED_ERROR = 0.05;

  /** The least share of all spots' squared heights that the points must have. */
  private static final double LEAST_PURITY = 0.5;

  /**
   * The scatter of true points' log widths beyond the noise, from their neighbours and the
   * sampling.
   */
  private static final double USUAL_SCATTER = 0.05;

  /**
   * The error of the PSF's log width for each unit of further scatter, which shows sizes of their
   * own.
   */
  private static final double ERROR_BY_SCATTER = 1.5;

  /** The scatter of a log width that noise causes, over the relative error of the height. */
  private static final double SCATTER_BY_NOISE = 1.2;

  /** A Gaussian's standard deviation over its median absolute deviation. */
  private static final double DEVIATION_OVER_MEDIAN = 1.48;

  /** The least FWHM that is attributed to a point itself, in voxels. */
  private static final double OWN_FWHM = 1.6;

  /** The same in micrometres, within a slice. It is that of a bead about 0.1 micrometres wide. */
  private static final double OWN_MICRONS = 0.07;

  /** The greatest share of a point's width that {@link #OWN_MICRONS} may be. */
  private static final double MOST_OWN_SHARE = 0.5;

  /** The variance, in square voxels, that one pass of {@link Filters#smooth} adds. */
  private static final double PASS_VARIANCE = 0.5;

  /** The least share of a point's width that is the PSF's, where its own size would leave less. */
  private static final double LEAST_SHARE = 0.6;

  /**
   * The relative error of the PSF's width that the points' unknown size causes, where all spots are
   * points. It grows as their share of the spots' power falls, since they are then the smallest of
   * objects of many sizes.
   */
  private static final double SIZE_ERROR = 0.05;

  /** The difference between the log widths along x and y that is taken for chance. */
  private static final double CHANCE_OVALITY = 0.06;

  /** The rounds in which a lens's widths are scaled to the points'. */
  private static final int MATCHING_ROUNDS = 3;

  /** The side of the canvas on which a lens's PSF is measured, in FWHMs. */
  private static final double CANVAS_WIDTHS = 4;

  /** The points' FWHM along x, y and z in voxels; NaN along z where the points do not show it. */
  private final double[] fwhm;

  /** The FWHM that is attributed to a point itself along x, y and z, in voxels. */
  private final double[] own;

  /** Whether the widths along x and y differ by more than chance. */
  private final boolean oval;

  private final double error;
  private final int count;

  private LonePoints(List<PointImage> points, double purity, double byNoise, double pixel) {
    double scatter = Math.hypot(scatter(points, 0), scatter(points, 1)) / Math.sqrt(2);
    double bySize =
        Math.sqrt(
            Math.max(0, scatter * scatter - byNoise * byNoise - USUAL_SCATTER * USUAL_SCATTER));
    double lateral = pixel > 0 ? OWN_MICRONS / pixel : 0;
    count = points.size();
    error =
        Math.hypot(
            SIZE_ERROR / (purity * purity)
                + ERROR_BY_SCATTER * bySize
                + (count < FEWEST ? UNCOMPARED_ERROR : 0),
            scatter / Math.sqrt(count));
    // Of objects with several sizes, the smaller ones are nearer to the PSF.
    double smaller = Math.exp(-bySize);
    double width = smaller * median(points, point -> Math.sqrt(point.fwhm(0) * point.fwhm(1)));
    // A wrong pixel size must not make the points all size and no blur.
    lateral = Math.max(OWN_FWHM, Math.min(lateral, MOST_OWN_SHARE * width));
    own = new double[] {lateral, lateral, OWN_FWHM};
    double ovality = median(points, point -> Math.log(point.fwhm(1) / point.fwhm(0)));
    double chance = Math.hypot(CHANCE_OVALITY, 2 * scatter / Math.sqrt(count));
    oval = Math.abs(ovality) > chance;
    ovality = oval ? ovality : 0;
    fwhm =
        new double[] {
          width * Math.exp(-ovality / 2),
          width * Math.exp(ovality / 2),
          smaller * median(points, PointImage::axialFwhm)
        };
  }

  /**
   * Looks for lone points, and returns null where there are none.
   *
   * @param sample with NaN where nothing was measured
   * @param guess of the PSF's FWHM, in pixels
   * @param pixel a pixel's width in micrometres, or NaN
   */
  public static LonePoints in(Volume sample, Noise noise, double guess, double pixel, Task task) {
    double first = Math.max(LEAST_GUESS, guess);
    int[] peaks = peaks(sample, first, task);
    PointImage[] fitted = new PointImage[peaks.length];
    task.forEach(fitted.length, (worker, i) -> fitted[i] = new PointImage(sample, peaks[i], first));
    List<PointImage> spots = new ArrayList<>();
    for (PointImage spot : fitted) {
      if (spot.found
          && spot.isFocused()
          && relativeError(spot, noise) < 1 / LEAST_SIGNIFICANCE
          && spots.stream().noneMatch(spot::overlaps)) {
        spots.add(spot);
      }
    }
    List<PointImage> points =
        spots.stream().filter(spot -> isPoint(spot, noise)).collect(Collectors.toList());
    if (points.isEmpty()) {
      return null;
    }
    double byNoise = SCATTER_BY_NOISE * median(points, point -> relativeError(point, noise));
    double purity = power(points) / power(spots);
    return purity > (points.size() < FEWEST ? LEAST_PURITY_OF_FEW : LEAST_PURITY)
        ? new LonePoints(points, purity, byNoise, pixel)
        : null;
  }

  private static double power(List<PointImage> spots) {
    return spots.stream().mapToDouble(spot -> Math.pow(spot.height(), 2)).sum();
  }

  /** Returns the standard error of the PSF's widths, as a share of them. */
  public double error() {
    return error;
  }

  /** Returns whether they are enough to be compared. One or two may lie in a dense specimen. */
  public boolean areSeveral() {
    return count >= FEWEST;
  }

  /** Returns whether the points show the PSF's width along z. */
  public boolean showDepth() {
    return !Double.isNaN(fwhm[2]);
  }

  /**
   * Returns the factor on a plane's PSF's width with which it matches the points; NaN if unknown.
   */
  public double widthOver(Volume psf) {
    int side = side(Math.max(PsfPixels.fwhm(psf, 0), PsfPixels.fwhm(psf, 1)));
    PointImage drawn = imageOfPoint(Grids.resize(psf, side, side));
    return drawn.found
        ? Math.sqrt(factor(0, drawn.fwhm(0)) * factor(1, drawn.fwhm(1)))
        : Double.NaN;
  }

  /**
   * Returns a stack's lens with the cutoff, the ovality and the depth of field that match the
   * points. A widefield lens keeps its half-angle, since its haze shows that better than a point's
   * length does.
   */
  public Lens matching(Lens start, Task task) {
    Lens lens = start;
    for (int round = 0; round < MATCHING_ROUNDS; round++) {
      int side = side(1 / lens.cutoff());
      int depth = 2 * (int) Math.max(showDepth() ? fwhm[2] : 0, 2 * lens.depthOfField()) + 5;
      PointImage drawn = imageOfPoint(LensPsf.of(lens, new int[] {side, side, depth}, task));
      if (!drawn.found) {
        return lens;
      }
      double alongX = factor(0, drawn.fwhm(0));
      double alongY = factor(1, drawn.fwhm(1));
      double alongZ = factor(2, drawn.axialFwhm());
      double depthOfField = lens.depthOfField() * (Double.isNaN(alongZ) ? 1 : alongZ);
      lens =
          oval
              ? lens.widened(alongX).with(Parameter.ASPECT, lens.aspect() * alongX / alongY)
              : lens.widened(Math.sqrt(alongX * alongY));
      lens = lens.modality() == Modality.WIDEFIELD ? lens : lens.withDepthOfField(depthOfField);
    }
    return lens;
  }

  /** Returns the side of a canvas that holds the points, and a PSF of this FWHM. */
  private int side(double width) {
    return 2 * (int) (CANVAS_WIDTHS / 2 * Math.max(width, Math.max(fwhm[0], fwhm[1]))) + 7;
  }

  /** Returns the image under a PSF of a point that has its {@link #own} size. */
  private PointImage imageOfPoint(Volume psf) {
    Volume image = psf;
    for (int axis = 0; axis < psf.axes(); axis++) {
      int[] one = new int[axis + 1];
      one[axis] = 1;
      for (double left = Math.pow(own[axis] / Filters.GAUSSIAN_FWHM, 2) / PASS_VARIANCE;
          left > 0;
          left--) {
        double share = Math.min(1, left);
        Volume smooth =
            Grids.rescale(Filters.smooth(image.copy(), one, Task.silent().serial()), share, 0);
        smooth.add(1 - share, image);
        image = smooth;
      }
    }
    return new PointImage(image, Grids.brightest(image), PsfPixels.fwhm(image, 0));
  }

  /**
   * Returns the factor on a PSF's width along an axis that makes a drawn point as wide as those
   * seen.
   */
  private double factor(int axis, double drawn) {
    return withoutOwnSize(axis, fwhm[axis]) / withoutOwnSize(axis, drawn);
  }

  private double withoutOwnSize(int axis, double width) {
    return Math.sqrt(
        Math.max(Math.pow(LEAST_SHARE * width, 2), width * width - own[axis] * own[axis]));
  }

  private static boolean isPoint(PointImage spot, Noise noise) {
    return Math.abs(Math.log(spot.fwhm(0) / spot.fwhm(1))) < Math.log(MOST_ELONGATION)
        && Math.abs(spot.obliqueness()) < MOST_OBLIQUENESS
        && spot.unexplained()
            < NOISE_ALLOWANCE * noise.variance(spot.background() + spot.height() / 4)
                + Math.pow(MOST_UNEXPLAINED * spot.height(), 2);
  }

  private static double relativeError(PointImage spot, Noise noise) {
    return spot.heightError(noise.variance(spot.background() + spot.height() / 2)) / spot.height();
  }

  /** Returns a robust standard deviation of the points' log widths along an axis. */
  private static double scatter(List<PointImage> points, int axis) {
    double usual = median(points, point -> point.fwhm(axis));
    return DEVIATION_OVER_MEDIAN
        * median(points, point -> Math.abs(Math.log(point.fwhm(axis) / usual)));
  }

  /** Returns the median of the values that are not NaN, or NaN if there are none. */
  private static double median(List<PointImage> points, ToDoubleFunction<PointImage> value) {
    return new Median().evaluate(points.stream().mapToDouble(value).toArray());
  }

  /** Returns the indices of the local maxima that stand highest above their surroundings. */
  private static int[] peaks(Volume sample, double fwhm, Task task) {
    int passes = (int) Math.min(MOST_PASSES, Math.ceil(2 * Math.pow(SMOOTHING * fwhm, 2)));
    Volume smooth =
        Filters.smooth(Inpainting.overNaN(sample.copy()), new int[] {passes, passes, 1}, task);
    smooth.add(-1, Filters.smooth(smooth.copy(), 2, 2 * passes, task));
    float[] heights = smooth.values();
    // Eroding the negative image gives the negative of each neighbourhood's maximum.
    float[] tops =
        Filters.erode(Grids.rescale(smooth.copy(), -1, 0), sample.axes(), 2, task).values();
    return IntStream.range(0, heights.length)
        .filter(i -> heights[i] > 0 && heights[i] == -tops[i])
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -heights[i]))
        .limit(MOST_PEAKS)
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
