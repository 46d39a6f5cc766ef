package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import org.mhdm.internal.optics.Psf;

/** A blur's full widths at half maximum along the three axes, with their standard errors. */
final class Widths {

  /** The relative error that stays however good the fit: the specimen's own softness is unknown. */
  private static final double LEAST_ERROR = 0.1;

  /** A blur that leaves detail of four pixels' period this much contrast is as good as none. */
  private static final double SHARP_CONTRAST = 0.68;

  /**
   * A blur narrower than this, in pixels, may be only the specimen's edges: a pixel is one wide.
   */
  private static final double SHARP_WIDTH = 1.5;

  /**
   * However narrow its core, a blur that leaves less contrast at a period of ten pixels is haze.
   */
  private static final double HAZY_CONTRAST = 0.8;

  final double[] fwhm = new double[3];
  final double[] error = new double[3];

  /** The least contrast that the blur leaves to detail of a period of four pixels along an axis. */
  private double contrast;

  /** The contrast that it leaves to a period of ten pixels along x. */
  private double coarseContrast;

  /** Of a blur that is known exactly. */
  Widths(Psf known) {
    for (int axis = 0; axis < 3; axis++) {
      fwhm[axis] = known.fwhm(axis);
    }
  }

  /** The mean over the families; the error covers each one's own and their disagreement. */
  Widths(Posterior posterior) {
    int axes = posterior.sharp.model.cells.isStack() ? 3 : 2;
    double[] squares = new double[axes];
    for (int i = 0; i < posterior.weights.length; i++) {
      if (posterior.weights[i] == 0) {
        continue;
      }
      FamilyFit candidate = posterior.candidates.get(i);
      Psf likeliest = candidate.best.family.blur(candidate.best.blur, 1);
      coarseContrast += posterior.weights[i] * likeliest.transfer(0.1, 0, 0);
      double lateral = Math.min(likeliest.transfer(0.25, 0, 0), likeliest.transfer(0, 0.25, 0));
      contrast += posterior.weights[i] * Math.min(lateral, likeliest.transfer(0, 0, 0.25));
      for (int axis = 0; axis < axes; axis++) {
        double width = likeliest.fwhm(axis);
        double relative = posterior.dispersion * candidate.logWidthVariance(axis);
        fwhm[axis] += posterior.weights[i] * width;
        squares[axis] +=
            posterior.weights[i] * width * width * (1 + relative + LEAST_ERROR * LEAST_ERROR);
      }
    }
    for (int axis = 0; axis < axes; axis++) {
      error[axis] = Math.sqrt(squares[axis] - fwhm[axis] * fwhm[axis]);
    }
  }

  /**
   * Whether the blur is wider, along some axis, than a sharp image's.
   *
   * @param vouched whether the user or the optics say that there is a blur, however narrow
   */
  boolean areMeasurable(boolean vouched) {
    double least = vouched || coarseContrast < HAZY_CONTRAST ? 0 : SHARP_WIDTH;
    return contrast < SHARP_CONTRAST && Arrays.stream(fwhm).anyMatch(width -> width > least);
  }
}
