package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.zarr.ZarrWriter;
import org.mhdm.model.Format;

/**
 * An image of a run in one of the formats. Any process writes its tiles into a TIFF, where each
 * pixel has a place of its own. An OME-Zarr's chunks are packed from that TIFF once it is whole.
 */
public final class ResultFile {
  static final String OME_TIFF = ".ome.tif";

  private final Path folder;
  private final String stem;
  private final Format format;

  public ResultFile(Path folder, String stem, Format format) {
    this.folder = folder;
    this.stem = stem;
    this.format = format;
  }

  /** The one of this name that a folder holds, in whichever format. */
  public static Optional<ResultFile> find(Path folder, String stem) {
    return Arrays.stream(Format.values())
        .map(format -> new ResultFile(folder, stem, format))
        .filter(file -> Files.exists(file.path()))
        .findFirst();
  }

  public Path path() {
    return folder.resolve(stem + extension());
  }

  public String extension() {
    return format == Format.IMAGEJ ? ".tif" : format == Format.OME_TIFF ? OME_TIFF : ".ome.zarr";
  }

  public TiffWriter create(ImageInfo info) {
    return TiffWriter.create(tiff(), info);
  }

  public TiffWriter reopen(ImageInfo info) {
    return TiffWriter.reopen(tiff(), info);
  }

  /**
   * Once all its pixels are written and its writers closed: adds the notes, the input's name and
   * the run's record.
   */
  public void finish(ImageInfo info, String notes, String name, String record) {
    if (format != Format.OME_ZARR) {
      try (TiffWriter writer = reopen(info)) {
        writer.setNotes(notes);
      }
      return;
    }
    try {
      try (PixelSource pixels = ImageFiles.open(tiff())) {
        new ZarrWriter(path(), info, pixels).write(name, record);
      }
      Files.delete(tiff());
    } catch (IOException e) {
      throw Failures.writing(path(), e);
    }
  }

  private Path tiff() {
    return format == Format.OME_ZARR ? folder.resolve(stem + OME_TIFF) : path();
  }
}
