package org.mhdm.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import net.imglib2.Interval;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.internal.text.Lengths;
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
    Arrays.stream(files)
        .flatMap(Arrays::stream)
        .flatMap(Arrays::stream)
        .forEach(this::requireAlike);
    double[] wavelengths = new double[channels * member.channels()];
    double[] lasers = new double[wavelengths.length];
    List<String> names = new ArrayList<>();
    for (int c = 0; c < wavelengths.length; c++) {
      ImageInfo own = describe(files[0][0][c / member.channels()]);
      wavelengths[c] = own.optics().wavelength(c % member.channels());
      lasers[c] = own.optics().laser(c % member.channels());
      names.add(own.channelName(c % member.channels()));
    }
    int last = files[0].length - 1;
    double step = Math.abs(describe(files[0][last][0]).focus() - member.focus()) / last;
    boolean stepped = last > 0 && step > 0 && member.microns(0) > 0;
    info =
        (stepped ? member.withZStep(Lengths.convert(step, Lengths.MICRON, member.unit())) : member)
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

  private void requireAlike(Path file) {
    String shape = shape(describe(file));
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
