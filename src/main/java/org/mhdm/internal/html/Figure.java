package org.mhdm.internal.html;

import java.math.BigDecimal;
import java.util.Base64;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.text.Lengths;

/** A picture as it stands on a page: with its size there, and perhaps a scale bar. Immutable. */
public final class Figure {
  /** The most of a picture's width that its scale bar takes. */
  private static final double LONGEST_BAR = 0.4;

  final GreyPicture picture;

  /** Its size on the page, in CSS pixels. */
  private final int width;

  private final int height;

  /** The scale bar's HTML, which may be empty. */
  private final String bar;

  private Figure(GreyPicture picture, int width, int height, String bar) {
    this.picture = picture;
    this.width = width;
    this.height = height;
    this.bar = bar;
  }

  /**
   * Returns a picture as large as fits in so many CSS pixels.
   *
   * @param aspect the height of one of the picture's pixels over its width
   */
  public static Figure within(GreyPicture picture, int across, int down, double aspect) {
    double zoom =
        Math.min(across / (double) picture.length(0), down / (aspect * picture.length(1)));
    return new Figure(
        picture,
        (int) Math.max(1, Math.round(zoom * picture.length(0))),
        (int) Math.max(1, Math.round(zoom * aspect * picture.length(1))),
        "");
  }

  /** Returns it with a scale bar. Each of the picture's pixels is so many of the image's wide. */
  public Figure withScaleBar(ImageInfo image, int pixels) {
    double across = pixels * image.shownSpacing(0) * picture.length(0);
    String unit =
        image.unit().isEmpty()
            ? "pixels"
            : Lengths.microns(image.unit()) == 1 ? Lengths.MICRON : image.unit();
    double most = LONGEST_BAR * across;
    int exponent = (int) Math.floor(Math.log10(most));
    double digit = most / Math.pow(10, exponent);
    BigDecimal length = BigDecimal.valueOf(digit < 2 ? 1 : digit < 5 ? 2 : 5, -exponent);
    return new Figure(
        picture,
        width,
        height,
        HtmlPage.format(
            "<div class=bar style=\"width:%.2f%%\">%s</div>",
            100 * length.doubleValue() / across,
            HtmlPage.escape(length.toPlainString() + " " + unit)));
  }

  String html(String description) {
    // The bar's length is a share of the enclosing block, which must therefore have the picture's
    // width.
    // Pixels that are enlarged much are shown as squares, and others would alias.
    return HtmlPage.format(
        "<div style=\"width:%dpx\"><img alt=\"%s\"%s width=%d height=%d style=\"aspect-ratio:%d/%d\" src=\"data:image/png;base64,%s\">%s</div>",
        width,
        HtmlPage.escape(description),
        width >= 2 * picture.length(0) ? " class=pixels" : "",
        width,
        height,
        width,
        height,
        Base64.getEncoder().encodeToString(GreyPicture.png(picture.image())),
        bar);
  }
}
