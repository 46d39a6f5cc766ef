package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.io.dialect.ImageJDescription;
import org.mhdm.internal.io.dialect.ImageJStacks;
import org.mhdm.internal.io.dialect.OmeStacks;
import org.mhdm.internal.io.dialect.PlainStacks;
import org.mhdm.internal.io.dialect.VendorFormats;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageReader;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;

/** A TIFF of any kind. */
final class TiffSource extends FileSource {
  private final TiffFile file;
  private final PageStack stack;
  private final PageReader reader = new PageReader();
  private int pageIndex = -1;
  private Page page;

  private TiffSource(TiffFile file, PageStack stack) {
    super(file.path(), stack.info);
    this.file = file;
    this.stack = stack;
  }

  static FileSource open(Path path) throws IOException {
    TiffFile file = new TiffFile(path);
    try {
      return new TiffSource(file, arrange(file));
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static PageStack arrange(TiffFile file) throws IOException {
    Directory first = file.first();
    String description = first.text(Tag.DESCRIPTION);
    if (ImageJDescription.matches(description)) {
      return ImageJStacks.open(file, new ImageJDescription(description));
    } else if (description.contains("<OME") || description.contains(":OME ")) {
      return OmeStacks.open(file, description);
    }
    VendorFormats.refuse(first);
    return PlainStacks.open(file, description);
  }

  @Override
  void readPlane(int plane, Box box, float[] out, int to) throws IOException {
    int inPage = stack.colours.plane().channels();
    if (plane / inPage != pageIndex) {
      pageIndex = -1;
      page = stack.pages.get(plane / inPage);
      pageIndex = plane / inPage;
    }
    stack.colours.read(reader, page, plane % inPage, box, out, to);
    if (stack.offset != 0) {
      for (int i = to; i < to + box.size(0) * box.size(1); i++) {
        out[i] += stack.offset;
      }
    }
  }

  @Override
  void release() throws IOException {
    try {
      reader.close();
      stack.pages.close();
    } finally {
      file.close();
    }
  }
}
