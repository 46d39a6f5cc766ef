package org.mhdm.internal.optics.known;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Resampling;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.MhdmException;

/** Makes a picture of a PSF into a kernel, and tells of each thing that it changes. */
public final class MeasuredPsf {
  /** An offset that holds less than this share of the light is not worth a warning. */
  private static final double NEGLIGIBLE = 1e-3;

  /** Pixels by which a PSF may be off-centre and be left alone. */
  private static final double CENTRED = 0.05;

  /** The least peak, in deviations of the noise, that can be told from noise. */
  private static final double LEAST_PEAK = 8;

  private final Consumer<Remark> remarks;

  /** The picture as it was given, unless that was wrapped around. */
  private final Volume whole;

  private final Volume light;
  private final Spot spot;
  private final boolean computed;

  /** The picture is not changed. */
  MeasuredPsf(Volume given, Consumer<Remark> remarks) {
    this.remarks = remarks;
    if (!Grids.stream(given).allMatch(Double::isFinite)) {
      throw new MhdmException("The PSF has NaN or infinite pixels.");
    }
    whole = unwrap(given);
    Volume picture = beads(whole);
    float peak = picture.values()[Grids.brightest(picture)];
    if (Grids.stream(picture).allMatch(value -> value == peak)) {
      // A box, or a line of motion.
      light = picture;
      computed = true;
    } else {
      BeadBackground background = BeadBackground.of(picture);
      light = withoutBackground(picture, background);
      computed = background.noise() == 0 && background.level() == 0;
    }
    if (!(Grids.sum(light) > 0)) {
      throw new MhdmException(
          "The PSF has no light: it must be a bright spot on a dark background.");
    }
    spot = new Spot(light, 0);
    if (spot.isRivalled()) {
      remarks.accept(
          Remark.harm(
              "The PSF has more than one bright spot.",
              "If they are beads, give a picture in which some lie well apart."));
    }
    if (spot.isCutOff()) {
      remarks.accept(
          Remark.harm(
              "The PSF's bright core reaches the border of its image, so it may be cut off.",
              "Crop it with more room."));
    }
  }

  /** Returns a mean bead of unit sum, with its background removed and its faint tails smoothed. */
  public static Volume cleaned(Volume bead) {
    return Grids.normalise(BeadBackground.of(bead).remove(bead));
  }

  /** Returns how far the picture shows its spots from where another channel's shows them. */
  ChannelShift shiftFrom(MeasuredPsf reference) {
    return new ChannelShift(new BeadField(reference.whole), new BeadField(whole));
  }

  /**
   * Returns the point from which the spot lies at a shift; null where the spot has no clear centre.
   */
  double[] originFor(ChannelShift shift) {
    List<Bead> spots = new BeadField(light).beads();
    return spots.isEmpty() || spots.get(0).shape() == null || shift.beads() == 0
        ? null
        : IntStream.range(0, 3)
            .mapToDouble(axis -> spots.get(0).position(axis) - shift.along(axis))
            .toArray();
  }

  /**
   * The kernel, which is not yet of unit sum.
   *
   * @param centre the point of the picture that becomes its middle
   * @param steps the image's voxel along each axis, in the PSF's pixels
   * @param planar whether only the plane of focus is wanted
   */
  Volume kernel(double[] centre, double[] steps, boolean planar) {
    Volume kernel = light;
    if (planar && light.axes() == 3) {
      int focus = (int) Math.round(spot.centre(2));
      remarks.accept(
          Remark.note(
              "The PSF is a stack and planes are restored, so its slice "
                  + (focus + 1)
                  + " alone is used."));
      kernel = Grids.window(light, new int[] {0, 0, focus}, Arrays.copyOf(light.shape(), 2));
    }
    for (int axis = 0; axis < kernel.axes(); axis++) {
      int middle = kernel.length(axis) / 2;
      if (centre[axis] != middle || steps[axis] != 1) {
        double reach = Math.max(centre[axis], kernel.length(axis) - 1 - centre[axis]);
        // A camera's pixel gathers light over its width, while a slice is a sample of one depth.
        double width = axis < 2 ? Math.sqrt(Math.max(0, steps[axis] * steps[axis] - 1)) : 0;
        kernel =
            Resampling.resample(
                kernel,
                axis,
                2 * (int) Math.round(reach / steps[axis]) + 1,
                centre[axis],
                steps[axis],
                width);
      }
    }
    return kernel;
  }

  /** A computed PSF may have several lobes, but it has unit sum or is its own reflection. */
  private Volume beads(Volume picture) {
    float[] values = picture.values();
    boolean drawn =
        Math.abs(Grids.sum(picture) - 1) < NEGLIGIBLE
            || IntStream.range(0, values.length)
                .allMatch(i -> values[i] == values[values.length - 1 - i]);
    return drawn ? picture : BeadField.average(picture, remarks);
  }

  private Volume withoutBackground(Volume picture, BeadBackground background) {
    Volume rest = background.remove(picture);
    if (rest.values()[Grids.brightest(rest)] <= LEAST_PEAK * background.noise()) {
      throw new MhdmException("The PSF has no bright spot that stands out from its background.");
    }
    if (Math.abs(background.level()) * rest.values().length > NEGLIGIBLE * Grids.sum(rest)) {
      remarks.accept(
          Remark.note(
              String.format(
                  Locale.ROOT,
                  "A background of %.4g was subtracted from the PSF.",
                  background.level())));
    }
    if (background.noise() > 0) {
      remarks.accept(
          Remark.note(
              String.format(
                  Locale.ROOT,
                  "The PSF has noise of %.3g, so its faint tails were smoothed.",
                  background.noise())));
    }
    return rest;
  }

  /**
   * Returns the spot's centre, or the origin that a computed PSF has chosen.
   *
   * @param keepShift whether a computed kernel's position is part of what it says
   * @param measured whether the picture is known to show beads, however clean it is
   */
  double[] centre(boolean keepShift, boolean measured) {
    double[] middle = new double[3];
    double[] found = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      int half = light.length(axis) / 2;
      middle[axis] = half;
      double whole = Math.rint(spot.centre(axis));
      found[axis] = Math.abs(spot.centre(axis) - whole) < CENTRED ? whole : spot.centre(axis);
    }
    if (Arrays.equals(found, middle)
        || (computed
            && !measured
            && (keepShift || (peaksInTheMiddle() && !straddles()) || balancesOn(middle)))) {
      return middle;
    }
    remarks.accept(
        Remark.note(
            String.format(
                Locale.ROOT,
                "The PSF was centred on its spot at x = %.2f, y = %.2f"
                    + (light.axes() == 3 ? ", slice %.2f." : "."),
                found[0],
                found[1],
                found[2] + 1)));
    return found;
  }

  /** Whether the spot lies on the middle of an axis of even length, which is between two pixels. */
  private boolean straddles() {
    return IntStream.range(0, light.axes())
        .filter(axis -> light.length(axis) % 2 == 0)
        .anyMatch(axis -> Math.abs(spot.centre(axis) - (light.length(axis) - 1) / 2.0) < 0.25);
  }

  private boolean peaksInTheMiddle() {
    float[] values = light.values();
    int middle =
        (light.length(2) / 2 * light.length(1) + light.length(1) / 2) * light.length(0)
            + light.length(0) / 2;
    return Grids.stream(light).filter(value -> value >= (1 - NEGLIGIBLE) * values[middle]).count()
        == 1;
  }

  private boolean balancesOn(double[] point) {
    for (int axis = 0; axis < light.axes(); axis++) {
      double moment = 0;
      for (int i = 0; i < light.values().length; i++) {
        moment += light.values()[i] * (Grids.position(light, i, axis) - point[axis]);
      }
      if (Math.abs(moment) > CENTRED * Grids.sum(light)) {
        return false;
      }
    }
    return true;
  }

  /** Programs that work with FFTs save a PSF with its centre in the first pixel, wrapped around. */
  private Volume unwrap(Volume picture) {
    float[] values = picture.values();
    int width = picture.length(0);
    if (Grids.brightest(picture) != 0 || width < 4 || !(values[width - 1] > values[width / 2])) {
      return picture;
    }
    remarks.accept(
        Remark.note(
            "The PSF's centre was in its corner, wrapped around, and was moved to the middle."));
    return Grids.unwrap(picture);
  }
}
