package org.mhdm.internal.optics.known;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Kernels that are computed from a few numbers. */
public final class TheoreticalPsf {
  /** Standard deviations at which a Gaussian has fallen below single precision. */
  private static final double GAUSSIAN_REACH = 6;

  /** Pixels above so many wavelengths / NA show no blur, and hint at a wrong calibration. */
  private static final double COARSEST = 2;

  private TheoreticalPsf() {}

  /** A Gaussian with a standard deviation in pixels along each axis. */
  public static Volume gaussian(double... sigma) {
    int[] size =
        Arrays.stream(sigma).mapToInt(s -> 2 * (int) Math.ceil(GAUSSIAN_REACH * s) + 1).toArray();
    return gaussian(size, sigma);
  }

  /** A Gaussian on a grid of this size. */
  public static Volume gaussian(int[] size, double... sigma) {
    double[] s = {sigma[0], sigma[1], size.length < 3 ? 1 : sigma[2]};
    return Grids.kernel(
        size,
        (x, y, z) ->
            Math.exp(-0.5 * (x / s[0] * x / s[0] + y / s[1] * y / s[1] + z / s[2] * z / s[2])));
  }

  /** The Gaussian of option psf_sigma, no larger than the limit. */
  static Volume gaussian(List<Double> widths, int[] limit, Consumer<Remark> remarks) {
    if (widths.size() != 1 && widths.size() != limit.length) {
      throw new MhdmException(
          "Option psf_sigma needs "
              + (limit.length == 2 ? "x/y for a plane" : "x/y/z for a volume")
              + ", or one width for all axes.");
    }
    if (widths.size() == 1 && limit.length == 3) {
      remarks.accept(
          Remark.doubt(
              "The Gaussian PSF is as many slices deep as it is pixels wide.",
              "Give option psf_sigma as x/y/z otherwise."));
    }
    double[] sigma = new double[limit.length];
    int[] size = new int[limit.length];
    for (int axis = 0; axis < size.length; axis++) {
      sigma[axis] = widths.get(axis % widths.size());
      // Twice the image is enough to tell how much of the light cropping loses.
      size[axis] = 2 * (int) Math.min(limit[axis], Math.ceil(GAUSSIAN_REACH * sigma[axis])) + 1;
    }
    return gaussian(size, sigma);
  }

  /** The PSF of the image's optics; a plane's is no larger than the limit. */
  static Volume optical(
      ImageInfo image, int channel, Settings settings, int[] limit, Consumer<Remark> remarks) {
    Optics optics = image.optics();
    double aperture = optics.aperture();
    double wavelength = optics.wavelength(channel) / 1000;
    double[] voxel = {image.microns(0), image.microns(1), image.microns(2)};
    requireKnown(aperture, wavelength, voxel[0]);
    double index = Double.isNaN(optics.index()) ? Lens.usualIndex(aperture) : optics.index();
    if (Double.isNaN(optics.index()) && limit.length == 3) {
      remarks.accept(
          Remark.doubt(
              "The PSF assumes an immersion index of " + (float) index + ".",
              "Option immersion sets it."));
    }
    if (aperture >= index) {
      throw new MhdmException(
          "Option na, " + aperture + ", must be below the immersion index, " + index + ".");
    }
    if (Math.max(voxel[0], voxel[1]) > COARSEST * wavelength / aperture) {
      throw new MhdmException(
          "Pixels of "
              + (float) voxel[0]
              + " µm are far wider than this lens's PSF. Check the image's calibration.");
    }
    if (optics.modality() == Modality.UNKNOWN) {
      remarks.accept(
          Remark.doubt("The PSF assumes a widefield microscope.", "Option modality sets it."));
    }
    Microscope microscope =
        new Microscope(image.withZStep(image.sliceSpacing()), channel, settings);
    Lens lens =
        microscope.lens(
            optics.modality() == Modality.UNKNOWN ? Modality.WIDEFIELD : optics.modality());
    if (lens.hasPinhole() && settings.isDefault(Option.PINHOLE)) {
      remarks.accept(
          Remark.note(
              "The PSF assumes a pinhole of "
                  + (float) lens.get(Lens.Parameter.PINHOLE)
                  + " Airy units. Option pinhole sets it."));
    }
    int[] size = limit.length == 3 ? new int[] {limit[0], limit[1], image.slices()} : limit;
    return LensPsf.forImage(lens, size, Task.silent());
  }

  private static void requireKnown(double aperture, double wavelength, double pixel) {
    List<String> missing = new ArrayList<>();
    if (Double.isNaN(aperture)) {
      missing.add("option na");
    }
    if (Double.isNaN(wavelength)) {
      missing.add("option wavelength");
    }
    if (Double.isNaN(pixel)) {
      missing.add("an image that is calibrated in a unit of length");
    }
    if (!missing.isEmpty()) {
      throw new MhdmException("A PSF from the optics needs " + String.join(" and ", missing) + ".");
    }
  }
}
