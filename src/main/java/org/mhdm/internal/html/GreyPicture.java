package org.mhdm.internal.html;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.text.Rounding;

/** A plane in grey, with its display range. Immutable. */
public final class GreyPicture {
  /** The share of the pixels that a stretched picture shows as black, and as white. */
  private static final double SATURATED = 0.0005;

  /** The powers of ten that a logarithmic display shows. */
  private static final int DECADES = 4;

  /** The most pixels that are sorted to find those shares. */
  private static final int SORTED = 50_000;

  private final Volume plane;
  private final double black;
  private final double white;
  private final boolean logarithmic;

  private GreyPicture(Volume plane, double black, double white, boolean logarithmic) {
    this.plane = plane;
    this.black = black;
    this.white = white;
    this.logarithmic = logarithmic;
  }

  public static GreyPicture of(Volume plane, double black, double white) {
    return new GreyPicture(plane, black, white, false);
  }

  /** Returns a plane whose display range leaves out its few darkest and brightest pixels. */
  public static GreyPicture stretched(Volume plane) {
    double[] sorted = Grids.sortedSubset(plane, SORTED).toArray();
    int tail = (int) (SATURATED * sorted.length);
    return sorted.length == 0
        ? of(plane, 0, 1)
        : of(plane, sorted[tail], sorted[sorted.length - 1 - tail]);
  }

  /** Returns a stretched plane with 0 as the middle grey. */
  public static GreyPicture signed(Volume plane) {
    GreyPicture stretched = stretched(plane);
    double reach = Math.max(Math.abs(stretched.black), Math.abs(stretched.white));
    return of(plane, -reach, reach);
  }

  /**
   * Returns the same plane over the {@link #DECADES} below its white. A signed one stays signed.
   */
  public GreyPicture logarithmic() {
    return new GreyPicture(plane, black < 0 ? -white : 0, white, true);
  }

  public double black() {
    return black;
  }

  public double white() {
    return white;
  }

  /** Returns the display range in words. */
  public String range() {
    return logarithmic
        ? "log, "
            + (black < 0 ? "to ±" : Rounding.text(white / Math.pow(10, DECADES)) + " to ")
            + Rounding.text(white)
        : Rounding.text(black) + " to " + Rounding.text(white);
  }

  /**
   * Returns the grey of each pixel from 0 to 255, row by row. NaN is black, and an even plane is
   * middle grey.
   */
  public int[] greys() {
    int[] greys = new int[plane.values().length];
    for (int i = 0; i < greys.length; i++) {
      double value = plane.values()[i];
      if (logarithmic && value != 0) {
        value =
            Math.copySign(
                white * Math.max(0, 1 + Math.log10(Math.abs(value) / white) / DECADES), value);
      }
      double share = white > black ? (value - black) / (white - black) : 0.5;
      greys[i] = (int) Math.max(0, Math.min(255, Math.round(255 * share)));
    }
    return greys;
  }

  public BufferedImage image() {
    BufferedImage picture =
        new BufferedImage(plane.length(0), plane.length(1), BufferedImage.TYPE_BYTE_GRAY);
    picture.getRaster().setPixels(0, 0, plane.length(0), plane.length(1), greys());
    return picture;
  }

  /** Returns any picture as the bytes of a PNG file. */
  public static byte[] png(BufferedImage picture) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(picture, "png", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Returns the number of its pixels along x or y. */
  int length(int axis) {
    return plane.length(axis);
  }
}
