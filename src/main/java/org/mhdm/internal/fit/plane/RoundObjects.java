package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.mhdm.internal.optics.RadialOtf;

/**
 * Another family's blur, applied to a specimen of round objects of similar size, such as cell
 * nuclei. The spectrum of such objects resembles that of a defocus or a halo. Without this family
 * the fit would take their shape for the blur, and the restoration would shrink them to points.
 *
 * <p>The parameters are those of the blur, then the logs of the objects' radius and of its relative
 * standard deviation.
 */
final class RoundObjects extends RadialFamily {

  /** The prior of the log of the objects' radius in pixels. */
  private static final GaussianPrior LOG_RADIUS = new GaussianPrior(Math.log(10), 0.9);

  /** The prior of the log of the relative standard deviation of the objects' radii. */
  private static final GaussianPrior LOG_SPREAD = new GaussianPrior(-1.7, 1);

  /** The objects' radii that are tried as starting points where no radius is given. */
  private static final WidthGrid RADII = new WidthGrid(0.6, 8, 1.13);

  /** The blur's widths that are tried with each of the {@link #RADII}. */
  private static final WidthGrid BLUR_WIDTHS = new WidthGrid(0.14, 0.5, 1.7);

  /**
   * The starting value of the log of the radii's relative standard deviation, where the radius is
   * given. It is small, since that radius comes from a defocus fit, which finds discs of nearly one
   * size.
   */
  private static final double LOG_SPREAD_AT_GIVEN_RADIUS = -2.6;

  private final RadialFamily blur;
  private final double radius;

  /**
   * @param radius the objects' radius in pixels from which the fit starts, or NaN to try a grid of
   *     radii; the grid needs a blur of two parameters
   */
  RoundObjects(RadialFamily blur, double logOdds, double radius) {
    super(
        blur.family,
        logOdds,
        0,
        Stream.concat(Arrays.stream(blur.priors), Stream.of(LOG_RADIUS, LOG_SPREAD))
            .toArray(GaussianPrior[]::new));
    this.blur = blur;
    this.radius = radius;
  }

  private static double[] append(double[] first, double radius, double spread) {
    double[] all = Arrays.copyOf(first, first.length + 2);
    all[first.length] = radius;
    all[first.length + 1] = spread;
    return all;
  }

  @Override
  RadialOtf profile(double[] p) {
    return blur.profile(p);
  }

  @Override
  int blurParameters() {
    return blur.priors.length;
  }

  @Override
  double ringPower(double[] p, RadialOtf profile, double frequency) {
    double size = Math.exp(p[p.length - 2]);
    double x = 2 * Math.PI * size * frequency;
    double discPower = new RadialOtf.Disc(size, 0, Math.exp(p[p.length - 1])).power(frequency);
    // The specimen's model already falls as about 1 / x^2. The factor 1 + x^2 cancels that, so
    // that the discs' spectrum replaces it.
    return discPower * (1 + x * x) * super.ringPower(p, profile, frequency);
  }

  @Override
  List<double[]> starts(double signalLimit) {
    List<double[]> starts = new ArrayList<>();
    if (Double.isNaN(radius)) {
      for (double size : RADII.widths(signalLimit)) {
        starts.addAll(startsOn(BLUR_WIDTHS, signalLimit, blur.priors[1].mean, Math.log(size)));
      }
    } else {
      for (double[] start : blur.starts(signalLimit)) {
        starts.add(append(start, Math.log(radius), LOG_SPREAD_AT_GIVEN_RADIUS));
      }
    }
    return starts;
  }
}
