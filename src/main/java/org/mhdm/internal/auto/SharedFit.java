package org.mhdm.internal.auto;

import java.io.Serializable;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.solve.Trace;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.temporal.FrameAverage;
import org.mhdm.internal.verdict.Diagnostics;
import org.mhdm.internal.verdict.Judge;

/**
 * The part of a fit that holds for every image of an experiment: the PSF, the noise model, the
 * steps and the unit, with what is to be said of them. Immutable.
 */
final class SharedFit implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The ratio of two variances at one brightness from which two cameras are not set alike. */
  private static final double OTHER_NOISE = 3;

  /** The factor on the fitted images' residual, in units of the noise, that is a contradiction. */
  private static final double OTHER_RESIDUAL = 3;

  final Solver solver;

  /** The findings with the fitted images' residuals, and without their defects or verdict. */
  private final Findings findings;

  SharedFit(Solver solver, Findings findings) {
    this.solver = solver;
    this.findings = findings;
  }

  /**
   * Restores one image's region with the shared steps, and returns its restorer and its verdict.
   *
   * @param average null unless the image's frames are averaged
   * @param otherBlur how the image's blur contradicts that of the others, or null
   */
  Restorer restorerFor(SampleRegion region, FrameAverage average, String otherBlur, Task task) {
    Blur blur = solver.blur();
    double background = region.units(blur).zero();
    Trace trace =
        solver
            .inBlock(region.camera.shares())
            .trace(region.pixels, background, region.isOpen(), task);
    Diagnostics diagnostics = Diagnosis.ofGivenSteps(region, blur, trace);
    double noise =
        Math.pow(region.noiseOfSingleFrame(), 2)
            / solver.noise().ofSingleFrame().meanVariance(region.pixels);
    String contradiction = otherBlur;
    if (contradiction == null && Math.max(noise, 1 / noise) > OTHER_NOISE) {
      contradiction =
          "This image's noise is unlike that of the others, as with another gain or camera";
    } else if (contradiction == null
        && (Judge.missesData(diagnostics) || leavesFarMore(trace, region))) {
      contradiction = "The PSF of the other images does not explain this one";
    }
    Findings own =
        RestorerFactory.ofImage(findings, region, average, trace, solver)
            .with(
                contradiction == null
                    ? Judge.judge(diagnostics).remarks()
                    : region.statistics.remarks())
            .withContradiction(contradiction);
    return new AutoRestorer(own, region.statistics.defects(), average, this);
  }

  /** Returns whether an image's residual, over its noise, far exceeds that of the fitted images. */
  private boolean leavesFarMore(Trace trace, SampleRegion region) {
    int last = findings.stopStep();
    return trace.residuals[last] / region.noise
        > OTHER_RESIDUAL * Math.max(1, findings.residuals()[last] / findings.noise());
  }
}
