package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.method.OpticsUsed.Source;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.task.Task;

/** The lens of a {@link Candidate}, with what is needed to refine and to report it. Immutable. */
final class CandidateLens {
  /** The aberrations that are refined in a plane, which shows only the OTF's phase from coma. */
  private static final List<Parameter> IN_PLANE = Arrays.asList(Parameter.COMA_X, Parameter.COMA_Y);

  /** The aberrations that are refined in a stack. */
  private static final List<Parameter> IN_STACK =
      Arrays.asList(
          Parameter.COMA_X,
          Parameter.COMA_Y,
          Parameter.SPHERICAL,
          Parameter.ASTIGMATISM,
          Parameter.OBLIQUE_ASTIGMATISM);

  final Lens lens;

  /** The standard error that is reported for the PSF's widths, as a share of them. */
  final double reportedError;

  private final Microscope microscope;

  /** Where the kind of microscope came from. */
  private final Source kindSource;

  CandidateLens(Lens lens, double reportedError, Microscope microscope, Source kindSource) {
    this.lens = lens;
    this.reportedError = reportedError;
    this.microscope = microscope;
    this.kindSource = kindSource;
  }

  /** Returns a copy with a lens whose aberrations were refined. */
  CandidateLens refinedTo(Lens refined) {
    return new CandidateLens(refined, reportedError, microscope, kindSource);
  }

  /** Begins the refinement of this lens's PSF. */
  RefinedPsf refinement(Volume psf, Task task) {
    return new RefinedPsf(lens, psf, psf.isStack() ? IN_STACK : IN_PLANE, task);
  }

  /** Returns the optics as {@code run.json} reports them. */
  OpticsUsed describe(boolean stack) {
    return microscope.describe(lens, kindSource, stack);
  }
}
