package org.mhdm.internal.io.dialect;

import java.io.IOException;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Lengths;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageChain;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;

/** Arranges the pages of a TIFF with neither ImageJ's nor OME's description. */
public final class PlainStacks {
  private static final int CENTIMETRE = 3;
  private static final int INCH = 2;

  /** Smaller pixels, in micrometres, come from a microscope rather than a scanner or a screen. */
  private static final double MICROSCOPIC = 10;

  private PlainStacks() {}

  public static PageStack open(TiffFile file, String description) throws IOException {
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
    PageStack.Pages pages = endToEnd ? first.repeated(count) : chain;
    if (array != null && array.pages() == count && array.isLabelled()) {
      ImageInfo info =
          PageStack.arrange(colours, array.size('C'), array.size('Z'), array.size('T'));
      PageStack.Pages ordered = index -> pages.get(array.order().stored(index));
      return new PageStack(calibrate(info, first.fields), colours, ordered, 0);
    }
    ImageInfo info = PageStack.arrange(colours, 1, count, 1).withAxesGuessed(count > 1);
    String notes = ArrayAxes.matches(description) ? "" : description;
    return new PageStack(calibrate(info, first.fields).withNotes(notes), colours, pages, 0);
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
    double microns = Lengths.microns(unit);
    return microns / across < MICROSCOPIC
        ? info.withCalibration(microns / across, microns / down, 1, Lengths.MICRON)
        : info.withCalibration(1 / across, 1 / down, 1, unit);
  }
}
