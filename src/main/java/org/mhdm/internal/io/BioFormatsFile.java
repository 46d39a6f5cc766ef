package org.mhdm.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.imglib2.Interval;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.disk.RawSamples;
import org.mhdm.internal.io.ome.InfoOptics;
import org.mhdm.internal.io.ome.OmeMetadata;

/** A file that Bio-Formats has open. A pyramid is one series, and thumbnails are none. */
final class BioFormatsFile implements Closeable {
  /** By Bio-Formats' numbers. The last is a bit, which it gives as a byte. */
  private static final String[] SAMPLES = {"i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8", "u1"};

  private final Path path;
  private final FormatReader reader;
  private final Object store;

  /** Bio-Formats' number of each series. */
  private final List<Integer> numbers = new ArrayList<>();

  BioFormatsFile(ClassLoader loader, Path path) throws IOException {
    this.path = path;
    reader = FormatReader.create(loader);
    store = FormatReader.newStore(loader);
    try {
      reader.setFlattenedResolutions(false);
      reader.setMetadataFiltered(true);
      reader.setMetadataStore(store);
      reader.setId(path.toAbsolutePath().toString());
      for (int number = 0; number < reader.getSeriesCount(); number++) {
        reader.setSeries(number);
        if (number == 0 || !reader.isThumbnailSeries()) {
          numbers.add(number);
        }
      }
      if (numbers.isEmpty()) {
        throw new IOException("Bio-Formats found no image in it");
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  List<Series> list() throws IOException {
    List<Series> all = new ArrayList<>();
    for (int number : numbers) {
      reader.setSeries(number);
      List<Path> files = new ArrayList<>();
      for (String file : reader.getSeriesUsedFiles()) {
        files.add(Paths.get(file));
      }
      all.add(new Series("", files));
    }
    return all;
  }

  /**
   * One series, counted as by {@link ImageReader#read}. Closing it closes this, as a failure does.
   */
  PixelSource open(int series) throws IOException {
    try {
      Failures.requireSeries(series, numbers.size());
      int number = numbers.get(Math.max(0, series - 1));
      reader.setSeries(number);
      if ((Integer) FormatReader.call(reader.getModuloZ(), "length") > 1) {
        throw new IOException(
            "it has a further axis, such as angles or phases, folded into z; save each as a stack of its own");
      }
      ImageInfo info =
          OmeMetadata.of((String) FormatReader.call(store, "dumpXML"), number).addTo(shape());
      return new Planes(InfoOptics.addTo(withColours(info.withNotes(notes(info)))));
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private RawSamples samples() throws IOException {
    return new RawSamples((reader.isLittleEndian() ? "<" : ">") + SAMPLES[reader.getPixelType()]);
  }

  private ImageInfo shape() throws IOException {
    PixelType type = samples().type();
    int samples = FormatReader.of(reader.getReader()).getRGBChannelCount();
    return new ImageInfo(
            reader.getSizeX(),
            reader.getSizeY(),
            reader.getSizeZ(),
            reader.getSizeC(),
            reader.getSizeT())
        .withType(type)
        .withRgb(type == PixelType.UINT8 && samples == 3 && reader.getSizeC() == 3);
  }

  /** The vendor's own keys, as in the Info of a window that Bio-Formats opened. */
  private String notes(ImageInfo info) throws IOException {
    Map<String, Object> keys = new TreeMap<>(reader.getGlobalMetadata());
    keys.putAll(reader.getSeriesMetadata());
    StringBuilder notes = new StringBuilder(" SizeC = " + info.channels() + "\n");
    keys.forEach((key, value) -> notes.append(key).append(" = ").append(value).append('\n'));
    return notes + info.notes();
  }

  /** Some formats have no colours in their OME-XML, but a table with each plane. */
  private ImageInfo withColours(ImageInfo info) throws IOException {
    List<byte[]> luts = new ArrayList<>();
    for (int c = 0; c < info.channels() && info.luts().isEmpty() && !info.rgb(); c++) {
      reader.openBytes(reader.getIndex(0, c, 0), 0, 0, 1, 1);
      byte[][] bytes = reader.get8BitLookupTable();
      short[][] shorts = reader.get16BitLookupTable();
      if (bytes == null && shorts == null) {
        return info;
      }
      int colour = 0;
      for (int i = 0; i < 3; i++) {
        int top =
            bytes != null ? bytes[i][bytes[i].length - 1] : shorts[i][shorts[i].length - 1] >> 8;
        colour = (colour << 8) | (top & 0xff);
      }
      luts.add(ChannelColours.lut(colour));
    }
    return luts.isEmpty() ? info : info.withLuts(luts);
  }

  /** The series that the reader is at. */
  private final class Planes extends FileSource {
    private final RawSamples samples;

    Planes(ImageInfo info) throws IOException {
      super(path, info);
      samples = samples();
    }

    @Override
    void readPlane(int plane, Interval interval, float[] out, int to) throws IOException {

      int index =
          reader.getIndex(info().sliceOf(plane), plane % info().channels(), info().frameOf(plane));
      byte[] bytes =
          reader.openBytes(
              index,
              (int) interval.min(0),
              (int) interval.min(1),
              (int) interval.dimension(0),
              (int) interval.dimension(1));
      samples.decode(
          bytes, 0, 1, out, to, (int) interval.dimension(0) * (int) interval.dimension(1));
    }

    @Override
    void release() throws IOException {
      reader.close();
    }
  }
}
