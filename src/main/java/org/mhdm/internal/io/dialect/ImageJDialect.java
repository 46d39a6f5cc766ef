package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageChain;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;
import org.mhdm.internal.text.Lengths;

/** Arranges the pages of a TIFF that ImageJ describes. */
final class ImageJDialect implements Dialect {
  /** ImageJ stores signed 16-bit values raised by this, with a calibration that lowers them. */
  private static final int SIGNED_SHIFT = 32768;

  /** No light microscope has smaller pixels, in micrometres. */
  private static final double TINY = 0.004;

  @Override
  public boolean recognises(Directory first) throws IOException {
    return ImageJDescription.matches(first.text(Tag.DESCRIPTION));
  }

  @Override
  public List<Entry> list(TiffFile file) {
    return Collections.singletonList(
        () -> open(file, new ImageJDescription(file.first().text(Tag.DESCRIPTION))));
  }

  private static PageStack open(TiffFile file, ImageJDescription text) throws IOException {
    PageChain chain = PageChain.only(file);
    Page first = chain.get(0);
    int images = chain.isLonePage() ? 1 : text.count("images");
    boolean endToEnd = chain.count() == 1 && images > 1;
    if (!endToEnd && chain.count() < images) {
      throw Failures.incomplete(chain.count(), images);
    }
    PageStack.Pages pages = endToEnd ? first.repeated(images) : chain;
    Colours colours = text.count("channels") > 1 ? Colours.asMeasured(first) : Colours.of(first);
    ImageInfo info = axes(text, colours, endToEnd ? images : chain.count());
    info = ImageJMetadata.read(first.fields, text.placed(calibrate(info, text, first.fields)));
    boolean signed =
        info.type() == PixelType.UINT16
            && text.number("cf", -1) == 0
            && text.number("c0", 0) == -SIGNED_SHIFT
            && text.number("c1", 0) == 1;
    return signed
        ? new PageStack(info.withType(PixelType.INT16), colours, pages, -SIGNED_SHIFT)
        : new PageStack(info, colours, pages, 0);
  }

  /** ImageJ calls the pages of any plain stack slices, so that word alone is no label. */
  private static ImageInfo axes(ImageJDescription text, Colours colours, int pages)
      throws IOException {
    int channels = text.count("channels");
    int slices = text.count("slices");
    int frames = text.count("frames");
    if (channels == colours.plane().channels() && (long) slices * frames == pages) {
      channels = 1; // the channels are the samples of each page
    }
    if ((double) channels * slices * frames != pages) {
      return PageStack.arrange(colours, 1, pages, 1).withAxesGuessed(pages > 1);
    }
    boolean plain = slices == pages && text.text("hyperstack", "").isEmpty();
    return PageStack.arrange(colours, channels, slices, frames).withAxesGuessed(plain && pages > 1);
  }

  private static ImageInfo calibrate(ImageInfo info, ImageJDescription text, Directory page)
      throws IOException {
    double interval = Numbers.positive(text.number("finterval", 0), 0);
    ImageInfo timed = info.withFrameInterval(interval, text.text("tunit", "sec"));
    String unit = text.text("unit", "");
    double width = Numbers.positive(1 / page.ratio(Tag.X_RESOLUTION), 1);
    double height = Numbers.positive(1 / page.ratio(Tag.Y_RESOLUTION), width);
    double spacing = text.inUnitOfX(Math.abs(text.number("spacing", Double.NaN)), "zunit");
    // Some writers name one unit here, and count the pixels in a centimetre.
    boolean perCentimetre = Lengths.microns(unit) == 1 && width < TINY;
    if ((unit.isEmpty() || perCentimetre) && page.number(Tag.RESOLUTION_UNIT, 1) > 1) {
      return PlainDialect.calibrate(timed, page).withZStep(perCentimetre ? spacing : Double.NaN);
    }
    return Lengths.isScreen(width, unit)
        ? timed
        : timed.withCalibration(
            width,
            text.inUnitOfX(height, "yunit"),
            spacing,
            unit.matches("pixels?|null") ? "" : unit);
  }
}
