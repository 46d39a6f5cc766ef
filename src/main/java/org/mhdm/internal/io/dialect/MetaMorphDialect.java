package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.PageChain;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;
import org.mhdm.internal.text.Lengths;

/** MetaMorph and ImageXpress: plain pages, calibrated in XML or, in a STK, in private fields. */
final class MetaMorphDialect implements Dialect {
  // The entries of a STK's settings. Each but the first gives the place of its value.
  private static final int CALIBRATED = 3;
  private static final int PIXEL_WIDTH = 4;
  private static final int PIXEL_HEIGHT = 5;
  private static final int UNIT = 6;

  // The length of a plane's record in a STK, and two places within it.
  private static final int RECORD_BYTES = 24;
  private static final int DAY = 8;
  private static final int MILLISECONDS = 12;

  /** MetaMorph's number for 1 January 1970. */
  private static final int DAY_OF_1970 = 2_440_587;

  @Override
  public boolean recognises(Directory first) throws IOException {
    return first.has(Tag.METAMORPH_SETTINGS)
        || first.text(Tag.DESCRIPTION).trim().startsWith("<MetaData");
  }

  @Override
  public List<Entry> list(TiffFile file) throws IOException {
    PageChain chain = PageChain.only(file);
    if (!file.first().has(Tag.METAMORPH_PLANES) && !MetaSeries.properties(chain.get(0)).isEmpty()) {
      return new MetaSeries(chain).images();
    }
    return Collections.singletonList(
        () -> {
          PageStack stack = PlainDialect.open(chain);
          return stack.with(timed(file.first(), fromFields(file, stack.info)));
        });
  }

  /**
   * Adds each plane's time from its record, which has a day and the milliseconds since midnight.
   */
  private static ImageInfo timed(Directory page, ImageInfo info) throws IOException {
    ByteBuffer records = page.records(Tag.METAMORPH_PLANES, RECORD_BYTES);
    if (records.capacity() != RECORD_BYTES * info.planes() || records.getInt(DAY) < DAY_OF_1970) {
      return info;
    }
    LocalDateTime start = moment(records, 0);
    Acquisition.Builder taken = new Acquisition.Builder(info).date(start.toString());
    for (int plane = 0; plane < info.planes(); plane++) {
      taken.set(
          Quantity.TIME,
          plane,
          Duration.between(start, moment(records, plane)).toMillis() / 1000.0);
    }
    return info.withAcquisition(taken.build());
  }

  private static LocalDateTime moment(ByteBuffer records, int plane) {
    int at = plane * RECORD_BYTES;
    return LocalDate.ofEpochDay((long) records.getInt(at + DAY) - DAY_OF_1970)
        .atStartOfDay()
        .plus(Duration.ofMillis(records.getInt(at + MILLISECONDS)));
  }

  private static ImageInfo fromFields(TiffFile file, ImageInfo info) throws IOException {
    Directory page = file.first();
    Map<Integer, Long> entries = new HashMap<>();
    ByteBuffer pairs = page.records(Tag.METAMORPH_SETTINGS, 8);
    for (int at = 0; at < pairs.capacity(); at += 8) {
      entries.put(pairs.getInt(at), Integer.toUnsignedLong(pairs.getInt(at + 4)));
    }
    if (entries.getOrDefault(CALIBRATED, 0L) != 1
        || !entries.keySet().containsAll(Arrays.asList(PIXEL_WIDTH, PIXEL_HEIGHT, UNIT))) {
      return info;
    }
    byte[] unit =
        file.read(entries.get(UNIT) + 4, file.read(entries.get(UNIT), 4).getInt(0)).array();
    ByteBuffer planes = page.records(Tag.METAMORPH_PLANES, 8);
    return calibrate(
        info,
        ratio(file.read(entries.get(PIXEL_WIDTH), 8)),
        ratio(file.read(entries.get(PIXEL_HEIGHT), 8)),
        new String(unit, StandardCharsets.ISO_8859_1).replaceFirst("(?s)\\x00.*", ""),
        planes.capacity() == 0 ? Double.NaN : Math.abs(ratio(planes)));
  }

  static ImageInfo calibrate(
      ImageInfo info, double width, double height, String unit, double step) {
    double microns = Lengths.microns(unit);
    return width * microns > 0
        ? info.withCalibration(
            width * microns, Numbers.positive(height, width) * microns, step, Lengths.MICRON)
        : info;
  }

  private static double ratio(ByteBuffer bytes) {
    double ratio = bytes.getInt(0) / (double) bytes.getInt(4);
    return Double.isFinite(ratio) ? ratio : Double.NaN;
  }
}
