package org.mhdm.internal.optics.known;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;

/** What option align_channels did to a channel other than the first, in words. */
public final class Alignment {
  private Alignment() {}

  /**
   * Adds it to the channel's findings.
   *
   * @param shift as {@link KnownKernel#shift} returns it
   * @param stack whether the image has slices
   */
  public static Findings addTo(Findings found, double[] shift, boolean stack) {
    if (found.verdict() == Verdict.UNCHANGED) {
      return found.with(
          Remark.harm(
              "It was not aligned with the first channel, since it was not restored.",
              "Do not compare positions between the two."));
    }
    Findings moved = found;
    List<String> parts = new ArrayList<>();
    for (int axis = 0; axis < (found.planes() ? 2 : shift.length); axis++) {
      moved = moved.withEstimate("shift_" + "xyz".charAt(axis), shift[axis]);
      parts.add(String.format(Locale.ROOT, "%.2f along %c", shift[axis], "xyz".charAt(axis)));
    }
    String removed =
        "shift from the first channel, in voxels " + String.join(", ", parts) + ", was removed";
    boolean lacksZ = parts.size() == 2 && stack;
    return moved
        .withCorrections(Collections.singletonList("its " + removed + " as part of the PSF"))
        .with(
            lacksZ
                ? Remark.doubt(
                    "Its " + removed + ", but not that along z, since planes were restored.",
                    "Compare only x and y between the channels.")
                : Remark.note("Its " + removed + "."));
  }
}
