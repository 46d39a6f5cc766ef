package org.mhdm.internal.io.tiff;

import java.io.Closeable;
import java.io.IOException;
import org.mhdm.internal.image.ImageInfo;

/** TIFF pages arranged as a hyperstack. */
public final class PageStack {
  /** Pages in ImageJ's order. Only the one that was last asked for may be read. */
  public interface Pages extends Closeable {
    Page get(int index) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  public final ImageInfo info;
  public final Colours colours;
  public final Pages pages;

  /** Added to each stored value. */
  public final float offset;

  public PageStack(ImageInfo info, Colours colours, Pages pages, float offset) {
    this.info = info;
    this.colours = colours;
    this.pages = pages;
    this.offset = offset;
  }

  public PageStack with(ImageInfo described) {
    return new PageStack(described, colours, pages, offset);
  }

  /** The image that these numbers of pages make. */
  public static ImageInfo arrange(Colours colours, int channels, int slices, int frames)
      throws IOException {
    ImageInfo plane = colours.plane();
    Numbers.size((double) plane.channels() * channels * slices * frames, "planes");
    return plane.withSizes(
        plane.width(), plane.height(), slices, plane.channels() * channels, frames);
  }
}
