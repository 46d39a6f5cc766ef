package org.mhdm.internal.beads;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.known.Bead;
import org.mhdm.internal.optics.known.BeadField;
import org.mhdm.internal.optics.known.BeadShape;
import org.mhdm.internal.optics.known.ChannelShift;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;

/** What one channel's beads show. Lengths are in voxels. Immutable. */
final class ChannelBeads {
  /** The variance of a solid ball along one axis, over its squared diameter. */
  private static final double BALL_VARIANCE = 0.05;

  final List<Bead> all;
  final List<Bead> single;

  /** From the first channel; null in that one. */
  final ChannelShift shift;

  /** The mean of the single beads, off its centre by the {@link #shift}; null without any. */
  final Volume mean;

  /** The lens that fits the mean bead; null in a plane, and without a mean bead. */
  final BeadLens fitted;

  /** The kind of microscope, as it is stated or else fitted or assumed. */
  final Modality kind;

  /** The shape of a perfect lens's PSF; null unless the optics are stated. */
  final BeadShape theory;

  /** The beads' diameter along each axis; 0 where it is not given. */
  private final double[] diameter;

  /** The reference is the first channel's field, which may be the channel's own. */
  ChannelBeads(
      BeadField field,
      BeadField reference,
      Microscope microscope,
      double[] diameter,
      boolean stack,
      Task task) {
    this.diameter = diameter;
    all = field.beads();
    single = field.single();
    shift = field.equals(reference) ? null : new ChannelShift(reference, field);
    Volume centred = single.isEmpty() ? null : field.mean(0, 0, 0);
    mean =
        centred != null && hasShift()
            ? field.mean(shift.along(0), shift.along(1), shift.along(2))
            : centred;
    BeadShape shape = centred == null || !stack ? null : BeadShape.ofBrightest(centred);
    List<Modality> kinds =
        microscope.kind == Modality.UNKNOWN
            ? Arrays.asList(Modality.WIDEFIELD, Modality.CONFOCAL)
            : Collections.singletonList(microscope.kind);
    fitted =
        shape == null
            ? null
            : kinds.stream()
                .map(tried -> new BeadLens(centred, shape, microscope.lens(tried), diameter, task))
                .min(Comparator.comparingDouble(lens -> lens.misfit))
                .orElse(null);
    kind = fitted == null ? kinds.get(0) : fitted.lens.modality();
    Lens stated = microscope.lens(kind);
    boolean depth = stack && microscope.fixes(kind);
    theory =
        stated.cutoff() > 0
            ? BeadLens.shapeOf(
                depth ? stated : stated.with(Lens.Parameter.TAN_HALF_ANGLE, 1), depth, task)
            : null;
  }

  boolean hasShift() {
    return shift != null && shift.beads() > 0;
  }

  /** Returns the widths of some single beads along an axis. */
  static DescriptiveStatistics widths(List<Bead> beads, int axis) {
    return new DescriptiveStatistics(
        beads.stream().mapToDouble(bead -> bead.shape().fwhm(axis)).toArray());
  }

  /** Returns the single beads' median width along an axis; NaN without any. */
  double measured(int axis) {
    return widths(single, axis).getPercentile(50);
  }

  /** Returns that width without the beads' own size; NaN where they are larger than it allows. */
  double ofPsf(int axis) {
    return Math.sqrt(
        Math.pow(measured(axis), 2)
            - BALL_VARIANCE * Math.pow(Filters.GAUSSIAN_FWHM * diameter[axis], 2));
  }

  /** Returns a perfect lens's width along an axis, or NaN. */
  double ofTheory(int axis) {
    return theory == null || theory.fwhm(axis) == 0 ? Double.NaN : theory.fwhm(axis);
  }

  /** Returns the size of the aberration whose name holds a word, such as coma, in waves; or NaN. */
  double aberration(String word) {
    return fitted == null
        ? Double.NaN
        : Math.sqrt(
            Arrays.stream(Lens.Parameter.values())
                .filter(
                    term ->
                        term.isAberration() && term.name().toLowerCase(Locale.ROOT).contains(word))
                .mapToDouble(term -> Math.pow(fitted.lens.get(term), 2))
                .sum());
  }
}
