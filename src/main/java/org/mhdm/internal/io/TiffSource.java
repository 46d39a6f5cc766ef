package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;

/** An uncompressed TIFF whose planes lie end to end. */
final class TiffSource implements PixelSource {
  private final TiffFile file;
  private final SampleFormat format;
  private final ImageInfo info;
  private final long start;

  TiffSource(TiffFile file) throws IOException {
    this.file = file;
    Directory page = file.first();
    String text = page.text(Tag.DESCRIPTION);
    if (page.number(Tag.COMPRESSION, 1) != 1
        || page.number(Tag.SAMPLES, 1) != 1
        || page.numbers(Tag.STRIP_OFFSETS).length != 1
        || (page.next() != 0 && !ImageJDescription.matches(text))) {
      throw new IOException("it is not a plain ImageJ TIFF");
    }
    format = new SampleFormat(page);
    start = page.number(Tag.STRIP_OFFSETS, 0);
    ImageJDescription axes = new ImageJDescription(ImageJDescription.matches(text) ? text : "");
    ImageInfo sizes =
        new ImageInfo(
                Numbers.size((double) page.number(Tag.WIDTH, 0), "columns"),
                Numbers.size((double) page.number(Tag.HEIGHT, 0), "rows"),
                axes.count("slices"),
                axes.count("channels"),
                axes.count("frames"))
            .withType(format.type())
            .withCalibration(
                Numbers.positive(1 / page.ratio(Tag.X_RESOLUTION), 1),
                Numbers.positive(1 / page.ratio(Tag.Y_RESOLUTION), 1),
                axes.number("spacing", 1),
                axes.text("unit", ""))
            .withFrameInterval(axes.number("finterval", 0), axes.text("tunit", "sec"));
    info = ImageJMetadata.read(page, sizes);
    file.require(start, info.box().count() * info.channels() * info.frames() * format.bits() / 8);
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Box box) {
    Volume volume = box.newVolume();
    int size = format.bits() / 8;
    int to = 0;
    try {
      for (int z = box.min(2); z < box.end(2); z++) {
        for (int y = box.min(1); y < box.end(1); y++, to += box.size(0)) {
          long row = (long) info.plane(channel, z, frame) * info.height() + y;
          ByteBuffer bytes =
              file.read(start + (row * info.width() + box.min(0)) * size, box.size(0) * size);
          format.toFloats(bytes.array(), 0, 0, 1, volume.values(), to, box.size(0));
        }
      }
    } catch (IOException e) {
      throw Failures.reading(file.path(), e);
    }
    return volume;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw Failures.reading(file.path(), e);
    }
  }
}
