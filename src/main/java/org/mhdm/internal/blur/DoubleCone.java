package org.mhdm.internal.blur;

import java.io.Serializable;

/**
 * The transfer function of a widefield stack.
 *
 * <p>With s the lateral frequency over the cutoff, the plane z slices from focus passes
 *
 * <pre>4 / pi * integral over x from 0 to 1 - s of sqrt(1 - (x + s)^2) cos(8 pi A z s x) dx,</pre>
 *
 * so each x contributes the one axial frequency 4 A s x. Every plane holds the same light, and only
 * those within the stack count. They are weighed by the flat-topped window (1 + u + u^2 / 2)
 * exp(-u), u proportional to z^2. Its transform is a narrow Gaussian times a polynomial, which
 * leaves a short integral whatever the number of slices.
 */
final class DoubleCone implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int NODES = 12;

  /** The Gaussian in axial frequency is cut off at this many standard deviations. */
  private static final double TAIL = 4;

  /** What structure that the stack's ends cut through scatters past the cone's rim, beside haze. */
  private static final double CUT_STRUCTURE = 0.5;

  final double cutoff;

  /** A, the waves of defocus at the pupil's rim for each slice. */
  final double defocusRate;

  /** The window's area: the number of slices over which a point's light is spread. */
  final double depth;

  final double aberration;

  /** How much power the stack's ends scatter to other axial frequencies. */
  private final double leak;

  DoubleCone(double cutoff, double defocusRate, double depth, double aberration, double leak) {
    this.cutoff = cutoff;
    this.defocusRate = defocusRate;
    this.depth = depth;
    this.aberration = aberration;
    this.leak = leak;
  }

  /** The standard deviation of the Gaussian in the window's transform. */
  double resolution() {
    return 15.0 / 8 / (Math.sqrt(2 * Math.PI) * depth);
  }

  /** The transfer function at an axial frequency from 0 to 1/2. */
  double at(double lateral, double axial) {
    return smoothed(lateral, axial, 0);
  }

  /** The same, averaged over axial frequencies with this standard deviation. */
  double smoothed(double lateral, double axial, double spread) {
    double s = Math.max(1e-9, lateral / cutoff);
    if (s >= 1) {
      return 0;
    }
    double width = Math.sqrt(resolution() * resolution() + spread * spread);
    double rate = 4 * defocusRate * s;
    double sum = part(s, axial / rate, width / rate) + part(s, (1 - axial) / rate, width / rate);
    return sum * resolution() / width * Math.exp(-4 * aberration * s * (1 - s));
  }

  /** The integral over x of either sign, weighted by the window's transform about a centre. */
  private static double part(double s, double centre, double width) {
    return side(s, centre, width) + side(s, -centre, width);
  }

  private static double side(double s, double centre, double width) {
    double from = Math.max(0, centre - TAIL * width);
    double to = Math.min(1 - s, centre + TAIL * width);
    if (to <= from) {
      return 0;
    }
    // From node to node a Gaussian changes by a ratio, which itself changes by a constant factor.
    double step = (to - from) / NODES;
    double first = (from + step / 2 - centre) / width;
    double stride = step / width;
    double gaussian = Math.exp(-first * first / 2);
    double ratio = Math.exp(-stride * (first + stride / 2));
    double factor = Math.exp(-stride * stride);
    double sum = 0;
    for (int i = 0; i < NODES; i++) {
      double r = s + from + (i + 0.5) * step;
      double t = (first + i * stride) * (first + i * stride);
      sum += gaussian * (1 - 2 * t / 3 + t * t / 15) * Math.sqrt(1 - r * r);
      gaussian *= ratio;
      ratio *= factor;
    }
    return 2 / Math.PI * sum * step;
  }

  /**
   * The power that the stack's ends scatter into the missing cone, by cutting off haze and
   * structure.
   *
   * @param flat the transfer function at this lateral frequency and an axial one of 0
   */
  double variance(double flat, double lateral, double axial) {
    double s = Math.min(1, lateral / cutoff);
    double rim = 4 * defocusRate * s * (1 - s);
    double ratio = axial * axial / (rim * rim + 1e-12);
    double cut = CUT_STRUCTURE / (1 + depth * rim) / (1 + ratio * ratio) * (1 - 1 / (1 + ratio));
    double x = Math.sin(Math.PI * axial) * depth;
    return leak * flat * flat * (1 / (1 + x * x) + cut);
  }
}
