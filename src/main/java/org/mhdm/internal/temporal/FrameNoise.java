package org.mhdm.internal.temporal;

import java.io.Serializable;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.Noise;

/**
 * A single frame's noise, in the units in which frames are compared: standard deviations of the
 * noise in the dark, counted from the dark level. Immutable.
 */
final class FrameNoise implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The least share of the noise's variance that changes. It keeps equal frames comparable. */
  private static final double LEAST_CHANGING = 0.01;

  /** How far at least the value of no light lies below the dark level, where the noise is even. */
  private static final double LEAST_DEPTH = 5;

  /** The value of one photon. */
  final float photon;

  /** The value of a pixel without light, or a lower one where the noise does not show that. */
  final float black;

  /** The share of the noise's variance that changes from frame to frame. */
  final float changing;

  private final double dark;
  private final double unit;

  /**
   * @param sign -1 where the noise was measured on the negative of a dark specimen's image, else 1
   * @param fixed the share of its variance that is the same in every frame
   */
  FrameNoise(Noise noise, double sign, double fixed) {
    dark = sign * noise.darkLevel();
    unit = Math.sqrt(noise.variance(noise.darkLevel()));
    photon = (float) Math.max(0, sign * noise.slope() / unit);
    black = (float) Math.max(-1.0 / photon, Math.min(-dark / unit, -LEAST_DEPTH));
    changing = (float) Math.max(LEAST_CHANGING, 1 - fixed);
  }

  /** Returns the conversion between the image's units and these. */
  Scaling units() {
    return new Scaling(dark, unit);
  }

  /** Estimates a pixel's variance from its own value, without bias. */
  float variance(float value) {
    float variance = 1 + photon * value;
    return variance > 0 ? variance : 0;
  }
}
