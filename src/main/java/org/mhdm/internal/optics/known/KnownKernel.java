package org.mhdm.internal.optics.known;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The kernel that the settings name for one channel, made ready for an image. */
public final class KnownKernel {
  /** The words with which the Info of a mean bead begins. Its channels are not all centred. */
  public static final String MEAN_BEAD = "The mean of measured beads.";

  /** The most pixels in a picture of a PSF. */
  private static final long LARGEST = 1L << 28;

  /** Voxels that differ by less than this share are the same. */
  private static final double SAME_VOXEL = 0.01;

  /** Voxels that differ by more than this factor are a mistake in a calibration. */
  private static final double MOST_RESAMPLING = 12;

  /**
   * Borders that hold less than this share of the light are cropped, which single precision hides.
   */
  private static final double DARK = 1e-7;

  /** Cropping that loses this share of the light is worth a warning. */
  private static final double NOTICEABLE = 0.01;

  private final List<Remark> remarks = new ArrayList<>();
  private final Volume kernel;

  /** As {@link #shift} returns it. */
  private double[] shift;

  /**
   * Prepares the kernel, if there is one.
   *
   * @param picture what {@link #named} names, or null
   * @param limit the size of the plane or volume that the kernel must fit into
   */
  public KnownKernel(
      Settings settings, PixelSource picture, ImageInfo image, int channel, int[] limit) {
    List<String> given = given(settings);
    if (given.size() > 1) {
      throw new MhdmException(
          "Options " + String.join(" and ", given) + " cannot be used together. Give one of them.");
    }
    if (isPsf(settings) && !settings.isDefault(Option.FAMILY)) {
      throw new MhdmException(
          "Option family is for a blur that is estimated, so it cannot be used with "
              + given.get(0)
              + ".");
    }
    if ((named(settings) == null) != (picture == null)) {
      throw new MhdmException(
          picture == null
              ? "Option "
                  + given.get(0)
                  + " names \""
                  + named(settings)
                  + "\", but that image was not supplied."
              : "A PSF was supplied, but neither option psf nor phase is set.");
    }
    if (settings.get(Option.ALIGN_CHANNELS)
        && (settings.isDefault(Option.PSF) || picture.info().channels() < image.channels())) {
      throw new MhdmException(
          "Option align_channels needs option psf, with the same beads in each of the image's channels. MHDM Measure Beads saves such a PSF.");
    }
    if (picture != null) {
      kernel = fit(measured(picture, image, channel, limit.length, settings), limit);
    } else if (settings.get(Option.PSF_OPTICS)) {
      doubtZStep(limit.length == 3, image, "image", "Give option z_step.");
      kernel = fit(TheoreticalPsf.optical(image, channel, settings, limit, remarks::add), limit);
    } else if (isPsf(settings)) {
      kernel =
          fit(TheoreticalPsf.gaussian(settings.get(Option.PSF_SIGMA), limit, remarks::add), limit);
    } else {
      kernel = null;
    }
  }

  /** The path or window title of the picture that a run needs, or null. */
  public static String named(Settings settings) {
    return settings.get(settings.isDefault(Option.PSF) ? Option.PHASE : Option.PSF);
  }

  /** Whether the settings give the whole PSF, so that the run is not blind. */
  public static boolean isPsf(Settings settings) {
    return !given(settings).isEmpty() && settings.isDefault(Option.PHASE);
  }

  /** Of unit sum, with its centre at index size / 2; null where the settings name none. */
  public Volume kernel() {
    return kernel;
  }

  /**
   * Returns how far the kernel is off its centre so that it aligns the channel with the first,
   * along each of its axes, in the image's voxels. It is null without option align_channels.
   */
  public double[] shift() {
    return shift == null ? null : shift.clone();
  }

  /** What was changed or assumed. */
  public List<Remark> remarks() {
    return Collections.unmodifiableList(remarks);
  }

  private static List<String> given(Settings settings) {
    return Stream.of(Option.PSF, Option.PSF_SIGMA, Option.PSF_OPTICS, Option.PHASE)
        .filter(option -> !settings.isDefault(option))
        .map(Option::key)
        .collect(Collectors.toList());
  }

  private Volume measured(
      PixelSource picture, ImageInfo image, int channel, int axes, Settings settings) {
    ImageInfo info = picture.info();
    if (info.frames() > 1 || Intervals.numElements(info.interval()) > LARGEST) {
      throw new MhdmException(
          "The PSF must be one plane or z-stack of at most "
              + LARGEST
              + " pixels, and no time series.");
    }
    if (info.channels() != 1 && info.channels() != image.channels()) {
      throw new MhdmException(
          "The PSF has "
              + info.channels()
              + " channels and the image "
              + image.channels()
              + ". Give one PSF for all channels, or one for each.");
    }
    if (axes == 3 && info.slices() == 1) {
      throw new MhdmException(
          "The PSF is a plane and the image a z-stack. Give a PSF in 3D, or use option slice_by_slice.");
    }
    if (info.channels() < image.channels()) {
      remarks.add(Remark.note("One PSF is used for all channels."));
    }
    double[] steps = steps(info, image, axes);
    MeasuredPsf psf =
        new MeasuredPsf(picture.read(channel % info.channels(), 0, info.interval()), remarks::add);
    double[] centre =
        settings.get(Option.ALIGN_CHANNELS) && image.channels() > 1
            ? alignedOrigin(psf, picture, channel, Arrays.copyOf(steps, axes))
            : psf.centre(!isPsf(settings), info.notes().startsWith(MEAN_BEAD));
    return psf.kernel(centre, steps, axes == 2);
  }

  /**
   * Measures a channel's shift, and returns the point of its PSF where the first channel's spot
   * lies.
   */
  private double[] alignedOrigin(
      MeasuredPsf psf, PixelSource picture, int channel, double[] steps) {
    ChannelShift found =
        psf.shiftFrom(
            channel == 0
                ? psf
                : new MeasuredPsf(picture.read(0, 0, picture.info().interval()), any -> {}));
    double[] origin = psf.originFor(found);
    if (origin == null) {
      throw new MhdmException(
          "Channel "
              + (channel + 1)
              + " of the PSF shows no bead of the first channel, so the two cannot be aligned. Leave it out of option channels.");
    }
    shift =
        IntStream.range(0, steps.length)
            .mapToDouble(axis -> found.along(axis) / steps[axis])
            .toArray();
    return origin;
  }

  /** The image's voxel in the PSF's pixels. */
  private double[] steps(ImageInfo psf, ImageInfo image, int axes) {
    double[] steps = {1, 1, 1};
    boolean sameUnit = !psf.unit().isEmpty() && psf.unit().equals(image.unit());
    if (Double.isNaN(psf.microns(0)) || Double.isNaN(image.microns(0))) {
      if (!(psf.unit().isEmpty() && image.unit().isEmpty())
          && !(sameUnit && psf.spacing(0) == image.spacing(0))) {
        remarks.add(
            Remark.doubt(
                "The PSF and the image are not both calibrated in a unit of length, so their voxels are taken to be the same.",
                "If they are not, calibrate both."));
      }
      return steps;
    }
    doubtZStep(axes == 3, image, "image", "Give option z_step.");
    doubtZStep(axes == 3, psf, "PSF", "Set it in ImageJ, under Image > Properties.");
    for (int axis = 0; axis < axes; axis++) {
      double step = image.microns(axis) / psf.microns(axis);
      String sizes =
          String.format(
              Locale.ROOT,
              "%.4g µm along %c and the image's %.4g µm",
              psf.microns(axis),
              "xyz".charAt(axis),
              image.microns(axis));
      if (!(step < MOST_RESAMPLING && step > 1 / MOST_RESAMPLING)) {
        throw new MhdmException("The PSF's voxel is " + sizes + ". Check both calibrations.");
      }
      if (Math.abs(step - 1) > SAME_VOXEL) {
        steps[axis] = step;
        remarks.add(Remark.note("The PSF was resampled, since its voxel is " + sizes + "."));
      }
    }
    return steps;
  }

  private void doubtZStep(boolean volume, ImageInfo info, String whose, String remedy) {
    if (volume && !info.hasZStep() && !Double.isNaN(info.microns(0))) {
      String cause = "The " + whose + " gives no z step";
      if (info.microns(2) != 1) {
        throw new MhdmException(cause + ". " + remedy);
      }
      remarks.add(
          Remark.harm(
              cause + ", so 1 µm was assumed. If that is wrong, so is the PSF's depth.", remedy));
    }
  }

  /** Crops to the light and to the limit, and scales to unit sum. */
  private Volume fit(Volume whole, int[] limit) {
    int[] size = whole.shape();
    Arrays.setAll(size, axis -> Math.min(limit[axis], litLength(whole, axis)));
    Volume cropped = Grids.resize(whole, size);
    double kept = Grids.sum(cropped) / Grids.sum(whole);
    if (!(kept > NOTICEABLE)) {
      throw new MhdmException("The PSF is far larger than the image.");
    }
    if (kept < 1 - NOTICEABLE) {
      remarks.add(
          Remark.note(
              "The PSF was cropped to the size that is restored, which left out "
                  + Math.round(100 * (1 - kept))
                  + "% of its light."));
    }
    return Grids.normalise(cropped);
  }

  private static int litLength(Volume kernel, int axis) {
    int half = kernel.length(axis) / 2;
    double[] light = new double[half + 1];
    for (int i = 0; i < kernel.values().length; i++) {
      light[Math.abs(Grids.position(kernel, i, axis) - half)] += Math.abs(kernel.values()[i]);
    }
    double spare = DARK * Arrays.stream(light).sum();
    int reach = half;
    while (reach > 0 && light[reach] < spare) {
      spare -= light[reach--];
    }
    return Math.min(kernel.length(axis), 2 * reach + 1);
  }
}
