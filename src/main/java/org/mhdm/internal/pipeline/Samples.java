package org.mhdm.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Chooses the blocks that a method is fitted on: all of a small image, and of a large one the
 * patches or frames with the most in them. The choice never depends on the memory, so nor does the
 * fit.
 */
final class Samples {
  /**
   * Pixels that a fit sees. More would be slower and hardly steadier, and this fits a 256 MB heap.
   */
  private static final int BUDGET = 1 << 22;

  /**
   * Blocks that are looked at, spread evenly over the field, the slices, the frames and the files.
   */
  private static final int CANDIDATES = 16;

  /** The width and height of a patch of a plane. */
  private static final int PATCH = 1024;

  /** The most slices in a patch of a volume, which keeps it at least 180 pixels wide. */
  private static final int DEPTH = 128;

  /**
   * Every so many pixels are looked at to rank a block. A prime does not fall in step with rows.
   */
  private static final int STRIDE = 17;

  private final List<? extends PixelSource> sources;
  private final int[] size;
  private final int budget;

  /**
   * Samples of planes or volumes: whole ones, or patches where those would be too large.
   *
   * @param averaged whether the fit also holds their averages over frames, and so gets half as many
   */
  Samples(List<? extends PixelSource> sources, boolean planes, boolean whole, boolean averaged) {
    this.sources = sources;
    budget = averaged ? BUDGET / 2 : BUDGET;
    int[] least = extent(sources.get(0).info(), planes);
    for (PixelSource source : sources) {
      int[] extent = extent(source.info(), planes);
      for (int axis = 0; axis < 3; axis++) {
        least[axis] = Math.min(least[axis], extent[axis]);
      }
    }
    size = whole || count(least) <= budget ? least : patch(least);
  }

  /** A block's length along each of its two or three axes. */
  int[] size() {
    return Arrays.copyOf(size, size[2] == 1 ? 2 : 3);
  }

  /** The pixels in one block. */
  long blockPixels() {
    return count(size);
  }

  /** The pixels in all the blocks that are kept. */
  long pixels() {
    return blockPixels() * Math.min(wanted(), places());
  }

  List<Sample> read(int channel, Task task) {
    long places = places();
    int candidates = (int) Math.min(places, CANDIDATES);
    long share = places / candidates;
    List<Sample> best = new ArrayList<>();
    for (int i = 0; i < candidates; i++) {
      task.checkCancelled();
      // The golden ratio keeps the choices out of step with the rows of a mosaic.
      double within = (0.5 + i * 0.6180339887) % 1;
      best.add(read(channel, i * places / candidates + (long) (within * share)));
      if (best.size() > wanted()) {
        best.sort(Comparator.comparingDouble(sample -> -sample.contrast));
        best.remove(best.size() - 1);
      }
    }
    return best;
  }

  private Sample read(int channel, long index) {
    long place = index;
    for (PixelSource source : sources) {
      if (place < places(source.info())) {
        int[] min = new int[3];
        for (int axis = 0; axis < 3; axis++) {
          int length = (int) source.info().interval().dimension(axis);
          int fits = length / size[axis];
          min[axis] = length % size[axis] / 2 + (int) (place % fits) * size[axis];
          // Lines keep their parity, by which a scanner's two directions are told apart.
          min[axis] -= axis == 1 ? min[axis] % 2 : 0;
          place /= fits;
        }
        return new Sample(new Frames(source, channel, (int) place, Grids.interval(min, size)));
      }
      place -= places(source.info());
    }
    throw new IndexOutOfBoundsException("Block " + index);
  }

  private int wanted() {
    return (int) Math.max(1, Math.min(CANDIDATES, budget / blockPixels()));
  }

  private long places() {
    long places = 0;
    for (PixelSource source : sources) {
      places += places(source.info());
    }
    return places;
  }

  private long places(ImageInfo info) {
    return (long) info.frames()
        * (info.width() / size[0])
        * (info.height() / size[1])
        * (info.slices() / size[2]);
  }

  private static int[] extent(ImageInfo info, boolean planes) {
    return new int[] {info.width(), info.height(), planes ? 1 : info.slices()};
  }

  private int[] patch(int[] extent) {
    int depth = Math.min(extent[2], DEPTH);
    int side = Math.min(PATCH, (int) Math.sqrt(budget / (double) depth) / 4 * 4);
    return new int[] {Math.min(extent[0], side), Math.min(extent[1], side), depth};
  }

  private static long count(int[] size) {
    return (long) size[0] * size[1] * size[2];
  }

  /**
   * The mean difference between pixels some way apart, which shading and a blank fill hardly raise.
   */
  private static double contrast(Volume block) {
    float[] values = block.values();
    double sum = 0;
    for (int i = STRIDE; i < values.length; i += STRIDE) {
      float difference = Math.abs(values[i] - values[i - STRIDE]);
      sum += Float.isFinite(difference) ? difference : 0;
    }
    return sum;
  }

  /** A block, and where it lies. */
  static final class Sample {
    final Volume block;
    final Frames frames;
    private final double contrast;

    Sample(Frames frames) {
      this.frames = frames;
      block = frames.read(0);
      contrast = contrast(block);
    }
  }
}
