package org.mhdm.internal.io;

import java.io.Closeable;
import java.io.IOException;
import org.mhdm.internal.image.ImageInfo;

/** TIFF pages arranged as a hyperstack. */
final class Stack {
  /** Pages in ImageJ's order. Only the one that was last asked for may be read. */
  interface Pages extends Closeable {
    Page get(int index) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  final ImageInfo info;
  final Colours colours;
  final Pages pages;

  /** Added to each stored value. */
  final float offset;

  Stack(ImageInfo info, Colours colours, Pages pages, float offset) {
    this.info = info;
    this.colours = colours;
    this.pages = pages;
    this.offset = offset;
  }

  /** The image that these numbers of pages make. */
  static ImageInfo arrange(Colours colours, int channels, int slices, int frames)
      throws IOException {
    ImageInfo plane = colours.plane();
    Numbers.size((double) plane.channels() * channels * slices * frames, "planes");
    return plane.withSizes(
        plane.width(), plane.height(), slices, plane.channels() * channels, frames);
  }
}
