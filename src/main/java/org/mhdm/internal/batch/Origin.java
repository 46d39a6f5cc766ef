package org.mhdm.internal.batch;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.model.MhdmException;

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
      return file.toRealPath()
          + "\n"
          + Files.size(file)
          + "\n"
          + Files.getLastModifiedTime(file).toMillis()
          + "\n";
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  String identity() {
    return files().map(Origin::identity).collect(Collectors.joining())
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
        : file().getFileName() + (series > 0 ? ", series " + series : "");
  }

  PixelSource open() {
    return sequence != null ? new SequenceSource(sequence, reader) : reader.read(file(), series);
  }

  /** This, or each series of a file that holds several. A bad file fails in its turn. */
  List<Origin> each() {
    int count;
    try {
      count = sequence != null || series > 0 ? 1 : reader.count(file());
    } catch (MhdmException e) {
      count = 1;
    }
    return count == 1
        ? Collections.singletonList(this)
        : IntStream.rangeClosed(1, count)
            .mapToObj(n -> new Origin(reader, file(), n))
            .collect(Collectors.toList());
  }
}
