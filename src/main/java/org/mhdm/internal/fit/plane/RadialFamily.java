package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.Anisotropy;
import org.mhdm.internal.optics.ModelPsf;
import org.mhdm.internal.optics.RadialOtf;
import org.mhdm.internal.optics.RadialPsf;
import org.mhdm.model.Family;

/**
 * A family of blurs that are rotationally symmetric, or are stretched from such a blur into an
 * oval. The first parameter is the log of a width in pixels.
 */
abstract class RadialFamily extends BlurFamily {

  /**
   * The prior standard deviation of each parameter that stretches the blur, as a share of that of
   * the log width. Less keeps the fitted blur rounder.
   */
  private static final double OVAL_DEVIATION_SHARE = 0.5;

  /**
   * The number of trailing parameters that stretch the blur: 0 for a round blur, 1 for an oval
   * along x or y, and 2 for an oval at any angle. Each is the log of a ratio of widths.
   */
  private final int ovalParameters;

  RadialFamily(Family family, double logOdds, int ovalParameters, GaussianPrior... priors) {
    super(family, logOdds, withOvals(priors, ovalParameters));
    this.ovalParameters = ovalParameters;
  }

  /** Returns the priors of a round blur, followed by those of the parameters that stretch it. */
  private static GaussianPrior[] withOvals(GaussianPrior[] round, int ovalParameters) {
    GaussianPrior[] all = Arrays.copyOf(round, round.length + ovalParameters);
    Arrays.fill(
        all,
        round.length,
        all.length,
        new GaussianPrior(0, OVAL_DEVIATION_SHARE * round[0].deviation));
    return all;
  }

  /** Returns the OTF of the blur before it is stretched, as a function of frequency. */
  abstract RadialOtf profile(double[] parameters);

  /**
   * Returns one starting point for each width of a grid.
   *
   * @param others the values of the parameters that follow the width; any further ones are set to
   *     their prior means
   */
  final List<double[]> startsOn(WidthGrid grid, double signalLimit, double... others) {
    List<double[]> starts = new ArrayList<>();
    for (double width : grid.widths(signalLimit)) {
      double[] start = priorMeans();
      start[0] = Math.log(width);
      System.arraycopy(others, 0, start, 1, others.length);
      starts.add(start);
    }
    return starts;
  }

  @Override
  final double[] logWidthDerivatives(int axis) {
    double[] slopes = super.logWidthDerivatives(axis);
    if (ovalParameters > 0) {
      slopes[slopes.length - ovalParameters] = axis == 0 ? 0.5 : -0.5;
    }
    return slopes;
  }

  private Anisotropy stretch(double[] p) {
    return ovalParameters == 0
        ? Anisotropy.ROUND
        : Anisotropy.oval(p[p.length - ovalParameters], ovalParameters == 2 ? p[p.length - 1] : 0);
  }

  @Override
  final double[] power(double[] parameters, SpectrumBins bins) {
    RadialOtf profile = profile(parameters);
    Anisotropy stretch = stretch(parameters);
    double[] power = new double[bins.size];
    for (int i = 0; i < power.length; i++) {
      if (ovalParameters > 0) {
        double h = profile.at(stretch.frequency(bins.xx[i], bins.yy[i], bins.xy[i], 0));
        power[i] = h * h;
      } else if (i > 0 && bins.ring[i] == bins.ring[i - 1]) {
        power[i] = power[i - 1];
      } else {
        power[i] = ringPower(parameters, profile, bins.radius[bins.ring[i]]);
      }
    }
    return power;
  }

  /** Returns the mean squared OTF of a round blur over the ring at the given frequency. */
  double ringPower(double[] parameters, RadialOtf profile, double radius) {
    // A ring's frequencies are uniform over an eighth of an octave. The OTF is read one standard
    // deviation of that distribution to each side.
    double spread = Math.log(2) / 8 / Math.sqrt(12);
    return (profile.power(radius * (1 - spread)) + profile.power(radius * (1 + spread))) / 2;
  }

  @Override
  final ModelPsf blur(double[] parameters, double scale, double depth) {
    return new RadialPsf(
        family, profile(parameters), stretch(parameters).withDepth(depth).times(scale));
  }
}
