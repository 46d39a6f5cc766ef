package org.mhdm.internal.pipeline;

import net.imglib2.util.Intervals;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.model.MhdmException;

/** How much of the heap a run may use. */
public final class Memory {
  /**
   * The share of the free heap to plan on. The rest is the collector's room to place large arrays.
   */
  private static final double USABLE = 0.75;

  private static final long MEGABYTE = 1 << 20;

  /** The bytes that a further piece of work takes whatever its size: its transforms' strips. */
  static final long SCRATCH_BYTES = 32 * MEGABYTE;

  /** The bytes within which the fit of any image runs, with its samples and its PSFs. */
  private static final long FIT_BYTES = 256 * MEGABYTE;

  /** The bytes for each voxel within which any plane or volume is restored without tiles. */
  private static final int UNTILED_BYTES = 96;

  private Memory() {}

  /**
   * The bytes that may be used now. Garbage is collected first if fewer than those wanted are free.
   */
  public static long available(double wanted) {
    if (free() < wanted) {
      System.gc();
    }
    return free();
  }

  /** Returns bytes within which an image is certainly fitted, and restored without tiles. */
  public static double enoughFor(ImageInfo info) {
    return FIT_BYTES + (double) UNTILED_BYTES * Intervals.numElements(info.interval());
  }

  /** Returns how many of so many images can be fitted at a time. */
  static int fitsAtOnce(int images) {
    return (int) Math.max(1, Math.min(images, available((double) images * FIT_BYTES) / FIT_BYTES));
  }

  /** The size of an image in 32 bits. */
  public static double bytes(ImageInfo info) {
    return (double) Float.BYTES
        * Intervals.numElements(info.interval())
        * info.channels()
        * info.frames();
  }

  /** Refuses work that needs more bytes than there are, and says what heap would do. */
  public static void require(double needed, long available, String work) {
    if (needed > available) {
      long heap = Runtime.getRuntime().maxMemory();
      throw new MhdmException(
          work + " needs about " + advice(1.1 * (heap + (needed - available) / USABLE)));
    }
  }

  /** Returns the message for a run that has run out of memory all the same. */
  public static String exhausted() {
    return "Java ran out of memory. This run may need "
        + advice(Math.max(FIT_BYTES, 2.0 * Runtime.getRuntime().maxMemory()));
  }

  /**
   * Returns the part of the {@link #available} bytes that small arrays take, which need no room to
   * be placed.
   */
  static double ofSmallArrays(double bytes) {
    return USABLE * bytes;
  }

  private static String advice(double heap) {
    long enough = (long) Math.ceil(heap / MEGABYTE);
    return enough
        + " MB of memory, and Java has "
        + Runtime.getRuntime().maxMemory() / MEGABYTE
        + " MB. Raise it in Edit > Options > Memory & Threads, or with JAVA_TOOL_OPTIONS=-Xmx"
        + enough
        + "m.";
  }

  private static long free() {
    Runtime runtime = Runtime.getRuntime();
    return (long) (USABLE * (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory()));
  }
}
