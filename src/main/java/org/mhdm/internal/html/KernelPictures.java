package org.mhdm.internal.html;

import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.PsfPixels;

/** Shows a PSF on a page: from above and from the side, each linearly and logarithmically. */
public final class KernelPictures {
  /** A picture's width, in CSS pixels. */
  private static final int WIDTH = 250;

  /** How far from the centre a linear picture reaches, in FWHMs. */
  private static final double REACH = 2.5;

  /** The same for a logarithmic one, which shows the rings and the cone. */
  private static final double LOGARITHMIC_REACH = 7;

  private KernelPictures() {}

  /**
   * Adds the pictures.
   *
   * @param psf with its centre at index size / 2
   * @param image whose voxels the PSF has
   */
  public static void add(HtmlPage page, Volume psf, ImageInfo image) {
    double peak = psf.values()[Grids.brightest(psf)];
    for (boolean logarithmic : new boolean[] {false, true}) {
      Volume core = core(psf, image, logarithmic ? LOGARITHMIC_REACH : REACH);
      page.picture(
          "PSF from above", sized(picture(Sections.fromAbove(core), peak, logarithmic), image, 1));
      if (psf.isStack()) {
        page.picture(
            "PSF from the side",
            sized(picture(Sections.fromTheSide(core), peak, logarithmic), image, 2));
      }
    }
    page.endRow();
  }

  /** Returns a PSF's middle, which is a cube in space, as far as the PSF goes. */
  private static Volume core(Volume psf, ImageInfo image, double widths) {
    double reach = 0;
    for (int axis = 0; axis < psf.axes(); axis++) {
      // A PSF is several times as long as wide, so fewer of its widths are shown along z.
      reach =
          Math.max(
              reach,
              (axis < 2 ? 1 : 0.5) * widths * PsfPixels.fwhm(psf, axis) * image.shownSpacing(axis));
    }
    return Sections.core(
        psf,
        reach / image.shownSpacing(0),
        reach / image.shownSpacing(1),
        reach / image.shownSpacing(2));
  }

  private static GreyPicture picture(Volume plane, double peak, boolean logarithmic) {
    return logarithmic
        ? GreyPicture.of(plane, 0, peak).logarithmic()
        : GreyPicture.of(plane, 0, peak);
  }

  private static Figure sized(GreyPicture picture, ImageInfo image, int down) {
    return Figure.within(picture, WIDTH, WIDTH, image.shownSpacing(down) / image.shownSpacing(0))
        .withScaleBar(image, 1);
  }
}
