package org.mhdm.internal.solve.stack;

import static org.mhdm.internal.solve.stack.SplitPsf.BIN;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.task.Task;

/**
 * A whole volume solved on the binned grid: the specimen, inside and beyond the faces, and the haze
 * that it casts. With that haze taken out, the rest of the work is local.
 *
 * <p>A large volume is solved in overlapping regions that fade into each other. They depend on its
 * size alone, so the result does not depend on the memory. Threads may share it.
 */
final class Haze {
  /**
   * The share of the haze that is left in. The binned specimen casts a little too much, since it is
   * clipped at 0. That blacks out dim cytoplasm, while haze that is left only lowers the contrast.
   */
  static final float LEFT = 0.05f;

  /** Where the haze, the rehearsed result and the first specimen stand among the fields. */
  static final int HAZE = 0;

  static final int REHEARSED = 1;
  static final int SPECIMEN = 2;

  /** The largest region without its margins, in bins. It takes about 100 MB to solve. */
  private static final int[] REGION = {96, 96, 64};

  /** The most bins of a volume that is solved in one piece, whatever its shape. */
  private static final int WHOLE = 1 << 20;

  /** What a region reads beyond its own bins, and how far to each side of a cut two regions mix. */
  private static final int[] MARGIN = {16, 16, 24};

  private static final int[] FADE = {4, 4, 8};

  /** The bins of specimen beyond the sides; along z it is as deep as the PSF reaches. */
  private static final int PADDING = 8;

  private static final int MOST_PADDING = 64;

  private final Hierarchy hierarchy;
  private final Exposure exposure;
  final Box whole;
  private final Function<Box, Volume> reader;
  private final Box bins;
  private final List<Region> regions = new ArrayList<>();

  Haze(Hierarchy hierarchy, Exposure exposure, Box whole, Function<Box, Volume> reader) {
    this.reader = reader;
    this.hierarchy = hierarchy;
    this.exposure = exposure;
    this.whole = whole;
    bins = binned(whole);
    int[] cuts = {1, 1, 1};
    for (int axis = 0; axis < 3 && hierarchy.open && bins.count() > WHOLE; axis++) {
      cuts[axis] =
          bins.size(axis) > REGION[axis] + 2 * MARGIN[axis]
              ? Bins.count(bins.size(axis), REGION[axis])
              : 1;
    }
    for (int i = 0; i < Volume.count(cuts); i++) {
      regions.add(
          new Region(new int[] {i % cuts[0], i / cuts[0] % cuts[1], i / cuts[0] / cuts[1]}, cuts));
    }
  }

  /** The bins that a box of voxels touches. */
  static Box binned(Box box) {
    int x = Math.floorDiv(box.min(0), BIN);
    int y = Math.floorDiv(box.min(1), BIN);
    return new Box(
        x,
        y,
        box.min(2),
        Bins.count(box.end(0), BIN) - x,
        Bins.count(box.end(1), BIN) - y,
        box.size(2));
  }

  /** The most floats that solving a region holds at once. */
  double floats() {
    return regions.stream()
        .mapToDouble(region -> Admm.floats(region.size, region.grid, hierarchy.psf.round))
        .max()
        .orElse(0);
  }

  /** The grid of a volume that is one region, in voxels. */
  int[] gridAtFullSize() {
    int[] size = {whole.size(0), whole.size(1), whole.size(2)};
    return hierarchy.grid(size, BIN * PADDING, BIN * PADDING, regions.get(0).grid[2] - size[2]);
  }

  /** The observed light over the specimen's, in all of the volume. */
  double share(Task task) {
    double observed = 0;
    double restored = 0;
    for (Region region : regions) {
      double[] sums = region.sums(task);
      observed += sums[0];
      restored += sums[1];
    }
    return observed > 0 && restored > 0 ? observed / restored : 1;
  }

  /**
   * In some bins, which may lie beyond the faces: the haze, the rehearsed result, and the specimen
   * after the last binned step or after each.
   */
  Volume[] fields(Box part, boolean eachStep, Task task) {
    Volume[] fields = new Volume[SPECIMEN + (eachStep ? hierarchy.steps.binned() : 1)];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = new Volume(part.size(0), part.size(1), part.size(2));
    }
    Region[] near = regions.stream().filter(region -> region.reaches(part)).toArray(Region[]::new);
    for (int n = 0; n < near.length; n++) {
      Volume[] solved =
          near[n].solved(eachStep, task.part(n / (double) near.length, (n + 1.0) / near.length));
      for (int i = 0; i < fields.length; i++) {
        near[n].addTo(
            fields[i], part, solved[i < SPECIMEN ? i : solved.length - fields.length + i]);
      }
    }
    return fields;
  }

  /** Gives up what it has solved, which is worth keeping only for further tiles. */
  void forget() {
    regions.forEach(region -> region.kept.clear());
  }

  private final class Region {
    private final Box own;
    private final Box read;
    private final int[] size;
    private final int[] grid;
    private SoftReference<Volume[]> kept = new SoftReference<>(null);

    /** The observed and the restored light in its own bins; null until it has been solved. */
    private double[] sums;

    Region(int[] place, int[] cuts) {
      int[] min = new int[3];
      int[] lengths = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        min[axis] = place[axis] * bins.size(axis) / cuts[axis];
        lengths[axis] = (place[axis] + 1) * bins.size(axis) / cuts[axis] - min[axis];
      }
      own = new Box(min, lengths);
      read = own.grown(MARGIN).within(bins);
      size = new int[] {read.size(0), read.size(1), read.size(2)};
      int depth = Math.min(MOST_PADDING, hierarchy.psf.binned.size(2) / 2);
      grid = hierarchy.grid(size, PADDING, PADDING, depth);
    }

    boolean reaches(Box part) {
      return own.grown(FADE).within(part) != null;
    }

    synchronized double[] sums(Task task) {
      if (sums == null) {
        solved(false, task);
      }
      return sums;
    }

    /** Its haze and its specimens, each on its periodic grid. They are kept while memory lasts. */
    synchronized Volume[] solved(boolean eachStep, Task task) {
      Volume[] fields = kept.get();
      int count = SPECIMEN + (eachStep ? hierarchy.steps.binned() : 1);
      if (fields == null || fields.length < count) {
        fields = new Volume[count];
        solve(fields, task);
        kept = new SoftReference<>(fields);
      }
      return fields;
    }

    private void solve(Volume[] fields, Task task) {
      Box voxels =
          new Box(
              BIN * read.min(0),
              BIN * read.min(1),
              read.min(2),
              BIN * read.size(0),
              BIN * read.size(1),
              read.size(2));
      Volume means = Bins.means(voxels.within(whole), reader, new int[] {BIN, BIN, 1}, task);
      Observation observation = new Observation(means, exposure, hierarchy.psf, BIN, task);
      SplitPsf psf = hierarchy.psf;
      int steps = hierarchy.steps.binned();
      LostLight lost = new LostLight(observation, psf.binned);
      hierarchy.run(
          new Admm(observation, psf.binned, psf.round, grid, null, task),
          observation.variance,
          lost,
          task,
          (admm, step) -> {
            if (steps - step <= fields.length - SPECIMEN) {
              fields[fields.length - steps + step] = admm.estimate();
            }
          });
      fields[HAZE] = fields[fields.length - 1].copy();
      GridBlur.of(psf.binnedHaze, psf.round, grid, new float[Volume.count(grid)], task)
          .blur(fields[HAZE].values(), false);
      lost.takeFrom(fields[HAZE]);
      lost.takeFrom(means);
      double observed = ownSum(observation, means);
      // The steps at full size are rehearsed, to learn how much light their result will hold.
      means.add(LEFT - 1, fields[HAZE].crop(means.box()));
      Admm rehearsal =
          new Admm(
              observation, psf.binnedCore, psf.round, grid, fields[fields.length - 1].copy(), task);
      hierarchy.rehearse(rehearsal, observation.variance, task);
      fields[REHEARSED] = rehearsal.estimate();
      sums = new double[] {observed, ownSum(observation, fields[REHEARSED])};
    }

    /** Over the measured bins; those at the far edges count for the pixels that they hold. */
    private double ownSum(Observation observation, Volume field) {
      Box part = own.relativeTo(read);
      float[] values = field.crop(part).values();
      double sum = 0;
      for (int z = part.min(2), i = 0; z < part.end(2); z++) {
        for (int y = part.min(1); y < part.end(1); y++) {
          int down = Math.min(BIN, whole.size(1) - BIN * (read.min(1) + y));
          for (int x = part.min(0); x < part.end(0); x++, i++) {
            int across = Math.min(BIN, whole.size(0) - BIN * (read.min(0) + x));
            sum +=
                observation.weight((z * size[1] + y) * size[0] + x) > 0
                    ? (double) values[i] * across * down
                    : 0;
          }
        }
      }
      return sum;
    }

    void addTo(Volume sums, Box part, Volume field) {
      float[][] shares = new float[3][];
      int[][] places = new int[3][];
      for (int axis = 0; axis < 3; axis++) {
        shares[axis] = new float[part.size(axis)];
        places[axis] = new int[part.size(axis)];
        for (int i = 0; i < part.size(axis); i++) {
          int at = part.min(axis) + i;
          shares[axis][i] = past(own.min(axis), at, axis) - past(own.end(axis), at, axis);
          places[axis][i] = Math.floorMod(at - read.min(axis), field.size(axis));
        }
      }
      for (int z = 0, at = 0; z < part.size(2); z++) {
        for (int y = 0; y < part.size(1); y++) {
          int row = (places[2][z] * field.size(1) + places[1][y]) * field.size(0);
          float share = shares[2][z] * shares[1][y];
          for (int x = 0; x < part.size(0); x++, at++) {
            sums.values()[at] += share * shares[0][x] * field.values()[row + places[0][x]];
          }
        }
      }
    }

    /** How far past a cut a bin is, from 0 to 1. The volume's faces are no cuts. */
    private float past(int cut, int at, int axis) {
      if (cut == 0 || cut == bins.size(axis)) {
        return cut == 0 ? 1 : 0;
      }
      return Math.max(0, Math.min(1, 0.5f + (at + 0.5f - cut) / (2 * FADE[axis])));
    }
  }
}
