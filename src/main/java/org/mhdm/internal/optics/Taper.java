package org.mhdm.internal.optics;

/** A window without an edge. */
public final class Taper {
  private Taper() {}

  /** 1 up to the start, then half a cosine down to 0 at a position of 1. */
  public static double at(double position, double start) {
    double fallen = Math.max(0, Math.min(1, (position - start) / (1 - start)));
    return 0.5 + 0.5 * Math.cos(Math.PI * fallen);
  }
}
