package org.mhdm.internal.html;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Rounding;

/**
 * A plane in grey for a page, with its display range, its size there and its scale bar. Immutable.
 */
public final class GreyPicture {
  /** The share of the pixels that a stretched picture shows as black, and as white. */
  private static final double SATURATED = 0.0005;

  /** The powers of ten that a logarithmic display shows. */
  private static final int DECADES = 4;

  /** The most pixels that are sorted to find those shares. */
  private static final int SORTED = 50_000;

  /** The most of a picture's width that its scale bar takes. */
  private static final double LONGEST_BAR = 0.4;

  private final Volume plane;
  private final double black;
  private final double white;
  private final boolean logarithmic;

  /** Its size on the page, in CSS pixels. */
  private int width;

  private int height;
  private String bar = "";

  private GreyPicture(Volume plane, double black, double white, boolean logarithmic) {
    this.plane = plane;
    this.black = black;
    this.white = white;
    this.logarithmic = logarithmic;
    width = plane.length(0);
    height = plane.length(1);
  }

  public static GreyPicture of(Volume plane, double black, double white) {
    return new GreyPicture(plane, black, white, false);
  }

  /** Returns a plane whose display range leaves out its few darkest and brightest pixels. */
  public static GreyPicture stretched(Volume plane) {
    float[] values = plane.values();
    int stride = values.length / SORTED | 1;
    double[] sorted =
        IntStream.range(0, values.length / stride)
            .mapToDouble(i -> values[i * stride])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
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

  /**
   * Returns it as large as fits in so many CSS pixels, with pixels so many times as high as wide.
   */
  public GreyPicture within(int across, int down, double aspect) {
    double zoom = Math.min(across / (double) plane.length(0), down / (aspect * plane.length(1)));
    GreyPicture sized = new GreyPicture(plane, black, white, logarithmic);
    sized.width = (int) Math.max(1, Math.round(zoom * plane.length(0)));
    sized.height = (int) Math.max(1, Math.round(zoom * aspect * plane.length(1)));
    return sized;
  }

  /** Returns it with a scale bar. Each of its pixels is so many of an image's wide. */
  public GreyPicture withScaleBar(ImageInfo image, int pixels) {
    double pixel = pixels * image.shownSpacing(0);
    String unit =
        image.unit().isEmpty()
            ? "pixels"
            : Lengths.microns(image.unit()) == 1 ? Lengths.MICRON : image.unit();
    double most = LONGEST_BAR * pixel * plane.length(0);
    int exponent = (int) Math.floor(Math.log10(most));
    double digit = most / Math.pow(10, exponent);
    BigDecimal length = BigDecimal.valueOf(digit < 2 ? 1 : digit < 5 ? 2 : 5, -exponent);
    GreyPicture scaled = new GreyPicture(plane, black, white, logarithmic);
    scaled.width = width;
    scaled.height = height;
    scaled.bar =
        HtmlPage.format(
            "<div class=bar style=\"width:%.2f%%\">%s</div>",
            100 * length.doubleValue() / (pixel * plane.length(0)),
            HtmlPage.escape(length.toPlainString() + " " + unit));
    return scaled;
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

  String html(String description) {
    // Pixels that are enlarged much are shown as squares, and others would alias.
    return HtmlPage.format(
        "<img alt=\"%s\"%s width=%d height=%d style=\"aspect-ratio:%d/%d\" src=\"data:image/png;base64,%s\">%s",
        HtmlPage.escape(description),
        width >= 2 * plane.length(0) ? " class=pixels" : "",
        width,
        height,
        width,
        height,
        Base64.getEncoder().encodeToString(png(image())),
        bar);
  }
}
