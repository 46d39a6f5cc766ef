package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.ome.OmeXml;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.TiffFile;

/** The text file that describes a set of OME-TIFFs, opened in place of one of them. */
public final class OmeCompanion {
  private final OmeXml root;

  /** For each image its TIFFs, and last this file. */
  private final List<List<Path>> files = new ArrayList<>();

  public OmeCompanion(Path path) throws IOException {
    root = OmeDialect.companion(path);
    for (OmeXml image : root.children("Image")) {
      List<Path> own = new ArrayList<>();
      for (String name : OmeFiles.names(image)) {
        own.add(own.isEmpty() ? OmeFiles.beside(path, name) : OmeFiles.named(path, name));
      }
      if (own.isEmpty()) {
        throw Failures.needsFiji("its OME-XML names no TIFF that holds its pixels");
      }
      own.add(path);
      files.add(own);
    }
    if (files.isEmpty()) {
      throw new IOException("its OME-XML describes no image");
    }
  }

  public static boolean isOne(Path path) {
    return path.toString().matches("(?is).*\\.companion\\.ome(\\.xml)?");
  }

  public List<List<Path>> files() {
    return files;
  }

  /** The pages of an image, counted from 0, whose first file is open. */
  public PageStack open(int image, TiffFile first) throws IOException {
    return OmeDialect.open(root, root.children("Image").get(image), new OmeFiles(first, ""));
  }
}
