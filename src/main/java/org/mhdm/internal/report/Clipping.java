package org.mhdm.internal.report;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.verdict.Remark;

/** The values of a channel that did not fit the result's pixel type. Immutable. */
public final class Clipping implements Serializable {
  /** The name in {@code run.json} of the greatest output scale with which a channel would fit. */
  public static final String SCALE_TO_FIT = "output_scale_to_fit";

  public static final Clipping NONE = new Clipping(0, 0);

  private static final long serialVersionUID = 1L;

  private final long count;

  /** The greatest value over the type's limit. Negative values of an unsigned type do not count. */
  private final double excess;

  private Clipping(long count, double excess) {
    this.count = count;
    this.excess = excess;
  }

  /** Rounds some of a channel's values to a type, in place, and returns what was clipped. */
  public static Clipping round(float[] values, PixelType type) {
    long count = 0;
    double excess = 0;
    for (int i = 0; type != PixelType.FLOAT && i < values.length; i++) {
      float whole = (float) Math.rint(values[i]);
      values[i] = Math.max(type.min(), Math.min(type.max(), whole));
      if (values[i] != whole) {
        count++;
        excess = values[i] == 0 ? excess : Math.max(excess, whole / (double) values[i]);
      }
    }
    return new Clipping(count, excess);
  }

  /** Returns what two pieces of a channel clipped together. */
  Clipping and(Clipping other) {
    return new Clipping(count + other.count, Math.max(excess, other.excess));
  }

  /** Adds a warning, if anything was clipped in a run with this output scale. */
  public Findings addTo(Findings found, double scale) {
    if (count == 0) {
      return found;
    }
    String cause = count + " values were clipped to the range of the input's type.";
    String remedy = "Set option output_type to float";
    Findings counted = found.withEstimate("clipped", (double) count);
    if (excess == 0) {
      return counted.with(Remark.harm(cause, remedy + ", which holds negative values."));
    }
    double fitting =
        BigDecimal.valueOf(scale / excess)
            .round(new MathContext(2, RoundingMode.DOWN))
            .doubleValue();
    return counted
        .withEstimate(SCALE_TO_FIT, fitting)
        .with(
            Remark.harm(
                cause,
                remedy
                    + ", or option output_scale to "
                    + Rounding.text(fitting)
                    + " or less for all images that are to be compared."));
  }
}
