package org.mhdm.internal.auto;

import org.mhdm.internal.auto.psf.PsfEstimate;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.StopSearch;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Diagnostics;

/**
 * The sample region restored with one PSF up to the measured stop, and the diagnostics of that
 * result. The options that move the stop are not applied here, so that the PSF does not depend on
 * them.
 */
final class Solution {
  /**
   * The error of the OTF where frames were averaged fully. Motion that was not followed blurs the
   * average, by more in one place or frame than in another.
   */
  private static final double OTF_ERROR_OF_AVERAGE = 0.12;

  final PsfEstimate estimate;
  final StopSearch search;
  final Diagnostics diagnostics;

  Solution(SampleRegion region, PsfEstimate estimate, Task task) {
    this.estimate = estimate;
    Blur blur = new Blur(estimate.psf());
    Scaling units = region.units(blur);
    search =
        new StopSearch(
            blur,
            estimate.lens() == null ? null : estimate.lens().refinement(estimate.psf(), task),
            region.camera,
            region.pixels,
            units,
            region.isOpen(),
            otfError(region, estimate, units),
            new Schedule(region.channel.settings()).shrink(),
            task);
    diagnostics = Diagnosis.of(region, estimate, search, task);
  }

  private static double otfError(SampleRegion region, PsfEstimate estimate, Scaling units) {
    double own =
        estimate.otfError(
            Grids.sparseness(region.pixels, units.zero()), region.channel.info().slices() > 1);
    return Math.hypot(own, OTF_ERROR_OF_AVERAGE * (1 - 1 / region.effectiveFrames()));
  }

  /** Returns the PSF's lens as the steps have refined it; null where it has no lens. */
  Lens refinedLens() {
    return search.lens(Integer.MAX_VALUE);
  }

  /** Returns whether the peak rose so much that the PSF is taken for the objects' own shape. */
  boolean isTooPeaked() {
    return diagnostics.result.peakGain > estimate.mostPeakGain();
  }
}
