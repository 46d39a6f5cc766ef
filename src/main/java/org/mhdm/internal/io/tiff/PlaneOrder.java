package org.mhdm.internal.io.tiff;

/** The order in which a file stores channels, slices and frames. */
public final class PlaneOrder {
  private static final String IMAGEJ = "CZT";

  private final int[] sizes;
  private final int[] strides = new int[3];

  /** {@code fastestFirst} names each of C, Z and T that is longer than 1; others are skipped. */
  public PlaneOrder(String fastestFirst, int channels, int slices, int frames) {
    sizes = new int[] {channels, slices, frames};
    int stride = 1;
    for (int i = 0; i < fastestFirst.length(); i++) {
      int axis = IMAGEJ.indexOf(fastestFirst.charAt(i));
      if (axis >= 0) {
        strides[axis] = stride;
        stride *= sizes[axis];
      }
    }
  }

  public int stored(int channel, int slice, int frame) {
    return channel * strides[0] + slice * strides[1] + frame * strides[2];
  }

  /** Where the file has the plane that ImageJ has at this index. */
  public int stored(int index) {
    return stored(index % sizes[0], index / sizes[0] % sizes[1], index / sizes[0] / sizes[1]);
  }
}
