package org.mhdm.internal.io;

import java.io.IOException;
import org.mhdm.internal.image.ImageInfo;

/** Arranges the pages of a TIFF with neither ImageJ's nor OME's description. */
final class PlainStacks {
  private static final int CENTIMETRE = 3;
  private static final int INCH = 2;

  /** Smaller pixels, in micrometres, come from a microscope rather than a scanner or a screen. */
  private static final double MICROSCOPIC = 10;

  private PlainStacks() {}

  static Stack open(TiffFile file, String description) throws IOException {
    PageChain chain = new PageChain(file);
    Page first = chain.get(0);
    Colours colours = Colours.of(first);
    ArrayAxes array = chain.isLonePage() ? null : ArrayAxes.parse(description, first);
    // A MetaMorph stack has one directory, and a field with an entry for each plane.
    int claimed =
        array != null
            ? array.pages()
            : Numbers.size(
                (double) Math.max(1, first.fields.count(Tag.METAMORPH_PLANES)), "planes");
    boolean endToEnd = chain.count() == 1 && claimed > 1;
    int count = endToEnd ? claimed : chain.count();
    if (count < claimed) {
      throw Failures.incomplete(count, claimed);
    }
    Stack.Pages pages = endToEnd ? first.repeated(count) : chain;
    if (array != null && array.pages() == count && array.isLabelled()) {
      ImageInfo info = Stack.arrange(colours, array.size('C'), array.size('Z'), array.size('T'));
      Stack.Pages ordered = index -> pages.get(array.order().stored(index));
      return new Stack(calibrate(info, first.fields), colours, ordered, 0);
    }
    ImageInfo info = Stack.arrange(colours, 1, count, 1).withAxesGuessed(count > 1);
    String notes = ArrayAxes.matches(description) ? "" : description;
    return new Stack(calibrate(info, first.fields).withNotes(notes), colours, pages, 0);
  }

  /** By the resolution fields, unless they hold what writers put there when they know nothing. */
  static ImageInfo calibrate(ImageInfo info, Directory page) throws IOException {
    long code = page.number(Tag.RESOLUTION_UNIT, INCH);
    double across = Numbers.positive(page.ratio(Tag.X_RESOLUTION), 1);
    double down = Numbers.positive(page.ratio(Tag.Y_RESOLUTION), across);
    if ((code != INCH && code != CENTIMETRE) || across == 1 || (code == INCH && across == 72)) {
      return info;
    }
    String unit = code == INCH ? "inch" : "cm";
    double microns = Units.microns(unit);
    return microns / across < MICROSCOPIC
        ? info.withCalibration(microns / across, microns / down, 1, Units.MICRON)
        : info.withCalibration(1 / across, 1 / down, 1, unit);
  }
}
