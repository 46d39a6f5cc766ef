package org.mhdm;

import java.util.List;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.imglib.Imgs;
import org.mhdm.internal.report.Report;

/** What a run found: the PSF, the noise and the verdict. Channels are counted from 0. */
public class Estimate {
  final Report report;
  private final Img<FloatType> psf;

  Estimate(Report report, MemoryImage kernels) {
    this.report = report;
    psf = Imgs.img(kernels.info(), 2, kernels::volume);
  }

  /**
   * The PSF of each channel: unit sum, centre at index size / 2. Last axes of length 1 are left
   * out.
   */
  public final Img<FloatType> psf() {
    return psf;
  }

  /**
   * The root mean square of the input less K_n * U_n at each step, in the input's units. Method
   * auto measures it on a sample region, and adds the light from beyond that region's faces.
   */
  public final double[] residuals(int channel) {
    return report.channels().get(channel).residuals();
  }

  /**
   * The same on pixels that the solver did not see, for each step; empty for a method that holds
   * none out.
   */
  public final double[] heldOutErrors(int channel) {
    return report.channels().get(channel).heldOutErrors();
  }

  /** The noise's standard deviation, given or estimated. */
  public final double noise(int channel) {
    return report.channels().get(channel).noise();
  }

  /**
   * The PSF's full width at half maximum along each axis: in micrometres where the voxel's size was
   * given, else in pixels. Empty where the method measures none.
   */
  public final double[] fwhm(int channel) {
    return report.fwhm(channel);
  }

  /** {@code good}, {@code check} or {@code unchanged}. */
  public final String verdict(int channel) {
    return report.channels().get(channel).verdict().toString();
  }

  /** What was done as a matter of routine. */
  public final List<String> notes() {
    return report.notes();
  }

  /** What to know before trusting the result: the worst first, each with its remedy. */
  public final List<String> warnings() {
    return report.warnings();
  }

  /** The whole report, as the text of {@code run.json}. */
  public final String json() {
    return report.json();
  }
}
