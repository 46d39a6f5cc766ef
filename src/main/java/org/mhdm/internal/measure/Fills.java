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
 * The values that software painted into an image: the fill of a mosaic, of a rotated or deskewed
 * image, a scale bar. Such a value covers whole patches, and the image begins at their rims at full
 * strength. A dark background of whole photons, or one that was clipped, gives way gradually.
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
   * The pixels in a profile, which runs outwards from a patch's edge. {@link #rim} reads the first
   * 6, so it must be at least that.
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

  /** Interpolation mixes a fill into pixels up to so far from it. */
  private static final int WIDEST_RIM = 2;

  private final float[] values;
  private final int[] rims;

  /** The range of all other values in the samples. */
  private final float least;

  private final float most;

  Fills(List<Volume> samples, Task task) {
    Map<Float, List<float[]>> found = new TreeMap<>();
    for (Volume sample : samples) {
      BitSet patches = patches(sample, value -> true, task);
      patches.stream().forEach(at -> addRims(sample, at, found));
    }
    found.values().removeIf(profiles -> profiles.size() < FEWEST_PROFILES);
    boolean flat = found.size() > MOST_VALUES;
    // In a flat image a painted value is still told by its length of rim, and by its place.
    int longest = found.values().stream().mapToInt(List::size).max().orElse(0);
    float[] all = range(samples, new float[0], task);
    found
        .entrySet()
        .removeIf(
            entry ->
                rim(entry.getValue()) < 0
                    || (flat
                        && (entry.getValue().size() < longest / LONGEST_EDGE_RATIO
                            || (entry.getKey() > all[0] && entry.getKey() < all[1]))));
    values = new float[found.size()];
    rims = found.values().stream().mapToInt(Fills::rim).toArray();
    int i = 0;
    for (float value : found.keySet()) {
      values[i++] = value;
    }
    float[] others = values.length == 0 ? all : range(samples, values, task);
    least = others[0];
    most = others[1];
  }

  /** The highest value that is no fill. */
  float highest() {
    return most;
  }

  /** Marks a block's fills and their mixed rims. */
  void mark(Volume block, BitSet missing, Task task) {
    float[] pixels = block.values();
    for (int k = 0; k < values.length; k++) {
      float value = values[k];
      BitSet fill = new BitSet();
      // A value that nothing else has is painted wherever it stands, as in a scale bar's text.
      boolean unique = value < least || value > most;
      if (unique) {
        IntStream.range(0, pixels.length).filter(at -> pixels[at] == value).forEach(fill::set);
      } else {
        fill = patches(block, other -> other == value, task);
        spread(block, fill, at -> pixels[at] == value, FLOOD_REACH);
      }
      spread(block, fill, at -> true, unique && value > most ? WIDEST_RIM : rims[k]);
      missing.or(fill);
    }
  }

  /** Adds, so many times, the neighbours in the plane that pass a test. */
  private static void spread(Volume block, BitSet set, IntPredicate test, int times) {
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

  /** The pixels in patches of one finite value that passes a test. */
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
                markRun(pixels, at, 1, width, wanted, patches);
              }
              if (below >= PATCH_LENGTH && right > 1) {
                markRun(pixels, at, width, 1, wanted, patches);
              }
            }
          }
        });
    return patches;
  }

  private static void markRun(
      float[] pixels, int at, int along, int across, Predicate<Float> wanted, BitSet patches) {
    if (isRun(pixels, at, along, across) && wanted.test(pixels[at])) {
      synchronized (patches) {
        for (int k = 0; k < PATCH_LENGTH; k++) {
          patches.set(at + k * along);
          patches.set(at + k * along + across);
        }
      }
    }
  }

  private static boolean isRun(float[] pixels, int start, int along, int across) {
    for (int k = PATCH_LENGTH - 1, at = start + k * along; k >= 0; k--, at -= along) {
      if (pixels[at] != pixels[start] || pixels[at + across] != pixels[start]) {
        return false;
      }
    }
    return true;
  }

  /** Notes how far the pixels beyond each rim of a patch's pixel lie from its value. */
  private static void addRims(Volume sample, int at, Map<Float, List<float[]>> found) {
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

  /** The pixels that are mixed with a fill, or -1 where these are not the rims of one. */
  private static int rim(List<float[]> profiles) {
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

  /** The median of a pixel beyond the rim over the mean of the next four. */
  private static double strength(List<float[]> profiles, int k) {
    double[] ratios =
        profiles.stream()
            .mapToDouble(
                p -> 4 * p[k] / (p[k + 1] + p[k + 2] + p[k + 3] + p[k + 4] + Float.MIN_NORMAL))
            .sorted()
            .toArray();
    return ratios[ratios.length / 2];
  }

  /** The least and the highest finite value, but for some and the rims that they are mixed into. */
  private float[] range(List<Volume> samples, float[] but, Task task) {
    DoubleAccumulator lowest = new DoubleAccumulator(Math::min, Double.POSITIVE_INFINITY);
    DoubleAccumulator highest = new DoubleAccumulator(Math::max, Double.NEGATIVE_INFINITY);
    for (Volume sample : samples) {
      float[] pixels = sample.values();
      BitSet skipped = new BitSet();
      for (float value : but) {
        IntStream.range(0, pixels.length).filter(at -> pixels[at] == value).forEach(skipped::set);
      }
      spread(sample, skipped, at -> true, WIDEST_RIM);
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
