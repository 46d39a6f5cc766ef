package org.mhdm.internal.batch;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.internal.io.Series;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

/** Where one image of a batch comes from: a file, a series in one, or a sequence of them. */
@SuppressWarnings("serial") // the list is a serializable one
final class Origin implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ImageReader reader;
  private final List<String> files;

  /** From 1, or 0 for a file's only image. */
  private final int series;

  /** Null for a single file. */
  private final Sequence sequence;

  /** What its file calls the series, or empty. */
  private String label = "";

  private List<String> members = Collections.emptyList();

  /** The origin whose file it was found in by {@link #each}; or itself. */
  private Origin whole = this;

  private boolean oneOfSeveral;

  Origin(ImageReader reader, Path file, int series) {
    this.reader = reader;
    this.series = series;
    files = Collections.singletonList(file.toString());
    sequence = null;
  }

  Origin(ImageReader reader, Sequence sequence) {
    this.reader = reader;
    this.sequence = sequence;
    files = sequence.files();
    series = 0;
  }

  /** What tells a file from another, and from itself after a change, without reading it. */
  static String identity(Path file) {
    try {
      return file.toRealPath() + "\n" + Disk.state(file);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Of a plate, only the field's own folder counts. */
  String identity() {
    return (Files.isDirectory(file()) && !members.isEmpty() ? members().stream() : files())
            .map(Origin::identity)
            .collect(Collectors.joining())
        + (series > 0 ? "series " + series + "\n" : "");
  }

  Stream<Path> files() {
    return files.stream().map(Paths::get);
  }

  Path file() {
    return Paths.get(files.get(0));
  }

  String name() {
    return sequence != null
        ? sequence.name()
        : file().getFileName()
            + (series == 0 ? "" : label.isEmpty() ? ", series " + series : ", " + label);
  }

  /** Opens the file of the known PSF as this one would be, or returns null if none is named. */
  PixelSource openKernel(Settings settings) {
    String named = KnownKernel.named(settings);
    return named == null ? null : reader.read(Paths.get(named), 0);
  }

  /** Returns whether a message names this image or its file. */
  boolean isNamedIn(String message) {
    return message.contains(name()) || message.contains(String.valueOf(file().getFileName()));
  }

  /** Returns the path with which its {@link #identity} begins, or that of its plate. */
  String realPath() {
    try {
      return file().toRealPath().toString();
    } catch (IOException e) {
      return file().toString();
    }
  }

  PixelSource open() {
    return sequence != null ? new SequenceSource(sequence, reader) : reader.read(file(), series);
  }

  /**
   * The images that its file holds. Empty for a sequence, and for a file that fails in its turn.
   */
  List<Series> contents() {
    try {
      return sequence != null ? Collections.emptyList() : reader.list(file());
    } catch (MhdmException e) {
      return Collections.emptyList();
    }
  }

  /** This, or each series of a file with these contents where it holds several. */
  List<Origin> each(List<Series> contents) {
    List<Origin> each = new ArrayList<>();
    if (series > contents.size() || contents.isEmpty()) {
      each.add(this);
    }
    for (int n = 1; n <= contents.size(); n++) {
      if (series == 0 || series == n) {
        Origin one = new Origin(reader, file(), series == 0 && contents.size() == 1 ? 0 : n);
        one.label = contents.get(n - 1).name;
        one.members =
            contents.get(n - 1).files.stream()
                .map(Path::toString)
                .sorted()
                .collect(Collectors.toList());
        one.whole = this;
        each.add(one);
      }
    }
    each.forEach(one -> one.oneOfSeveral = each.size() > 1);
    return each;
  }

  Origin whole() {
    return whole;
  }

  /** Returns its path within an OME-Zarr plate, or an empty text. */
  String field() {
    return label;
  }

  /** Whether its file holds other series that the batch takes too. */
  boolean isOneOfSeveral() {
    return oneOfSeveral;
  }

  /** What tells its results' folder from those of its file's other series. */
  String suffix() {
    return label.isEmpty() ? "-series-" + series : "-" + label.replaceAll("[^\\p{L}\\p{N}]+", "-");
  }

  /** The files over which it is spread. */
  List<Path> members() {
    return members.stream().map(Paths::get).collect(Collectors.toList());
  }
}
