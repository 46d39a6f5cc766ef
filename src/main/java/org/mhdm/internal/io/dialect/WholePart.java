package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.util.BitSet;
import org.mhdm.internal.io.disk.Failures;

/**
 * The part of an acquisition that is whole, where it may have been stopped early: its first frames,
 * or else the first slices of its only frame.
 */
final class WholePart {
  final int slices;
  final int frames;

  /** A sentence on what is lacking, or null. */
  final String omission;

  /**
   * Takes the sizes that were planned, and the planes that are there in ImageJ's order. A file in
   * which recorded planes follow a gap is refused, and so is one with no whole slice.
   */
  WholePart(int channels, int plannedSlices, int plannedFrames, BitSet there) throws IOException {
    int inFrame = channels * plannedSlices;
    int firstGap = there.nextClearBit(0);
    int wholeFrames = firstGap / inFrame;
    frames = Math.max(1, wholeFrames);
    slices = wholeFrames > 0 ? plannedSlices : firstGap / channels;
    boolean resumes =
        there.stream()
            .anyMatch(
                plane ->
                    plane / inFrame > wholeFrames
                        || (wholeFrames == 0 && plane >= channels && !there.get(plane - channels)));
    if (slices == 0 || resumes) {
      throw Failures.incomplete(there.cardinality(), inFrame * plannedFrames);
    }
    omission =
        wholeFrames == plannedFrames
            ? null
            : wholeFrames > 0
                ? Failures.stoppedEarly(frames, plannedFrames, "frames")
                : Failures.stoppedEarly(slices, plannedSlices, "slices");
  }
}
