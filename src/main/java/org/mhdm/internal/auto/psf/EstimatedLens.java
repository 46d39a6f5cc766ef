package org.mhdm.internal.auto.psf;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.OpticsReport;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.task.Task;

/** The lens of a {@link PsfEstimate}, with what is needed to refine and to report it. Immutable. */
public final class EstimatedLens implements Cloneable {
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

  final Microscope microscope;

  /** The odds of haze that decided the kind of microscope; null where that was named. */
  Haze haze;

  private final double reportedError;
  private Lens lens;

  /** A lens with the aberrations that are likeliest before the steps. */
  private Lens expected;

  private int channels = 1;
  private boolean held;
  private BinaryOperator<Lens> resizing = (before, after) -> after;

  /** Takes the standard error that is reported for the PSF's widths, as a share of them. */
  EstimatedLens(Lens lens, Microscope microscope, double reportedError) {
    this.lens = lens;
    expected = lens.withAberrationsOf(lens, 0);
    this.microscope = microscope;
    this.reportedError = reportedError;
  }

  public Lens lens() {
    return lens;
  }

  public double reportedError() {
    return reportedError;
  }

  /** Returns the number of channels that share the objective, this one included. */
  public int channels() {
    return channels;
  }

  /** Begins the refinement of this lens's PSF. */
  public RefinedPsf refinement(Volume psf, Task task) {
    List<Parameter> free = held ? Collections.emptyList() : psf.isStack() ? IN_STACK : IN_PLANE;
    return new RefinedPsf(lens, expected, psf, free, task);
  }

  /** Returns the optics as {@code run.json} reports them, once the steps have refined the lens. */
  public OpticsUsed describe(Lens refined, boolean stack) {
    return OpticsReport.of(microscope, refined, stack);
  }

  boolean isShared() {
    return channels > 1;
  }

  /** Returns a copy that starts from refined aberrations. Widths that were measured are kept. */
  EstimatedLens restartedFrom(Lens refined) {
    EstimatedLens copy = copy();
    copy.lens = resizing.apply(lens, refined);
    return copy;
  }

  /**
   * Returns a copy whose aberrations are known from elsewhere, so that its steps are drawn to them.
   */
  EstimatedLens withAberrationsExpected() {
    EstimatedLens copy = copy();
    copy.expected = lens;
    return copy;
  }

  /** Returns a copy whose aberrations the steps leave as they are. */
  EstimatedLens withAberrationsHeld() {
    EstimatedLens copy = copy();
    copy.held = true;
    return copy;
  }

  EstimatedLens sharedBy(int count, Haze odds) {
    EstimatedLens copy = copy();
    copy.channels = count;
    copy.haze = odds;
    return copy;
  }

  /**
   * Sets the function from a lens and its refined copy to the lens that the steps start again from.
   */
  EstimatedLens refinedBy(BinaryOperator<Lens> function) {
    EstimatedLens copy = copy();
    copy.resizing = function;
    return copy;
  }

  private EstimatedLens copy() {
    try {
      return (EstimatedLens) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
