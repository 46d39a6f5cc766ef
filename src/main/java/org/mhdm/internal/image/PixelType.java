package org.mhdm.internal.image;

/** How an image's values are stored. */
public enum PixelType {
  UINT8(0, 255),
  INT8(-128, 127),
  UINT16(0, 65535),
  INT16(-32768, 32767),
  /** Any wider type, which is held as 32-bit floating point. */
  FLOAT(-Float.MAX_VALUE, Float.MAX_VALUE);

  private final float min;
  private final float max;

  PixelType(float min, float max) {
    this.min = min;
    this.max = max;
  }

  public float min() {
    return min;
  }

  public float max() {
    return max;
  }
}
