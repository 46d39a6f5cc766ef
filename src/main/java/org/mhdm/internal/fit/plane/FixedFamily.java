package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.ModelPsf;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.model.Family;

/**
 * A blur that is known and has no parameters, so that a fit finds only the specimen's spectrum and
 * the noise.
 */
final class FixedFamily extends BlurFamily {
  private final double[] power;

  /**
   * @param power the squared OTF in each bin; 1 throughout for no blur
   */
  FixedFamily(double[] power) {
    super(Family.AUTO, 0);
    this.power = power;
  }

  /**
   * Returns the family of a PSF that is given as pixels. Its squared OTF is measured along x and y,
   * summed over the PSF's slices, and interpolated between the two axes by each bin's direction.
   */
  static FixedFamily of(Volume psf, SpectrumBins bins) {
    double[] across = lineSpreadPower(psf, 0, bins.radius);
    double[] down = lineSpreadPower(psf, 1, bins.radius);
    return new FixedFamily(
        bins.each(
            i ->
                (bins.xx[i] * across[bins.ring[i]] + bins.yy[i] * down[bins.ring[i]])
                    / (bins.xx[i] + bins.yy[i])));
  }

  /** Returns the squared OTF along an axis at each frequency, summed over the PSF's slices. */
  private static double[] lineSpreadPower(Volume psf, int axis, double[] frequencies) {
    double[] power = new double[frequencies.length];
    for (int z = 0; z < psf.length(2); z++) {
      double[] line = PsfPixels.lineSpread(psf.crop(Grids.slice(psf, z)), axis);
      Arrays.setAll(power, r -> power[r] + Math.pow(PsfPixels.mtf(line, frequencies[r]), 2));
    }
    return power;
  }

  @Override
  List<double[]> starts(double signalLimit) {
    return Collections.singletonList(new double[0]);
  }

  @Override
  double[] power(double[] parameters, SpectrumBins bins) {
    return power;
  }

  @Override
  ModelPsf blur(double[] parameters, double scale, double depth) {
    throw new UnsupportedOperationException("A fixed blur is not estimated");
  }
}
