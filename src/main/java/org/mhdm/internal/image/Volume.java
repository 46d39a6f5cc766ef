package org.mhdm.internal.image;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One channel's pixels in memory: a flat array with x running fastest, then y, then z. A plane has
 * two axes and a stack three. Only the code that made a volume writes to it.
 */
public final class Volume implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] size;
  private final float[] values;

  /** Zeros. */
  public Volume(int... size) {
    this(new float[count(size)], size);
  }

  /** Wraps the array without copying it. */
  public Volume(float[] values, int... size) {
    if (values.length != count(size)) {
      throw new IllegalArgumentException(values.length + " values for " + Arrays.toString(size));
    }
    this.size = size.clone();
    this.values = values;
  }

  /** The number of elements in an array of this size. */
  public static int count(int... size) {
    int count = 1;
    for (int length : size) {
      count = Math.multiplyExact(count, length);
    }
    return count;
  }

  public int[] size() {
    return size.clone();
  }

  /** The length of an axis; 1 beyond the last. */
  public int size(int axis) {
    return axis < size.length ? size[axis] : 1;
  }

  public int axes() {
    return size.length;
  }

  /** The array itself. */
  public float[] values() {
    return values;
  }

  /** All of it, with the corner at the origin. */
  public Box box() {
    return new Box(0, 0, 0, size(0), size(1), size(2));
  }

  public Volume copy() {
    return new Volume(values.clone(), size);
  }

  /** Adds a multiple of a volume of the same size. */
  public void add(double weight, Volume other) {
    float factor = (float) weight;
    for (int i = 0; i < values.length; i++) {
      values[i] += factor * other.values[i];
    }
  }

  /** A copy of the part inside the box. */
  public Volume crop(Box box) {
    Volume part = box.newVolume();
    for (int row = 0; row < box.size(1) * box.size(2); row++) {
      System.arraycopy(values, start(box, row), part.values, row * box.size(0), box.size(0));
    }
    return part;
  }

  /** Overwrites the part inside the box with pixels of the box's size. */
  public void paste(Box box, Volume part) {
    for (int row = 0; row < box.size(1) * box.size(2); row++) {
      System.arraycopy(part.values, row * box.size(0), values, start(box, row), box.size(0));
    }
  }

  private int start(Box box, int row) {
    int z = box.min(2) + row / box.size(1);
    int y = box.min(1) + row % box.size(1);
    return (z * size(1) + y) * size(0) + box.min(0);
  }
}
