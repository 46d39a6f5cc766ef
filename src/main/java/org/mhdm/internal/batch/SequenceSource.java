package org.mhdm.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import net.imglib2.Interval;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.text.Dates;
import org.mhdm.model.MhdmException;

/** The files of a sequence as one image. Each may itself hold the axes that the names do not. */
final class SequenceSource implements PixelSource {
  private final ImageReader reader;
  private final ImageInfo member;
  private final ImageInfo info;

  /** By frame, slice and channel. */
  private final Path[][][] files;

  SequenceSource(Sequence sequence, ImageReader reader) {
    this.reader = reader;
    Path[][][] named = sequence.arrange();
    member = describe(named[0][0][0]);
    // Stacks with a bare number are the frames of a time-lapse.
    files =
        sequence.isGuessed() && member.slices() > 1
            ? Arrays.stream(named[0]).map(frame -> new Path[][] {frame}).toArray(Path[][][]::new)
            : named;
    int channels = files[0][0].length;
    if ((files.length > 1 && member.frames() > 1)
        || (files[0].length > 1 && member.slices() > 1)
        || (channels > 1 && member.channels() > 1 && !member.rgb())) {
      throw new MhdmException(
          files[0][0][0]
              + " already holds the axis that its name numbers. Leave out option sequence.");
    }

    double[] wavelengths = new double[channels * member.channels()];
    double[] lasers = new double[wavelengths.length];
    List<String> names = new ArrayList<>();
    for (int c = 0; c < wavelengths.length; c++) {
      ImageInfo own = describe(files[0][0][c / member.channels()]);
      wavelengths[c] = own.optics().wavelength(c % member.channels());
      lasers[c] = own.optics().laser(c % member.channels());
      names.add(own.channelName(c % member.channels()));
    }
    ImageInfo joined =
        member
            .withSizes(
                member.width(),
                member.height(),
                files[0].length * member.slices(),
                wavelengths.length,
                files.length * member.frames())
            .withAxesGuessed(
                member.slices() > 1
                    ? member.axesGuessed() && files.length == 1
                    : sequence.isGuessed())
            .withChannelNames(names)
            .withOptics(member.optics().withChannels(wavelengths, lasers));
    if (files.length * files[0].length * channels < sequence.files().size()) {
      joined = joined.withOmission(Failures.stoppedEarly(files.length, files.length + 1, "frames"));
    }
    info = joined.withAcquisition(acquisition(joined));
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Interval interval) {
    Volume volume = new Volume(interval);
    int depth = member.slices() > 1 ? (int) interval.dimension(2) : 1;
    for (int z = (int) interval.min(2); z < (interval.max(2) + 1); z += depth) {
      Path file = files[frame / member.frames()][z / member.slices()][channel / member.channels()];
      try (PixelSource source = reader.read(file, 0)) {
        Interval part = Grids.slices(interval, z % member.slices(), depth);
        float[] values =
            source.read(channel % member.channels(), frame % member.frames(), part).values();
        System.arraycopy(
            values,
            0,
            volume.values(),
            (z - (int) interval.min(2)) * (int) interval.dimension(0) * (int) interval.dimension(1),
            values.length);
      }
    }
    return volume;
  }

  private ImageInfo describe(Path file) {
    try (PixelSource source = reader.read(file, 0)) {
      return source.info();
    }
  }

  /** Joins what each file says of its planes. A file's times count from its own date. */
  private Acquisition acquisition(ImageInfo joined) {
    String start = member.acquisition().date();
    Acquisition.Builder all = new Acquisition.Builder(joined).date(start);
    for (int t = 0; t < files.length; t++) {
      for (int z = 0; z < files[t].length; z++) {
        for (int c = 0; c < files[t][z].length; c++) {
          ImageInfo own = describe(files[t][z][c]);
          requireAlike(files[t][z][c], own);
          int first = joined.plane(c * member.channels(), z, t);
          add(
              own.acquisition(),
              Dates.secondsBetween(start, own.acquisition().date()),
              all,
              plane ->
                  first
                      + joined.plane(
                          plane % member.channels(), member.sliceOf(plane), member.frameOf(plane)));
        }
      }
    }
    return all.build();
  }

  /**
   * Adds the planes of one file.
   *
   * @param delay the seconds from the sequence's date to the file's, or NaN
   * @param place gives the sequence's plane for each of the file's
   */
  private void add(Acquisition own, double delay, Acquisition.Builder all, IntUnaryOperator place) {
    for (Quantity quantity : Quantity.values()) {
      if (own.lacksUnit(quantity)) {
        all.withoutUnit(quantity);
      }
      for (int plane = 0; plane < member.planes(); plane++) {
        double value = own.value(quantity, plane);
        if (quantity == Quantity.TIME && !Double.isNaN(delay)) {
          value = plane == 0 && Double.isNaN(value) ? delay : value + delay;
        }
        all.set(quantity, place.applyAsInt(plane), value);
      }
    }
  }

  private void requireAlike(Path file, ImageInfo own) {
    String shape = shape(own);
    if (!shape.equals(shape(member))) {
      throw new MhdmException(
          file
              + " is "
              + shape
              + ", but "
              + files[0][0][0].getFileName()
              + " of the same sequence is "
              + shape(member)
              + ".");
    }
  }

  private static String shape(ImageInfo info) {
    return info.width()
        + " x "
        + info.height()
        + " x "
        + info.slices()
        + " pixels of "
        + info.type().name().toLowerCase(Locale.ROOT)
        + (info.channels() > 1 ? " in " + info.channels() + " channels" : "")
        + (info.frames() > 1 ? " in " + info.frames() + " frames" : "");
  }
}
