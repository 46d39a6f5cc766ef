package org.mhdm.internal.io.zarr;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.ome.OmeMetadata;

/**
 * Finds the images in an OME-Zarr: itself, a plate's or a well's fields, or a collection's series.
 */
public final class ZarrImages {
  /** Of bioformats2raw's collections. */
  private static final String LAYOUT = "bioformats2raw.layout";

  private static final String DESCRIPTION = "OME/METADATA.ome.xml";

  /** A field lies so many folders below its plate. */
  private static final int DEEPEST = 3;

  private final Path root;

  /** Each image's path within the root; the root's own is empty. Labels are none of them. */
  private final List<String> paths = new ArrayList<>();

  /** Whether the paths say more than a number would. */
  private final boolean named;

  public ZarrImages(Path root) throws IOException {
    this.root = root;
    Json own = attributes(root);
    named = own.get("plate").exists();
    if (own.get("image-label").exists()) {
      throw new IOException("it holds labels, which are no image to restore");
    } else if (own.get("multiscales").exists()) {
      paths.add("");
    } else if (named) {
      for (Json well : own.get("plate").get("wells").list()) {
        addFields(well.get("path").text() + "/");
      }
    } else if (own.get("well").exists()) {
      addFields("");
    } else if (own.get(LAYOUT).exists()) {
      paths.addAll(series(root));
    }
    if (paths.isEmpty()) {
      throw new IOException(
          "it is no OME-Zarr image, plate or collection; name the folder whose metadata has multiscales");
    }
  }

  /** Whether a folder is a Zarr, whole or not. */
  public static boolean isOne(Path folder) {
    return Files.isDirectory(folder)
        && (folder.toString().matches("(?is).*\\.zarr")
            || Stream.of(".zattrs", ".zarray", "zarr.json")
                .anyMatch(name -> Files.exists(folder.resolve(name))));
  }

  public int count() {
    return paths.size();
  }

  /** A plate's row, column and field of an image, counted from 0; and else empty. */
  public String name(int image) {
    return named ? paths.get(image) : "";
  }

  public Path folder(int image) throws IOException {
    return inside(root, paths.get(image));
  }

  public PixelSource open(int image) throws IOException {
    Multiscale multiscale = new Multiscale(folder(image));
    ImageInfo info = multiscale.info;
    int frames = WrittenChunks.wholeFrames(multiscale);
    if (frames < info.frames()) {
      info =
          info.withSizes(info.width(), info.height(), info.slices(), info.channels(), frames)
              .withChannelNames(
                  IntStream.range(0, info.channels())
                      .mapToObj(info::channelName)
                      .collect(Collectors.toList()))
              .withOmission(Failures.stoppedEarly(frames, info.frames(), "frames"));
    }
    OmeMetadata said = description(folder(image));
    Acquisition known = said == null ? Acquisition.NONE : said.acquisition(info);
    info = info.withAcquisition(multiscale.acquisition(info, known));
    if (said != null) {
      ImageInfo described = said.addMicroscopeTo(info);
      info = info.unit().isEmpty() ? described : info.withOptics(described.optics());
    }
    return new ZarrSource(root, multiscale, info);
  }

  /** Returns what the collection that holds an image's folder says of it, or null. */
  private static OmeMetadata description(Path image) throws IOException {
    Path collection = image.getParent();
    for (int depth = 0;
        depth < DEEPEST && collection != null;
        depth++, collection = collection.getParent()) {
      if (Files.isRegularFile(collection.resolve(DESCRIPTION))) {
        int series =
            series(collection)
                .indexOf(collection.relativize(image).toString().replace(File.separatorChar, '/'));
        try {
          return series < 0
              ? null
              : OmeMetadata.of(Disk.read(collection.resolve(DESCRIPTION)), series);
        } catch (IOException e) {
          return null; // The image has metadata of its own.
        }
      }
    }
    return null;
  }

  /** Returns the paths of a collection's images, in the order of its OME-XML. */
  private static List<String> series(Path collection) throws IOException {
    List<String> listed = new ArrayList<>();
    attributes(collection.resolve("OME"))
        .get("series")
        .list()
        .forEach(path -> listed.add(path.text()));
    for (int n = 0;
        listed.size() == n && Files.isDirectory(collection.resolve(String.valueOf(n)));
        n++) {
      listed.add(String.valueOf(n));
    }
    return listed;
  }

  /** OME's part of a group's attributes, in either version. */
  static Json attributes(Path group) throws IOException {
    Json all = allAttributes(group);
    return all.get("ome").exists() ? all.get("ome") : all;
  }

  static Json allAttributes(Path group) throws IOException {
    Json third = Json.read(group.resolve("zarr.json"));
    return third.exists() ? third.get("attributes") : Json.read(group.resolve(".zattrs"));
  }

  /** Metadata cannot send the reader out of its folder. */
  static Path inside(Path folder, String path) throws IOException {
    Path base = folder.toAbsolutePath().normalize();
    Path found = base.resolve(path).normalize();
    if (!found.startsWith(base)) {
      throw new IOException("its metadata names a path outside its folder: " + path);
    }
    return found;
  }

  /** A well that is missing is listed as it is, and fails in its turn. */
  private void addFields(String well) throws IOException {
    List<Json> fields = attributes(inside(root, well)).get("well").get("images").list();
    fields.forEach(field -> paths.add(well + field.get("path").text()));
    if (fields.isEmpty() && !well.isEmpty()) {
      paths.add(well.substring(0, well.length() - 1));
    }
  }
}
