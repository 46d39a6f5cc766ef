package org.mhdm.internal.io;

import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.ImageInfo;

/** Guards files against a region outside their image, which would land on other pixels. */
final class Regions {
  private Regions() {}

  static void requireInside(ImageInfo info, int channel, int frame, Box box) {
    boolean inside =
        channel >= 0 && channel < info.channels() && frame >= 0 && frame < info.frames();
    for (int axis = 0; axis < 3; axis++) {
      inside &= box.min(axis) >= 0 && box.end(axis) <= info.box().size(axis);
    }
    if (!inside) {
      throw new IllegalArgumentException(
          box + " of channel " + channel + ", frame " + frame + " is outside the image");
    }
  }
}
