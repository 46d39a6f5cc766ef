package org.mhdm.internal.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Finds fills: values that software painted into an image, such as the padding of a mosaic or of a
 * rotated or deskewed image, or a scale bar. A fill covers whole patches of equal pixels, and the
 * image begins abruptly at their edges. A dark background that is clipped, or that holds few
 * photons, has such patches too, but the image rises from it gradually. The two are told apart by
 * profiles: short lines of pixels that run outwards from a patch's edge.
 */
final class Fills implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A patch is a rectangle of equal pixels that is this long, along x or y, and 2 wide. Shorter
   * ones would arise by chance, and longer ones would miss small labels.
   */
  private static final int PATCH_LENGTH = 8;

  /**
   * How far, in pixels, a fill is followed from its patches through connected pixels of the same
   * value, into corners too narrow for a patch. Measured pixels can have that value too, which is
   * why the reach is limited.
   */
  private static final int FLOOD_REACH = 16;

  /**
   * The pixels in a profile, which runs outwards from a patch's edge. {@link #rimWidth} reads the
   * first 6, so it must be at least that.
   */
  private static final int PROFILE_LENGTH = 8;

  /** A value with fewer profiles than this is no fill, since they are too few to judge by. */
  private static final int FEWEST_PROFILES = 16;

  /** The most profiles that are kept for one value, which bounds time and memory. */
  private static final int MOST_PROFILES = 8192;

  /**
   * An image with patches of more values than this is flat by nature, or was drawn. There only the
   * lowest and the highest value can be fills.
   */
  private static final int MOST_VALUES = 5;

  /**
   * In an image with patches of more than {@link #MOST_VALUES} values, a value is no fill if
   * another has over this many times as many profiles.
   */
  private static final int LONGEST_EDGE_RATIO = 4;

  /**
   * A pixel of a profile is free of the fill's value if it differs from that by at least this share
   * of what the next four pixels do. Less would take a gradual rise out of a dark background for
   * the edge of a fill.
   */
  private static final double FULL_STRENGTH = 0.75;

  /**
   * The largest share of the profiles' pixels that may have the patch's value again. That is common
   * beside a clipped or photon-counted background, and rare beside a fill.
   */
  private static final double MOST_RETURNS = 0.25;

  /**
   * The largest share of the profiles that may be flat. Beside a fill lies a noisy image, whereas
   * in a drawing one flat area borders on another.
   */
  private static final double MOST_FLAT_PROFILES = 0.5;

  /**
   * The index in a profile from which it is tested for being flat. Earlier pixels may be
   * interpolated.
   */
  private static final int FLAT_START = 2;

  /** A profile is flat if this many pixels from {@link #FLAT_START} on are equal. */
  private static final int FLAT_LENGTH = 4;

  /**
   * The width, in pixels, of the rim that is masked with a fill where interpolation may have mixed
   * the fill into its neighbours.
   */
  private static final int WIDEST_RIM = 2;

  /** The fill values, in ascending order. */
  private final float[] values;

  /** For each fill value, the width in pixels of its interpolated rim. */
  private final int[] rims;

  /** The lowest value in the samples outside the fills and their rims. */
  private final float least;

  /** The highest value in the samples outside the fills and their rims. */
  private final float most;

  Fills(List<Volume> samples, Task task) {
    Map<Float, List<float[]>> found = new TreeMap<>();
    for (Volume sample : samples) {
      BitSet patches = patches(sample, value -> true, task);
      patches.stream().forEach(at -> addProfiles(sample, at, found));
    }
    found.values().removeIf(profiles -> profiles.size() < FEWEST_PROFILES);
    boolean drawn = found.size() > MOST_VALUES;
    // In a drawn image, a fill must also have a long edge and be the lowest or highest value.
    int longest = found.values().stream().mapToInt(List::size).max().orElse(0);
    float[] all = range(samples, new float[0], task);
    found
        .entrySet()
        .removeIf(
            entry ->
                rimWidth(entry.getValue()) < 0
                    || (drawn
                        && (entry.getValue().size() < longest / LONGEST_EDGE_RATIO
                            || (entry.getKey() > all[0] && entry.getKey() < all[1]))));
    values = new float[found.size()];
    rims = found.values().stream().mapToInt(Fills::rimWidth).toArray();
    int i = 0;
    for (float value : found.keySet()) {
      values[i++] = value;
    }
    float[] others = values.length == 0 ? all : range(samples, values, task);
    least = others[0];
    most = others[1];
  }

  /** Returns the highest value in the samples outside the fills and their rims. */
  float highest() {
    return most;
  }

  /** Sets the bits in {@code missing} of a block's fills and their interpolated rims. */
  void mark(Volume block, BitSet missing, Task task) {
    float[] pixels = block.values();
    for (int k = 0; k < values.length; k++) {
      float value = values[k];
      BitSet fill = new BitSet();
      // A value outside the measured range is a fill even outside patches, as in a label's text.
      boolean unique = value < least || value > most;
      if (unique) {
        IntStream.range(0, pixels.length).filter(at -> pixels[at] == value).forEach(fill::set);
      } else {
        fill = patches(block, other -> other == value, task);
        dilate(block, fill, at -> pixels[at] == value, FLOOD_REACH);
      }
      dilate(block, fill, at -> true, unique && value > most ? WIDEST_RIM : rims[k]);
      missing.or(fill);
    }
  }

  /**
   * Grows a set of pixels by one step along x and y, the given number of times, into those pixels
   * whose index passes the test.
   */
  private static void dilate(Volume block, BitSet set, IntPredicate test, int times) {
    int width = block.length(0);
    int height = block.length(1);
    BitSet front = (BitSet) set.clone();
    for (int pass = 0; pass < times && !front.isEmpty(); pass++) {
      BitSet next = new BitSet();
      for (int at = front.nextSetBit(0); at >= 0; at = front.nextSetBit(at + 1)) {
        int x = at % width;
        int y = at / width % height;
        for (int side = 0; side < 4; side++) {
          boolean inside =
              side == 0 ? x > 0 : side == 1 ? x < width - 1 : side == 2 ? y > 0 : y < height - 1;
          int near = at + (side % 2 == 0 ? -1 : 1) * (side < 2 ? 1 : width);
          if (inside && !set.get(near) && test.test(near)) {
            next.set(near);
          }
        }
      }
      set.or(next);
      front = next;
    }
  }

  /** Returns the pixels that lie in a patch of one finite value that is wanted. */
  private static BitSet patches(Volume block, Predicate<Float> wanted, Task task) {
    float[] pixels = block.values();
    int width = block.length(0);
    int height = block.length(1);
    BitSet patches = new BitSet();
    task.forBlocks(
        pixels.length,
        (from, to) -> {
          for (int at = from; at < Math.min(to, pixels.length - width - 1); at++) {
            if (pixels[at] == pixels[at + width + 1] && Float.isFinite(pixels[at])) {
              int right = width - at % width;
              int below = height - at / width % height;
              if (right >= PATCH_LENGTH && below > 1) {
                markPatch(pixels, at, 1, width, wanted, patches);
              }
              if (below >= PATCH_LENGTH && right > 1) {
                markPatch(pixels, at, width, 1, wanted, patches);
              }
            }
          }
        });
    return patches;
  }

  private static void markPatch(
      float[] pixels, int at, int along, int across, Predicate<Float> wanted, BitSet patches) {
    if (isPatch(pixels, at, along, across) && wanted.test(pixels[at])) {
      synchronized (patches) {
        for (int k = 0; k < PATCH_LENGTH; k++) {
          patches.set(at + k * along);
          patches.set(at + k * along + across);
        }
      }
    }
  }

  /**
   * Returns whether the patch with its corner at {@code start} has only one value. {@code along}
   * and {@code across} are the strides along its length and its width.
   */
  private static boolean isPatch(float[] pixels, int start, int along, int across) {
    for (int k = PATCH_LENGTH - 1, at = start + k * along; k >= 0; k--, at -= along) {
      if (pixels[at] != pixels[start] || pixels[at + across] != pixels[start]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Adds to {@code found}, under a patch pixel's value, a profile for each direction in which the
   * next pixel has another value. A profile holds the absolute differences from the patch's value.
   */
  private static void addProfiles(Volume sample, int at, Map<Float, List<float[]>> found) {
    float[] pixels = sample.values();
    int width = sample.length(0);
    for (int side = 0; side < 4; side++) {
      int sign = side % 2 == 0 ? -1 : 1;
      int step = side < 2 ? sign : sign * width;
      if (at + step < 0 || at + step >= pixels.length || pixels[at + step] == pixels[at]) {
        continue;
      }
      int end = (side < 2 ? at % width : at / width % sample.length(1)) + sign * PROFILE_LENGTH;
      List<float[]> profiles = found.computeIfAbsent(pixels[at], value -> new ArrayList<>());
      if (end >= 0 && end < sample.length(side / 2) && profiles.size() < MOST_PROFILES) {
        float[] profile = new float[PROFILE_LENGTH];
        for (int k = 0; k < PROFILE_LENGTH; k++) {
          profile[k] = Math.abs(pixels[at + (k + 1) * step] - pixels[at]);
        }
        profiles.add(profile);
      }
    }
  }

  /**
   * Returns the width in pixels of a fill's interpolated rim, or -1 if these profiles are not those
   * of a fill.
   */
  private static int rimWidth(List<float[]> profiles) {
    double returns = 0;
    double flat = 0;
    for (float[] profile : profiles) {
      for (int k = 1; k < PROFILE_LENGTH; k++) {
        returns += profile[k] == 0 ? 1.0 / (PROFILE_LENGTH - 1) : 0;
      }
      flat += isFlat(profile) ? 1 : 0;
    }
    if (returns > MOST_RETURNS * profiles.size()
        || flat > MOST_FLAT_PROFILES * profiles.size()
        || strength(profiles, 1) < FULL_STRENGTH) {
      return -1;
    }
    return strength(profiles, 0) < FULL_STRENGTH ? WIDEST_RIM : 0;
  }

  private static boolean isFlat(float[] profile) {
    return IntStream.range(FLAT_START + 1, FLAT_START + FLAT_LENGTH)
        .allMatch(k -> profile[k] == profile[k - 1]);
  }

  /**
   * Returns the median, over the profiles, of element k divided by the mean of the next four. It is
   * near 1 if the image is already at full strength there.
   */
  private static double strength(List<float[]> profiles, int k) {
    double[] ratios =
        profiles.stream()
            .mapToDouble(
                p -> 4 * p[k] / (p[k + 1] + p[k + 2] + p[k + 3] + p[k + 4] + Float.MIN_NORMAL))
            .sorted()
            .toArray();
    return ratios[ratios.length / 2];
  }

  /**
   * Returns the lowest and the highest finite value, leaving out the pixels with an excluded value
   * and those within {@link #WIDEST_RIM} of them.
   */
  private float[] range(List<Volume> samples, float[] excluded, Task task) {
    DoubleAccumulator lowest = new DoubleAccumulator(Math::min, Double.POSITIVE_INFINITY);
    DoubleAccumulator highest = new DoubleAccumulator(Math::max, Double.NEGATIVE_INFINITY);
    for (Volume sample : samples) {
      float[] pixels = sample.values();
      BitSet skipped = new BitSet();
      for (float value : excluded) {
        IntStream.range(0, pixels.length).filter(at -> pixels[at] == value).forEach(skipped::set);
      }
      dilate(sample, skipped, at -> true, WIDEST_RIM);
      task.forBlocks(
          pixels.length,
          (from, to) -> {
            float low = Float.POSITIVE_INFINITY;
            float high = Float.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
              if ((pixels[i] < low || pixels[i] > high)
                  && Float.isFinite(pixels[i])
                  && !skipped.get(i)) {
                low = Math.min(low, pixels[i]);
                high = Math.max(high, pixels[i]);
              }
            }
            lowest.accumulate(low);
            highest.accumulate(high);
          });
    }
    return new float[] {lowest.floatValue(), highest.floatValue()};
  }
}
