package org.mhdm.internal.fit.plane;

import java.util.Collections;
import java.util.List;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.ModelPsf;
import org.mhdm.internal.optics.Psf;
import org.mhdm.model.Family;

/** A family of one blur, so that only the specimen and the noise are left to fit. */
final class FixedFamily extends BlurFamily {
  private final double[] power;

  /** In a stack a cell holds all lateral directions, of which two are sampled. */
  FixedFamily(Psf blur, SpectrumBins cells) {
    super(Family.AUTO, 0, new double[0], new double[0]);
    power = new double[cells.size];
    for (int i = 0; i < cells.size; i++) {
      double fx = Math.sqrt(cells.xx[i]);
      double fy = Math.copySign(Math.sqrt(cells.yy[i]), cells.xy[i]);
      double fz = Math.sqrt(cells.zz[i]);
      double one = blur.transfer(fx, fy, fz);
      double other = cells.isStack() ? blur.transfer(fy, fx, fz) : one;
      power[i] = (one * one + other * other) / 2 + blur.variance(fx, fy, fz);
    }
  }

  @Override
  List<double[]> starts(double edge) {
    return Collections.singletonList(new double[0]);
  }

  @Override
  double[] power(double[] parameters, SpectrumBins cells) {
    return power;
  }

  @Override
  ModelPsf blur(double[] parameters, double scale) {
    throw new UnsupportedOperationException("A fixed blur is not estimated");
  }
}
