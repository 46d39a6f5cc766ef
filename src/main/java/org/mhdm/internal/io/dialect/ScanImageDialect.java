package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.PageChain;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;
import org.mhdm.internal.text.Lengths;

/**
 * ScanImage's pages run through the channels, the repeats of a slice, the slices with any frames
 * taken while the focus flew back, and the volumes.
 */
final class ScanImageDialect implements Dialect {
  private static final Pattern TIME =
      Pattern.compile("(?:frameTimestamps_sec|Frame Timestamp\\(s\\)) *= *(\\S+)");

  @Override
  public boolean recognises(Directory first) throws IOException {
    return new ScanImageHeader(first).channels() > 0;
  }

  @Override
  public List<Entry> list(TiffFile file) {
    return Collections.singletonList(() -> open(file));
  }

  /** A long acquisition is split into files without regard to its volumes. */
  private static PageStack open(TiffFile file) throws IOException {
    ScanImageHeader header = new ScanImageHeader(file.first());
    if (header.hasRegions()) {
      throw new IOException(
          "each of its pages holds several of ScanImage's regions; save them one by one");
    }
    PageChain chain = PageChain.only(file);
    int channels = Numbers.size(header.channels(), "channels");
    int slices = header.slices();
    int repeats = header.repeats();
    int flyback = header.flyback();
    int period =
        Numbers.size(channels * ((double) slices * repeats + flyback), "planes") / channels;
    int held = chain.count() / channels;
    int lead = (int) Math.floorMod(-header.pagesBefore(), (long) period);
    int volumes = (held - lead + flyback) / period;
    int trail = Math.max(0, held - lead - volumes * period);
    if (volumes < 1) {
      throw Failures.incomplete(chain.count(), channels * (lead + period));
    }
    Colours colours = Colours.asMeasured(chain.get(0));
    ImageInfo info =
        calibrate(PageStack.arrange(colours, channels, slices, volumes * repeats), header);
    int omitted = channels * (Math.max(0, lead - flyback) + trail) + chain.count() % channels;
    if (omitted > 0) {
      info =
          info.withOmission(
              "The file begins or ends within a volume, and those "
                  + omitted
                  + " of its pages were left out.");
    }
    int[] order = inDepth(header.depths(), slices);
    PageStack.Pages pages =
        index -> {
          int slice = order[index / channels % slices];
          int frame = index / channels / slices;
          return chain.get(
              (lead + frame / repeats * period + slice * repeats + frame % repeats) * channels
                  + index % channels);
        };
    return new PageStack(info.withAcquisition(acquisition(info, header, pages)), colours, pages, 0);
  }

  /** The channels of a slice are taken together. The motors' z is that of the first slice. */
  private static Acquisition acquisition(
      ImageInfo info, ScanImageHeader header, PageStack.Pages pages) throws IOException {
    Acquisition.Builder taken = new Acquisition.Builder(info).date(header.date());
    double[] motors = header.motors();
    int samples = pages.get(0).samples;
    double time = Double.NaN;
    for (int plane = 0; plane < info.planes(); plane++) {
      if (plane % info.channels() == 0) {
        Matcher stamp = TIME.matcher(pages.get(plane / samples).fields.text(Tag.DESCRIPTION));
        time = stamp.find() ? Numbers.parse(stamp.group(1), Double.NaN) : Double.NaN;
      }
      taken.set(Quantity.TIME, plane, time);
      for (int axis = 0; axis < Math.min(motors.length, plane < info.channels() ? 3 : 2); axis++) {
        taken.set(Quantity.position(axis), plane, motors[axis]);
      }
    }
    return taken.build();
  }

  /** Typed depths may be in any order. The slices keep the direction of the first and the last. */
  private static int[] inDepth(double[] depths, int slices) {
    boolean listed = depths.length == slices;
    return IntStream.range(0, slices)
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                z -> !listed ? z : depths[0] <= depths[slices - 1] ? depths[z] : -depths[z]))
        .mapToInt(z -> z)
        .toArray();
  }

  private static ImageInfo calibrate(ImageInfo info, ScanImageHeader header) throws IOException {
    double[] corners = header.corners();
    if (corners.length != 8) {
      return info;
    }
    double width = Math.hypot(corners[2] - corners[0], corners[3] - corners[1]) / info.width();
    double height = Math.hypot(corners[4] - corners[2], corners[5] - corners[3]) / info.height();
    return width > 0 && height > 0
        ? info.withCalibration(width, height, header.step(), Lengths.MICRON)
        : info;
  }
}
