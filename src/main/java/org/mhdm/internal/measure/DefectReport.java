package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.verdict.Remark;

/**
 * The messages that tell the user which defects a channel's samples have, and what was done about
 * them.
 */
final class DefectReport {
  /**
   * The share of the pixels beyond which leaving them unrestored is worth a warning, and not only a
   * note.
   */
  private static final double MUCH_MASKED = 1.0 / 3;

  /** The notes and warnings, as whole sentences. */
  final List<Remark> remarks = new ArrayList<>();

  /** The corrections that were made, as clauses for a methods section. */
  final List<String> corrections = new ArrayList<>();

  /**
   * Composes the messages.
   *
   * @param masks one for each of the channel's samples, in their order
   */
  DefectReport(Defects defects, List<Mask> masks, Channel channel) {
    reportMasked(masks, channel);
    if (defects.absorbs) {
      note(
          "The specimen is dark on a bright field, so the light that it takes away was restored.",
          "it was treated as a dark specimen on a bright field");
    } else if (defects.seemsDark) {
      remarks.add(
          Remark.note(
              "The specimen may be dark on a bright field. If it is, set option dark_specimen."));
    }
    if (defects.lag != 0) {
      String lag = String.format(Locale.ROOT, "%.2f pixels", defects.lag);
      note(
          "Every second line lags by "
              + lag
              + ", as after bidirectional scanning. Restoring moves those lines back.",
          "every second line was shifted by " + lag + " to correct bidirectional scanning");
    }
    if (defects.flickers() && masks.stream().anyMatch(Mask::isStack)) {
      note(
          "The brightness flickers from slice to slice. The slices were evened out, and the blur's width may be too low.",
          "the slices' brightness was evened out to correct flicker");
    }
    BitSet dipped = slices(masks, channel, Mask::dippedSlices);
    if (!dipped.isEmpty()) {
      String named = (dipped.cardinality() == 1 ? "slice " : "slices ") + numbers(dipped);
      note(
          "The lamp was dimmer in "
              + named
              + ", so the light there was raised to that of the neighbours.",
          "the brightness of " + named + " was raised to correct a dip of the lamp");
    }
    if (!Float.isNaN(defects.saturation)) {
      remarks.add(
          Remark.harm(
              "Some pixels are saturated, so intensities in and around them are too low.",
              "Do not measure there, and use less light or gain next time."));
      if (defects.corrects) {
        corrections.add("saturated pixels were extrapolated from their surroundings");
      }
    }
  }

  private void reportMasked(List<Mask> masks, Channel channel) {
    if (masks.stream().anyMatch(Mask::hasGaps)) {
      note(
          "Some pixels are NaN, infinite, a blank fill or a label, so they were copied without being restored.",
          "missing and filled pixels were ignored and left unchanged");
    }
    BitSet lost = slices(masks, channel, Mask::lostSlices);
    if (!lost.isEmpty()) {
      boolean one = lost.cardinality() == 1;
      String numbers = numbers(lost);
      note(
          one
              ? "Slice "
                  + numbers
                  + " is blank or disagrees with its neighbours, so it was copied without being restored."
              : "Slices "
                  + numbers
                  + " are blank or disagree with their neighbours, so they were copied without being restored.",
          (one ? "slice " + numbers + " was" : "slices " + numbers + " were")
              + " ignored and left unchanged");
    }
    double share =
        masks.stream().mapToDouble(Mask::maskedPixels).sum()
            / masks.stream().mapToDouble(Mask::pixels).sum();
    if (share > MUCH_MASKED) {
      remarks.add(
          Remark.doubt(
              "Of the part that was examined, "
                  + Math.round(100 * share)
                  + "% was copied without being restored, as the notes explain.",
              "Check that this part is meant to be empty, and do not compare it with the rest."));
    }
    long hot = masks.stream().mapToLong(Mask::hotPixels).sum();
    if (hot > 0) {
      note(
          hot
              + " of the "
              + masks.stream().mapToLong(Mask::pixels).sum()
              + " pixels examined are hot or dead. Hot and dead pixels were copied without being restored.",
          "hot and dead pixels were ignored and left unchanged");
    }
  }

  /**
   * Returns the stack's slices that the masks name, each of which counts from its sample's first.
   */
  private static BitSet slices(List<Mask> masks, Channel channel, Function<Mask, BitSet> named) {
    BitSet all = new BitSet();
    for (int i = 0; i < masks.size(); i++) {
      int first = channel.firstSlice(i);
      named.apply(masks.get(i)).stream().forEach(z -> all.set(first + z));
    }
    return all;
  }

  private static String numbers(BitSet slices) {
    List<String> runs = new ArrayList<>();
    for (int z = slices.nextSetBit(0), end; z >= 0; z = slices.nextSetBit(end)) {
      end = slices.nextClearBit(z) - z > 2 ? slices.nextClearBit(z) : z + 1;
      runs.add(end > z + 1 ? (z + 1) + " to " + end : String.valueOf(end));
    }
    return String.join(", ", runs);
  }

  private void note(String sentence, String clause) {
    remarks.add(Remark.note(sentence));
    corrections.add(clause);
  }
}
