package org.mhdm.internal.verdict;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * Whether a blind result bears out the blur that was removed. Only edges and spots show what a blur
 * did, so a specimen that is soft by nature is the same image as a sharper one that was blurred.
 * The limits were chosen on the cases of {@code mhdm validate} with seeds 1 to 8.
 */
public final class Evidence {

  /** The FWHM in pixels that a sharp image has from its pixels and its specimen's own softness. */
  public static final double SHARP_WIDTH = 1.5;

  /** In pixels: a narrower blur is undersampled. */
  public static final double SAMPLED = 2.25;

  /** In a stack a blur is still narrow below this. */
  private static final double NARROW_IN_STACK = 3.8;

  /**
   * The change, in noise variances, from which a wrong blur would undo what denoising gained. In a
   * cloud, half of it does.
   */
  private static final double CHANGE = 3.6;

  /**
   * The log power that thin lines gain with each octave towards the fine. Points gain twice as
   * much, and a cloud loses as much.
   */
  private static final double LINES = 0.5;

  /** The local kurtosis of lone objects. */
  private static final double LONE = 26;

  /** A blob's two curvatures differ by less than this share. */
  private static final double ROUND = 0.47;

  /** The same for a cloud. */
  private static final double RAGGED = 0.64;

  private final double width;
  private final double widest;
  private final double narrow;
  private final double change;

  /** The result's power in three octaves, from the finest. */
  private final double[] octaves = new double[3];

  private double power;
  private double peaks;
  private double bright;
  private double ridges;

  /**
   * Of a sample region before and after it was restored. NaN marks what was not measured before.
   *
   * @param slices copies of some of the result's
   * @param fwhm the blur's, along each axis
   */
  public Evidence(
      Volume before, Volume after, List<Volume> slices, double noise, double[] fwhm, Task task) {
    width = Math.max(1, fwhm[0]) / Filters.GAUSSIAN_FWHM;
    widest = Math.max(fwhm[0], fwhm[1]);
    narrow = before.length(2) > 1 ? NARROW_IN_STACK : Math.hypot(SAMPLED, SHARP_WIDTH);
    change = change(before, after) / (noise * noise);
    slices.forEach(slice -> add(slice, task));
  }

  /** The mean squared difference, but for where it is NaN. */
  private static double change(Volume before, Volume after) {
    double squares = 0;
    int count = 0;
    for (int i = 0; i < before.values().length; i++) {
      double difference = after.values()[i] - before.values()[i];
      squares += Double.isNaN(difference) ? 0 : difference * difference;
      count += Double.isNaN(difference) ? 0 : 1;
    }
    return squares / count;
  }

  /** Whether the blur is so narrow that much of it may be the specimen's. */
  private boolean isNarrow() {
    return widest < SAMPLED || (change > CHANGE && widest < narrow && slope(1) < LINES);
  }

  /** The log of an octave's power over that of the next coarser one. */
  private double slope(int octave) {
    return Math.log(octaves[octave] / octaves[octave + 1]);
  }

  /**
   * One warning, or none.
   *
   * @param sharpened false where no blur is evident
   * @param wanted what the user could give to settle the blur
   */
  public List<Remark> remarks(boolean sharpened, String wanted) {
    if (!sharpened) {
      // Lone objects leave empty field between them, which shows what the noise is.
      return peaks > LONE * power
          ? Collections.emptyList()
          : Collections.singletonList(
              Remark.doubt(
                  String.format(
                      Locale.ROOT,
                      "No blur is evident, so the image was denoised with a PSF that is a guess, %.1f pixels wide. Grain as fine as the pixels may have been taken for noise.",
                      widest),
                  "Compare it with the input. To sharpen it, give " + wanted + "."));
    }
    String cause;
    if (isNarrow()) {
      cause =
          String.format(
              Locale.ROOT,
              "The blur is %.1f pixels wide, and much of it may be the specimen's own softness.",
              widest);
    } else if (change > CHANGE / 2 && slope(0) < -LINES && ridges < RAGGED * bright) {
      cause =
          "The specimen shows few edges or spots, so its own softness cannot be told from blur.";
    } else if (change > CHANGE && Math.max(slope(0), slope(1)) < -LINES) {
      cause =
          "Only the outlines of solid objects show the blur, and a rounded object's outline is soft by nature.";
    } else if (change > CHANGE
        && peaks > LONE * power
        && ridges < ROUND * bright
        && slope(1) < 2 * LINES) {
      cause =
          "The specimen is lone round objects that are larger than points, so their own softness cannot be told from blur.";
    } else {
      return Collections.emptyList();
    }
    return Collections.singletonList(
        Remark.harm(
            cause + " The result may be over-sharpened.",
            "Check that the width is plausible, or give " + wanted + "."));
  }

  private void add(Volume slice, Task task) {
    Basis basis = new Basis(Boundary.MIRROR, slice.shape());
    float[] values = slice.values();
    basis.forward(values, task);
    double[] across = basis.frequencies(0);
    double[] down = basis.frequencies(1);
    double[] scales = {0.3, 0.7, 0.8, 1.6, 3.2, 6.4};
    double[][] gaussians =
        Arrays.stream(scales)
            .mapToObj(s -> Arrays.stream(across).map(f -> gaussian(s, f)).toArray())
            .toArray(double[][]::new);
    double[] passed = new double[scales.length];
    for (int y = 0, at = 0; y < down.length; y++) {
      double frequency = down[y];
      double[] row = Arrays.stream(scales).map(s -> gaussian(s, frequency)).toArray();
      for (int x = 0; x < across.length; x++, at++) {
        for (int k = 0; k < scales.length; k++) {
          passed[k] = values[at] * row[k] * gaussians[k][x];
        }
        for (int k = 0; k < octaves.length; k++) {
          octaves[k] += (passed[k + 2] - passed[k + 3]) * (passed[k + 2] - passed[k + 3]);
        }
        values[at] = (float) (passed[0] - passed[1]);
      }
    }
    basis.inverse(values, task);
    addPeaks(slice, task);
    addRidges(slice);
  }

  /** Sums each tile's power, and that power times its kurtosis. */
  private void addPeaks(Volume detail, Task task) {
    // A tile holds one lone object with the field around it.
    int side = (int) (Math.sqrt(4 * Math.PI * LONE) * width);
    int across = Math.max(1, detail.length(0) / side);
    int down = Math.max(1, detail.length(1) / side);
    double[][] sums = new double[across * down][3];
    for (int y = 0, at = 0; y < detail.length(1); y++) {
      task.checkCancelled();
      for (int x = 0; x < detail.length(0); x++, at++) {
        double[] tile = sums[y * down / detail.length(1) * across + x * across / detail.length(0)];
        double square = (double) detail.values()[at] * detail.values()[at];
        tile[0]++;
        tile[1] += square;
        tile[2] += square * square;
      }
    }
    for (double[] tile : sums) {
      power += tile[1];
      peaks += tile[1] > 0 ? tile[0] * tile[2] / tile[1] : 0;
    }
  }

  /** Sums the bright detail's power, and that times how unequal its two curvatures are. */
  private void addRidges(Volume detail) {
    float[] d = detail.values();
    int row = detail.length(0);
    for (int y = 1; y < detail.length(1) - 1; y++) {
      for (int at = y * row + 1; at < (y + 1) * row - 1; at++) {
        double xx = d[at - 1] - 2 * d[at] + d[at + 1];
        double yy = d[at - row] - 2 * d[at] + d[at + row];
        if (d[at] > 0 && xx + yy < 0) {
          double xy = (d[at + row + 1] - d[at + row - 1] - d[at - row + 1] + d[at - row - 1]) / 2;
          double unequal = Math.sqrt((xx - yy) * (xx - yy) + xy * xy) / -(xx + yy);
          bright += d[at] * d[at];
          ridges += d[at] * d[at] * Math.min(1, unequal);
        }
      }
    }
  }

  /** The OTF of a Gaussian of so many times the blur's deviation. */
  private double gaussian(double scale, double frequency) {
    return Math.exp(-2 * Math.pow(Math.PI * scale * width * frequency, 2));
  }
}
