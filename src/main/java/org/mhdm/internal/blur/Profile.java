package org.mhdm.internal.blur;

import java.io.Serializable;

/** The transfer function of a round blur, by frequency. */
abstract class Profile implements Serializable {
  private static final long serialVersionUID = 1L;

  abstract double at(double frequency);

  /** A frequency above which next to nothing passes. */
  abstract double reach();

  /** exp(-(2 pi width f)^exponent / 2): a Gaussian at exponent 2, with longer skirts below. */
  static final class Bell extends Profile {
    private static final long serialVersionUID = 1L;
    private final double width;
    private final double exponent;

    Bell(double width, double exponent) {
      this.width = width;
      this.exponent = exponent;
    }

    @Override
    double at(double frequency) {
      double x = 2 * Math.PI * width * frequency;
      return Math.exp(-0.5 * (exponent == 2 ? x * x : Math.pow(x, exponent)));
    }

    @Override
    double reach() {
      return Math.pow(20, 1 / exponent) / (2 * Math.PI * width);
    }
  }

  /** A circular pupil in focus. Aberration lowers the middle frequencies and keeps the cutoff. */
  static final class Airy extends Profile {
    private static final long serialVersionUID = 1L;
    private final double cutoff;
    private final double aberration;

    Airy(double cutoff, double aberration) {
      this.cutoff = cutoff;
      this.aberration = aberration;
    }

    @Override
    double at(double frequency) {
      double s = frequency / cutoff;
      if (s >= 1) {
        return 0;
      }
      double overlap = 2 / Math.PI * (Math.acos(s) - s * Math.sqrt(1 - s * s));
      return overlap * Math.exp(-4 * aberration * s * (1 - s));
    }

    @Override
    double reach() {
      return cutoff;
    }
  }

  /** Two Gaussians, of which the halo holds {@code share} of the light. */
  static final class Halo extends Profile {
    private static final long serialVersionUID = 1L;
    private final Profile core;
    private final Profile halo;
    private final double share;

    Halo(double coreWidth, double haloWidth, double share) {
      this.core = new Bell(coreWidth, 2);
      this.halo = new Bell(haloWidth, 2);
      this.share = share;
    }

    @Override
    double at(double frequency) {
      return (1 - share) * core.at(frequency) + share * halo.at(frequency);
    }

    @Override
    double reach() {
      return Math.max(core.reach(), halo.reach());
    }
  }

  /** A disc whose rim is softened by a Gaussian. */
  static final class Disc extends Profile {
    private static final long serialVersionUID = 1L;
    private final double radius;
    private final Profile rim;

    Disc(double radius, double rimWidth) {
      this.radius = radius;
      this.rim = new Bell(rimWidth, 2);
    }

    @Override
    double at(double frequency) {
      return Bessel.jinc(2 * Math.PI * radius * frequency) * rim.at(frequency);
    }

    @Override
    double reach() {
      return Math.min(rim.reach(), 8 / radius);
    }
  }
}
