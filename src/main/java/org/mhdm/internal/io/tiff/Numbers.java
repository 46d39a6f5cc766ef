package org.mhdm.internal.io.tiff;

import java.io.IOException;

/** Numbers from a file's header, which may hold anything. */
public final class Numbers {
  /** The longest axis, and the most planes: far past any instrument, yet safe in int arithmetic. */
  private static final int MAX_SIZE = 1 << 22;

  private Numbers() {}

  /** A finite number, with a decimal point or comma. */
  public static double parse(String text, double otherwise) {
    try {
      double value = text.isEmpty() ? Double.NaN : Double.parseDouble(text.replace(',', '.'));
      return Double.isFinite(value) ? value : otherwise;
    } catch (NumberFormatException e) {
      return otherwise;
    }
  }

  public static double positive(double value, double otherwise) {
    return value > 0 && Double.isFinite(value) ? value : otherwise;
  }

  public static int size(double claimed, String what) throws IOException {
    return size(claimed, MAX_SIZE, what);
  }

  public static int size(double claimed, int most, String what) throws IOException {
    if (!(claimed >= 1 && claimed <= most)) {
      throw new IOException("its header claims an absurd size: " + (long) claimed + " " + what);
    }
    return (int) claimed;
  }

  public static IOException tooLarge(int width, int height) {
    return new IOException(
        "the file is truncated or damaged: it is too short for the "
            + width
            + " x "
            + height
            + " pixels that its header claims");
  }
}
