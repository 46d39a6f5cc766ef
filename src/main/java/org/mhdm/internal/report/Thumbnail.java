package org.mhdm.internal.report;

import java.awt.image.BufferedImage;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The input beside the result, from above and with the channels in their colours, for a folder's
 * page.
 */
public final class Thumbnail {
  public static final String NAME = "thumbnail.png";

  /** The side of each half, in pixels. */
  static final int SIDE = 128;

  /** The pixels between the halves. */
  static final int GAP = 4;

  private Thumbnail() {}

  /** Returns the bytes of a PNG file, given the report of a finished run. */
  public static byte[] png(Report report) {
    BufferedImage picture = new BufferedImage(2 * SIDE + GAP, SIDE, BufferedImage.TYPE_INT_RGB);
    Observations seen = report.observations();
    for (int c = 0; seen.result(c) != null; c++) {
      int colour =
          report.image().channels() == 1
              ? ChannelColours.WHITE
              : ChannelColours.of(report.image(), c);
      add(seen.input(c).fromAbove, colour, picture, 0);
      add(seen.result(c).fromAbove, colour, picture, SIDE + GAP);
    }
    return GreyPicture.png(picture);
  }

  /**
   * Fits a plane into the middle of one half, where each colour component keeps the brighter
   * channel.
   */
  private static void add(Volume plane, int colour, BufferedImage picture, int left) {
    int cell = Bins.count(Math.max(plane.length(0), plane.length(1)), SIDE);
    Volume small = Bins.means(plane, new int[] {cell, cell, 1}, Task.silent().serial());
    int[] greys = GreyPicture.stretched(small).greys();
    double zoom = SIDE / (double) Math.max(small.length(0), small.length(1));
    int width = Math.max(1, (int) (zoom * small.length(0)));
    int height = Math.max(1, (int) (zoom * small.length(1)));
    int[] pixels =
        picture.getRGB(
            left + (SIDE - width) / 2, (SIDE - height) / 2, width, height, null, 0, width);
    for (int i = 0; i < pixels.length; i++) {
      int row = i / width;
      int from = (int) (row / zoom);
      int grey = greys[from * small.length(0) + (int) (i % width / zoom)];
      int mixed = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        mixed |=
            Math.max((pixels[i] >> shift) & 0xff, ((colour >> shift) & 0xff) * grey / 255) << shift;
      }
      pixels[i] = mixed;
    }
    picture.setRGB(left + (SIDE - width) / 2, (SIDE - height) / 2, width, height, pixels, 0, width);
  }
}
