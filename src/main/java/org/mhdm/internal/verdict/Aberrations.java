package org.mhdm.internal.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Tells a user what at the microscope may have caused an aberration that was found. */
public final class Aberrations {
  /**
   * The aberration, in waves, from which a note is given. It is Maréchal's limit, beyond which a
   * lens is noticeably less sharp than a perfect one.
   */
  private static final double LIMIT = 0.07;

  /** The standard errors by which an aberration must exceed that limit. */
  private static final double SIGNIFICANT = 2;

  /**
   * For each kind of aberration: its key, its name for the user, and what to check at the
   * microscope.
   */
  private static final String[][] CAUSES = {
    {
      "spherical",
      "spherical aberration",
      "the correction collar, the coverslip's thickness and the immersion medium"
    },
    {"coma", "coma", "that the coverslip is not tilted, and that the immersion holds no bubble"},
    {"astigmatism", "astigmatism", "that no dichroic mirror or coverslip is bent"}
  };

  private Aberrations() {}

  /**
   * Returns a note for each aberration that is large beyond its error.
   *
   * @param sizes gives an aberration's size in waves, by its key
   * @param error the standard error of those sizes, in waves
   * @param restored whether an image was restored with that PSF
   */
  public static List<Remark> remarks(
      ToDoubleFunction<String> sizes, double error, boolean restored) {
    List<Remark> remarks = new ArrayList<>();
    for (String[] cause : CAUSES) {
      double waves = sizes.applyAsDouble(cause[0]);
      if (waves - SIGNIFICANT * error > LIMIT) {
        remarks.add(
            Remark.note(
                String.format(
                    Locale.ROOT,
                    "The PSF has %.2f waves of %s%s. For sharper images, check %s.",
                    waves,
                    cause[1],
                    restored ? ", which was allowed for" : "",
                    cause[2])));
      }
    }
    return remarks;
  }
}
