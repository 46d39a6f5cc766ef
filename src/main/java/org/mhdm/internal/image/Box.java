package org.mhdm.internal.image;

import java.io.Serializable;
import java.util.Arrays;

/** A region of a channel, in pixels along x, y and z. */
public final class Box implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] min;
  private final int[] size;

  public Box(int x, int y, int z, int width, int height, int depth) {
    this(new int[] {x, y, z}, new int[] {width, height, depth});
  }

  /** Both arrays have three elements. */
  public Box(int[] min, int[] size) {
    this.min = min.clone();
    this.size = size.clone();
  }

  public int min(int axis) {
    return min[axis];
  }

  public int size(int axis) {
    return size[axis];
  }

  /** The first index past the box. */
  public int end(int axis) {
    return min[axis] + size[axis];
  }

  public long count() {
    return (long) size[0] * size[1] * size[2];
  }

  /** The part that also lies in another box, or null if there is none. */
  public Box within(Box other) {
    int[] from = new int[3];
    int[] lengths = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      from[axis] = Math.max(min[axis], other.min[axis]);
      lengths[axis] = Math.min(end(axis), other.end(axis)) - from[axis];
      if (lengths[axis] <= 0) {
        return null;
      }
    }
    return new Box(from, lengths);
  }

  /** This box with a margin on both sides of each of the three axes. */
  public Box grown(int... margins) {
    int[] from = new int[3];
    int[] lengths = new int[3];
    Arrays.setAll(from, axis -> min[axis] - margins[axis]);
    Arrays.setAll(lengths, axis -> size[axis] + 2 * margins[axis]);
    return new Box(from, lengths);
  }

  /** This box, seen from the corner of another. */
  public Box relativeTo(Box outer) {
    return new Box(
        new int[] {min[0] - outer.min[0], min[1] - outer.min[1], min[2] - outer.min[2]}, size);
  }

  /** Zeros of the box's size: a plane where it is one slice deep. */
  public Volume newVolume() {
    return size[2] == 1 ? new Volume(size[0], size[1]) : new Volume(size);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Box
        && Arrays.equals(min, ((Box) other).min)
        && Arrays.equals(size, ((Box) other).size);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(min) + Arrays.hashCode(size);
  }

  @Override
  public String toString() {
    return Arrays.toString(size) + " at " + Arrays.toString(min);
  }
}
