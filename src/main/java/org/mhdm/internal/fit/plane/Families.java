package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.optics.RadialOtf;
import org.mhdm.model.Family;

/** The families of blur that are fitted to a spectrum, with their priors and starting points. */
final class Families {

  /**
   * The prior log odds of an oval Gaussian, a halo, a defocus or round objects, against a round
   * Gaussian or diffraction. A lower value demands more evidence before one of them is chosen.
   */
  private static final double COMPLEX_LOG_ODDS = -2;

  private Families() {}

  /**
   * Returns the families to fit: all for {@link Family#AUTO}, and otherwise the variants of the one
   * that is wanted.
   *
   * @param signed whether the spectrum tells the two diagonals apart, so that an oval can be fitted
   *     at any angle
   * @param regular whether the specimen is a grating. Its spectral peaks would be mistaken for an
   *     oval blur, and its harmonics for a defocus or a halo, so ovals are left out, and so are the
   *     other two unless they are wanted.
   */
  static List<BlurFamily> candidates(Family wanted, boolean signed, boolean regular) {
    double logOddsUnlessNamed = wanted == Family.AUTO ? COMPLEX_LOG_ODDS : 0;
    List<BlurFamily> all = new ArrayList<>();
    all.add(new Gaussian(0, 0));
    all.add(new Diffraction());
    all.add(new RoundObjects(new Gaussian(0, 0), COMPLEX_LOG_ODDS, Double.NaN));
    if (!regular) {
      all.add(new Gaussian(COMPLEX_LOG_ODDS, signed ? 2 : 1));
    }
    if (!regular || wanted != Family.AUTO) {
      all.add(new Halo(logOddsUnlessNamed));
      all.add(new Defocus(logOddsUnlessNamed));
    }
    Family inPlane =
        wanted == Family.CONFOCAL
            ? Family.GAUSSIAN
            : wanted == Family.WIDEFIELD ? Family.DIFFRACTION : wanted;
    all.removeIf(family -> wanted != Family.AUTO && family.family != inPlane);
    return all;
  }

  /**
   * Returns the other explanation of a fitted defocus: a specimen of round objects with the defocus
   * disc's radius, blurred by a halo.
   */
  static BlurFamily objectsInPlaceOf(FamilyFit defocus) {
    return new RoundObjects(
        new Halo(COMPLEX_LOG_ODDS), COMPLEX_LOG_ODDS, Math.exp(defocus.best.blur[0]));
  }

  /**
   * Returns whether one family is defocus and the other round objects. Both are discs, so both give
   * a spectrum with the same series of minima.
   */
  static boolean areDefocusAndRoundObjects(BlurFamily one, BlurFamily other) {
    return (one instanceof Defocus && other instanceof RoundObjects)
        || (one instanceof RoundObjects && other instanceof Defocus);
  }

  /**
   * A Gaussian blur, whose tails may be longer than those of a true Gaussian. The parameters are
   * the log of its width and the logit of its exponent.
   */
  private static final class Gaussian extends RadialFamily {
    /** The prior of the log of the Gaussian's standard deviation in pixels. */
    private static final GaussianPrior LOG_WIDTH = new GaussianPrior(Math.log(2), 1);

    /**
     * The prior of the logit of the OTF's exponent, which lies between 1 (long tails) and 2 (a true
     * Gaussian). The mean gives an exponent of 1.92.
     */
    private static final GaussianPrior EXPONENT_LOGIT = new GaussianPrior(2.5, 1);

    /** The Gaussian's standard deviations that are tried as starting points. */
    private static final WidthGrid WIDTHS = new WidthGrid(0.1, 0.9, 1.3);

    Gaussian(double logOdds, int ovalParameters) {
      super(Family.GAUSSIAN, logOdds, ovalParameters, LOG_WIDTH, EXPONENT_LOGIT);
    }

    @Override
    RadialOtf profile(double[] p) {
      return new RadialOtf.Gaussian(Math.exp(p[0]), 1 + logistic(p[1]));
    }

    @Override
    List<double[]> starts(double signalLimit) {
      return startsOn(WIDTHS, signalLimit);
    }
  }

  /**
   * The blur of a lens in focus, which passes nothing above a cutoff frequency. The parameters are
   * the logs of the period at that cutoff and of the aberration, which lowers the contrast of the
   * middle frequencies.
   */
  private static final class Diffraction extends RadialFamily {
    /** The prior of the log of the period, in pixels, at the cutoff frequency. */
    private static final GaussianPrior LOG_PERIOD = new GaussianPrior(Math.log(4), 1);

    /**
     * The prior of the log of the aberration. A spectrum hardly shows the aberration, so it stays
     * near the mean, at which a sixth of the contrast is lost at half the cutoff frequency.
     */
    private static final GaussianPrior LOG_ABERRATION = new GaussianPrior(-1.7, 0.4);

    /** The periods at the cutoff frequency that are tried as starting points. */
    private static final WidthGrid PERIODS = new WidthGrid(0.4, 1.2, 1.1);

    Diffraction() {
      super(Family.DIFFRACTION, 0, 0, LOG_PERIOD, LOG_ABERRATION);
    }

    @Override
    RadialOtf profile(double[] p) {
      return new RadialOtf.Airy(Math.exp(-p[0]), Math.exp(p[1]));
    }

    @Override
    List<double[]> starts(double signalLimit) {
      return startsOn(PERIODS, signalLimit);
    }
  }

  /**
   * The sum of a narrow Gaussian, the core, and a wide one, the halo. The parameters give the
   * core's width, the halo's width and the halo's share of the light.
   */
  private static final class Halo extends RadialFamily {
    /**
     * The least standard deviation of the core, in pixels. The spectrum of a narrower core is so
     * flat that the fit could use it to explain noise.
     */
    private static final double LEAST_CORE = 0.5;

    /**
     * The largest share of the light in the halo. With more, the core would be so faint that the
     * fit could use it to explain noise.
     */
    private static final double MOST_SHARE = 0.94;

    /**
     * The prior of the log of the pixels by which the core's standard deviation exceeds {@link
     * #LEAST_CORE}.
     */
    private static final GaussianPrior LOG_CORE = new GaussianPrior(0, 0.9);

    /** The prior of log(halo's width / core's width - 1). */
    private static final GaussianPrior LOG_EXCESS = new GaussianPrior(0.85, 0.35);

    /** The prior of the logit of the halo's share of the light over {@link #MOST_SHARE}. */
    private static final GaussianPrior SHARE_LOGIT = new GaussianPrior(0.5, 1.2);

    /** The core's widths beyond {@link #LEAST_CORE} that are tried as starting points. */
    private static final WidthGrid CORES = new WidthGrid(0.04, 0.6, 1.4);

    /** The logit of the share for the starting points with a weak halo, of 35% of the light. */
    private static final double WEAK_START = -0.5;

    /** The logit of the share for the starting points with a strong halo, of 85% of the light. */
    private static final double STRONG_START = 2.2;

    Halo(double logOdds) {
      super(Family.HALO, logOdds, 0, LOG_CORE, LOG_EXCESS, SHARE_LOGIT);
    }

    @Override
    RadialOtf profile(double[] p) {
      double core = LEAST_CORE + Math.exp(p[0]);
      return new RadialOtf.Halo(core, core * (1 + Math.exp(p[1])), MOST_SHARE * logistic(p[2]));
    }

    @Override
    List<double[]> starts(double signalLimit) {
      List<double[]> starts = startsOn(CORES, signalLimit, LOG_EXCESS.mean, WEAK_START);
      starts.addAll(startsOn(CORES, signalLimit, LOG_EXCESS.mean, STRONG_START));
      return starts;
    }
  }

  /**
   * The blur of a lens out of focus: a disc with a soft rim. The parameters are the logs of the
   * disc's radius, of the rim's width, and of the radius's variation across the image.
   */
  private static final class Defocus extends RadialFamily {
    /** The prior of the log of the disc's radius in pixels. */
    private static final GaussianPrior LOG_RADIUS = new GaussianPrior(Math.log(7), 0.9);

    /** The prior of the log of the width of the disc's rim, as a share of the radius. */
    private static final GaussianPrior LOG_RIM = new GaussianPrior(-2, 0.6);

    /** The prior of the log of the radius's relative standard deviation across the image. */
    private static final GaussianPrior LOG_SPREAD = new GaussianPrior(-2.6, 0.8);

    /**
     * The disc's radii that are tried as starting points. They lie close together, because a start
     * must nearly match the minima of the spectrum.
     */
    private static final WidthGrid RADII = new WidthGrid(0.35, 4, 1.06);

    Defocus(double logOdds) {
      super(Family.DEFOCUS, logOdds, 0, LOG_RADIUS, LOG_RIM, LOG_SPREAD);
    }

    @Override
    RadialOtf profile(double[] p) {
      return new RadialOtf.Disc(Math.exp(p[0]), Math.exp(p[1]), Math.exp(p[2]));
    }

    @Override
    List<double[]> starts(double signalLimit) {
      return startsOn(RADII, signalLimit);
    }
  }
}
