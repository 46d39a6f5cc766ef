package org.mhdm.internal.auto.psf;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.mhdm.internal.fit.point.LonePoints;
import org.mhdm.internal.fit.stack.LensEstimate;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;

/**
 * What one channel's stack shows of its lens. It holds none of the pixels. Each fit is made when it
 * is first asked for.
 */
public final class StackEvidence {
  /**
   * The kinds of microscope that are tried where none is named. Two-photon is left out, since a
   * stack cannot tell its blur from a confocal one.
   */
  private static final List<Modality> KINDS =
      Arrays.asList(
          Modality.WIDEFIELD, Modality.CONFOCAL, Modality.SPINNING_DISK, Modality.LIGHT_SHEET);

  /** The standard error of the depth of field from lone points, over that of their widths. */
  private static final double DEPTH_OVER_WIDTH_ERROR = 1.4;

  /**
   * The share of the widening by new aberrations that is taken out of a lens again. The estimate
   * rests only partly on the points, and the steps find a little too much aberration in a PSF that
   * is too narrow.
   */
  private static final double RESIZED_SHARE = 0.5;

  /** The standard deviation of the log ratio of real PSFs' widths along x and y. */
  private static final double USUAL_OVALITY = 0.2;

  final Channel channel;
  final Microscope microscope;
  final StackFit fits;

  /** Whether the stack shows the reversing contrast of transmitted light. */
  final boolean transmitted;

  /**
   * The {@link Grids#sparseness} times the signal's share of the variance, which noise cannot
   * raise.
   */
  final double sparseSignal;

  /** Null where the stack has none. */
  private final LonePoints points;

  private final Microscope unstated;
  private final Task task;

  StackEvidence(SampleRegion region, Task task) {
    this.task = task;
    channel = region.channel;
    microscope = region.microscope;
    unstated = microscope.unstated();
    fits = new StackFit(region.statistics, microscope.aspect, task);
    transmitted = region.statistics.defects().isTransmitted(fits.reversesContrast());
    sparseSignal =
        region.sparseness() * (1 - region.noise * region.noise / Grids.variance(region.pixels));
    points = fits.canFit() ? region.points(1 / fits.roughCutoff()) : null;
  }

  /** Returns the kinds of microscope that the stack may come from. */
  List<Modality> kinds() {
    if (microscope.isKindInferred()) {
      return Arrays.asList(Modality.WIDEFIELD, Modality.CONFOCAL);
    }
    return microscope.kind == Modality.UNKNOWN ? KINDS : Collections.singletonList(microscope.kind);
  }

  /** Returns the fit of a kind of microscope with one of the {@link Microscope#immersions}. */
  LensFit fit(Modality kind, int immersion) {
    fits.prepare(microscope.immersions().get(immersion), kinds());
    return fits.of(microscope.immersions().get(immersion), kind);
  }

  /** Returns the fit of a kind of microscope that ignores the stated optics. */
  LensFit freeFit(Modality kind) {
    return fits.of(unstated, kind);
  }

  /** Returns the lens that the stated optics, the covariances and the lone points give together. */
  LensEstimate estimate(Modality kind, int immersion) {
    LensEstimate own = fit(kind, immersion).estimate();
    if (own.widthError > 0) {
      return withPoints(own);
    }
    double error = microscope.cutoffError(kind);
    LensEstimate shown = shown(kind);
    double factor =
        StatedWidth.factor(
            Math.log(own.lens.cutoff() / shown.lens.cutoff()), shown.widthError, error);
    return new LensEstimate(own.lens.widened(factor), error, own.depthError);
  }

  /** Returns the lens that the stack shows if the stated optics are ignored. */
  private LensEstimate shown(Modality kind) {
    return withPoints(freeFit(kind).estimate());
  }

  /**
   * Weighs an estimate against the lone points. The points are matched with the estimate's
   * aberrations, since those widen a PSF too.
   */
  private LensEstimate withPoints(LensEstimate own) {
    if (points == null || own.widthError == 0) {
      return own;
    }
    Lens matched = points.matching(own.lens, task);
    double depthError =
        points.showDepth() && own.lens.modality() != Modality.WIDEFIELD
            ? DEPTH_OVER_WIDTH_ERROR * points.error()
            : Double.POSITIVE_INFINITY;
    // The other evidence says nothing of an oval, so only the mean of its two widths is weighed.
    double oval = matched.aspect() / own.lens.aspect();
    Lens round = matched.widenedInSlices(1 / Math.sqrt(oval));
    LensEstimate both = own.combinedWith(new LensEstimate(round, points.error(), depthError));
    oval = Math.pow(oval, LensEstimate.share(0, USUAL_OVALITY, points.error()));
    Lens lens =
        both.lens.widenedInSlices(Math.sqrt(oval)).with(Parameter.ASPECT, own.lens.aspect() * oval);
    return new LensEstimate(lens, both.widthError, both.depthError);
  }

  /**
   * Returns a lens with new aberrations, narrowed so that it still matches the lone points. Without
   * points, it is returned as it is.
   */
  Lens keepingWidths(Lens before, Lens aberrated) {
    if (points == null) {
      return aberrated;
    }
    Lens from = points.matching(before, task);
    Lens to = points.matching(aberrated, task);
    Lens resized =
        aberrated
            .widened(Math.pow(from.cutoff() / to.cutoff(), RESIZED_SHARE))
            .with(
                Parameter.ASPECT,
                before.aspect() * Math.pow(to.aspect() / from.aspect(), RESIZED_SHARE));
    return before.modality() == Modality.WIDEFIELD
        ? resized
        : resized.withDepthOfField(
            before.depthOfField()
                * Math.pow(to.depthOfField() / from.depthOfField(), RESIZED_SHARE));
  }

  /** Returns whether lone points show the PSF's width. */
  boolean hasPoints() {
    return points != null;
  }

  boolean hasSeveralPoints() {
    return points != null && points.areSeveral();
  }

  /** Returns what the stack shows of its blur, whatever is stated. */
  BlurSignature signature() {
    fits.prepare(
        unstated, Arrays.asList(Modality.WIDEFIELD, Modality.CONFOCAL, Modality.LIGHT_SHEET));
    LensEstimate hazy = shown(Modality.WIDEFIELD);
    LensEstimate clear = shown(Modality.CONFOCAL);
    double sectioning =
        Math.min(freeFit(Modality.CONFOCAL).misfit(), freeFit(Modality.LIGHT_SHEET).misfit());
    Haze haze = Haze.byCovariances(sectioning - freeFit(Modality.WIDEFIELD).misfit());
    return new BlurSignature(
        1 / hazy.lens.cutoff(),
        1 / clear.lens.cutoff(),
        Math.max(hazy.widthError, clear.widthError),
        haze.certainty());
  }
}
