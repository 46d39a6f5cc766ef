package org.mhdm.internal.optics.known;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Resampling;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;

/** Finds the single beads in a picture of several, and averages them. */
public final class BeadField {
  /** A bead stands so many deviations above the noise, and reaches this share of the brightest. */
  private static final double CLEAR = 8;

  private static final double FAINTEST = 0.08;

  /** A peak of less than this share of one within so many widths is one of its rings. */
  private static final double RING = 0.3;

  private static final double RING_REACH = 5;

  /** Smoothing leaves a hot pixel this wide. */
  private static final double HOT = 2.1;

  /** The widths that a bead needs to itself, and to the border. */
  private static final double APART = 3;

  private static final double ROOM = 1.5;

  /** A clump is so many times as long or as bright as the usual bead. */
  private static final double LONG = 1.25;

  private static final double BRIGHT = 1.7;

  /** Widths that scatter by more than this share are not those of one PSF. */
  private static final double UNLIKE = 0.15;

  /** The most beads that are looked at, the brightest first. */
  public static final int MOST = 500;

  /** The least value at which a detector of whole bits saturates. */
  private static final int LEAST_SATURATION = 255;

  private final Volume light;
  private final List<Bead> all = new ArrayList<>();

  /** Finds the beads. The picture must be finite, and is not changed. */
  public BeadField(Volume picture) {
    Volume smooth = Filters.smooth(picture.copy(), picture.axes(), 1, Task.silent());
    int stride = 1 + smooth.values().length / (1 << 18);
    double[] sample =
        IntStream.range(0, smooth.values().length / stride)
            .mapToDouble(i -> smooth.values()[i * stride])
            .toArray();
    double level = median(Arrays.stream(sample));
    double noise = 1.5 * median(Arrays.stream(sample).map(value -> Math.abs(value - level)));
    light = Grids.rescale(picture.copy(), 1, -level);
    find(Grids.rescale(smooth, 1, -level), CLEAR * noise);
    float highest = picture.values()[Grids.brightest(picture)];
    boolean clipped =
        highest >= LEAST_SATURATION
            && highest == (int) highest
            && Integer.bitCount((int) highest + 1) == 1;
    for (Bead bead : all) {
      int[] corner = {bead.peak[0] - 1, bead.peak[1] - 1, bead.peak[2] - 1};
      bead.rejectIf(
          clipped
              && Grids.stream(Grids.window(picture, corner, new int[] {3, 3, 3}))
                  .anyMatch(value -> value == highest),
          "saturated");
    }
    rejectAllButSingleOnes();
  }

  /** Returns all beads, the brightest first. */
  public List<Bead> beads() {
    return Collections.unmodifiableList(all);
  }

  /** Returns the beads that are averaged. */
  public List<Bead> single() {
    return all.stream().filter(bead -> bead.rejection() == null).collect(Collectors.toList());
  }

  /** Returns the median lateral width of the beads once smoothed, in pixels; NaN without any. */
  double usualLength() {
    return median(all.stream().mapToDouble(bead -> bead.length).filter(Double::isFinite));
  }

  /** The mean bead, or the picture itself where that holds no separate beads. */
  static Volume average(Volume picture, Consumer<Remark> remarks) {
    BeadField field = new BeadField(picture);
    List<Bead> single = field.all.size() < 2 ? Collections.emptyList() : field.single();
    if (single.isEmpty()) {
      return picture;
    }
    DescriptiveStatistics widths =
        new DescriptiveStatistics(
            single.stream()
                .mapToDouble(bead -> Math.sqrt(bead.width[0] * bead.width[1]))
                .toArray());
    double scatter = widths.getStandardDeviation() / widths.getMean();
    String used =
        "The PSF is the mean of "
            + single.size()
            + " of its "
            + field.all.size()
            + " beads"
            + (single.size() < field.all.size()
                ? "; the others are clumps, saturated, or too near a neighbour or a border."
                : ".")
            + (single.size() > 1
                ? " Their widths differ by " + Math.round(100 * scatter) + "%."
                : "");
    remarks.accept(
        scatter > UNLIKE
            ? Remark.doubt(used, "Crop the picture to beads that look alike.")
            : Remark.note(used));
    return field.mean(single, bead -> bead.centre);
  }

  /** The peaks of the projection along z, the brightest first. */
  private void find(Volume smooth, double least) {
    float[] values = smooth.values();
    Volume top = new Volume(smooth.length(0), smooth.length(1));
    float[] tops = top.values();
    int[] where = new int[tops.length];
    for (int i = 0; i < values.length; i++) {
      if (values[i] > tops[i % tops.length]) {
        tops[i % tops.length] = values[i];
        where[i % tops.length] = i;
      }
    }
    double floor = Math.max(least, FAINTEST * tops[Grids.brightest(top)]);
    IntStream.range(0, tops.length)
        .filter(
            i ->
                tops[i] > floor
                    && Arrays.stream(Grids.neighbours(top, i, 2)).allMatch(j -> tops[j] <= tops[i]))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -tops[i]))
        .limit(MOST)
        .map(i -> new Bead(light, smooth, where[i]))
        .filter(
            bead ->
                !(bead.length < Math.sqrt(2) * HOT && Math.max(bead.width[0], bead.width[1]) < HOT))
        .forEachOrdered(
            bead -> {
              if (all.stream()
                  .noneMatch(
                      other ->
                          bead.distance(other)
                              < (bead.height < RING * other.height ? RING_REACH : 0.5)
                                  * other.length)) {
                all.add(bead);
              }
            });
  }

  private void rejectAllButSingleOnes() {
    double length = usualLength();
    for (Bead bead : all) {
      bead.rejectIf(!bead.hasRoom(ROOM * length), "too near the border");
      bead.rejectIf(Double.isNaN(bead.width[2]), "cut off by the first or last slice");
      bead.rejectIf(nearest(bead) < APART * length, "too near another bead");
    }
    double usualLength = median(single().stream().mapToDouble(bead -> bead.length));
    double usualHeight = median(single().stream().mapToDouble(bead -> bead.height));
    for (Bead bead : all) {
      bead.rejectIf(bead.length > LONG * usualLength, "wider than most: a clump");
      bead.rejectIf(bead.height > BRIGHT * usualHeight, "brighter than most: a clump");
      bead.rejectIf(bead.shape() == null, "no single peak");
    }
  }

  private double nearest(Bead bead) {
    return all.stream()
        .filter(other -> !other.equals(bead))
        .mapToDouble(bead::distance)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * Returns the mean of the single beads without the background, with the middle of the picture so
   * many voxels before their centre along each axis. There must be such beads.
   */
  public Volume mean(double... shift) {
    return mean(
        single(),
        bead ->
            IntStream.range(0, 3).mapToDouble(axis -> bead.position(axis) - shift[axis]).toArray());
  }

  /** Each bead gives the pixels that lie in the picture, and nearer to it than to any other. */
  private Volume mean(List<Bead> beads, Function<Bead, double[]> origins) {
    int[] size = light.shape();
    int reach = (int) (median(beads.stream().mapToDouble(this::nearest)) / 2);
    for (int axis = 0; axis < size.length; axis++) {
      double room = 0;
      for (Bead bead : beads) {
        room =
            Math.max(room, Math.min(bead.centre[axis], light.length(axis) - 1 - bead.centre[axis]));
      }
      double shift = Math.abs(origins.apply(beads.get(0))[axis] - beads.get(0).centre[axis]);
      size[axis] =
          2 * ((int) Math.min(axis < 2 ? reach : Integer.MAX_VALUE, room) + (int) shift) + 1;
    }
    Volume sum = new Volume(size);
    float[] weights = new float[sum.values().length];
    for (Bead bead : beads) {
      add(bead, origins.apply(bead), (float) (bead.height / beads.get(0).height), sum, weights);
    }
    for (int i = 0; i < weights.length; i++) {
      sum.values()[i] /= weights[i] > 0 ? weights[i] : 1;
    }
    return sum;
  }

  private void add(Bead bead, double[] origin, float weight, Volume sum, float[] weights) {
    int[] size = sum.shape();
    Volume aligned = Resampling.around(light, origin, size);
    List<Bead> near =
        all.stream()
            .filter(other -> other.distance(bead) < 2 * (size[0] + size[1]))
            .collect(Collectors.toList());
    int area = size[0] * size[1];
    for (int i = 0; i < area; i++) {
      int column = i % size[0] - size[0] / 2;
      double x = origin[0] + column;
      int row = i / size[0] - size[1] / 2;
      double y = origin[1] + row;
      double distance = bead.distance(x, y);
      if (inside(x, 0)
          && inside(y, 1)
          && near.stream().allMatch(other -> other.distance(x, y) >= distance)) {
        for (int z = 0, slice = -(sum.length(2) / 2); z < sum.length(2); z++, slice++) {
          if (inside(origin[2] + slice, 2)) {
            sum.values()[z * area + i] += aligned.values()[z * area + i];
            weights[z * area + i] += weight;
          }
        }
      }
    }
  }

  private boolean inside(double at, int axis) {
    return at >= 0 && at <= light.length(axis) - 1;
  }

  /** The lower one, since a clump errs upwards. NaN of none. */
  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(sorted.length - 1) / 2];
  }
}
