package org.mhdm.internal.solve;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * Restores a channel's planes or volumes, whole or in tiles. Pixels are in the image's units, and
 * NaN marks what was not measured. Immutable.
 */
public final class Solver implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Blur blur;
  private final CameraNoise noise;
  private final double unit;
  private final double share;
  private final Lambdas lambdas;
  private final boolean open;

  /**
   * @param unit the light that counts as one photon, in the image's units
   * @param share of the specimen's light that the result is to hold
   * @param open whether light crosses the faces; otherwise each goes on at the opposite one
   */
  public Solver(
      Blur blur, CameraNoise noise, double unit, double share, Lambdas lambdas, boolean open) {
    this.blur = blur;
    this.noise = noise;
    this.unit = unit;
    this.share = share;
    this.lambdas = lambdas;
    this.open = open;
  }

  /** The same, but ending at so many times the last lambda. */
  public Solver times(double factor) {
    return new Solver(
        blur,
        noise,
        unit,
        share,
        Lambdas.endingAt(factor * lambdas.last(), lambdas.shrink(), blur),
        open);
  }

  /** K_n. */
  public Volume psf(int step) {
    return blur.at(step);
  }

  /** The level of no light in a plane or volume that is restored whole. */
  public TileContext background(RandomAccessibleInterval<FloatType> whole, Task task) {
    return new TileContext(
        new Background(whole, noise.coarse(), blur.isHazy(), task).level(), null);
  }

  /**
   * The background that the tiles of a plane or volume share. Under haze the steps lower it, by an
   * amount that the darkest parts decide. So those steps are taken once on bins of the whole, or of
   * its middle.
   */
  public TileContext sharedBackground(RandomAccessibleInterval<FloatType> whole, Task task) {
    TileContext plain = background(whole, task);
    if (!blur.isHazy() || lambdas.binned() == 0) {
      return plain;
    }
    int side = sharedBin(whole);
    Volume bins = Binning.means(Views.interval(whole, middle(whole)), side, task);
    Scaling units = new Scaling(plain.level, unit);
    units.toWorking(bins, task);
    BinnedSteps steps = new BinnedSteps(problem(units), bins, side, new int[3], step -> null, task);
    float[][] bySlice = new float[lambdas.binned() + 1][];
    for (int step = 0; step < bySlice.length; step++) {
      steps.step(step);
      bySlice[step] = steps.offsets();
    }
    return new TileContext(plain.level, bySlice);
  }

  /** The voxels of surroundings that a tile needs along an axis. */
  public int margin(int axis) {
    return blur.margin(axis);
  }

  /** The floats that restoring a block holds at once, the block included. */
  public double floats(int[] block, Interval whole) {
    int[] grid = open ? blur.grid(block) : block;
    // A plane is scratch for the transform, two binned fields are interpolated along x, and an
    // iterate or its core is held beside the block.
    double floats =
        (Minimiser.ARRAYS + 1.0 / grid[2] + 2.0 / Sampling.BIN) * count(grid) + 2.2 * count(block);
    if (lambdas.binned() == 0) {
      return floats;
    }
    int[] bins = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int length = Math.min((int) whole.dimension(axis), block[axis] + blur.psf.length(axis));
      bins[axis] = axis < 2 ? Bins.count(length, Sampling.BIN) + 1 : length;
    }
    double own = count(blur.binnedGrid(bins, Sampling.BIN));
    int[] shared = Intervals.dimensionsAsIntArray(middle(whole));
    int side = sharedBin(whole);
    Arrays.setAll(shared, axis -> Bins.count(shared[axis], axis < 2 ? side : 1));
    // The binned steps leave three fields, and a step's PSF is copied and cut to the grid.
    return Math.max(
        Math.max(
            floats + 3 * own + 2 * blur.psf.size(), count(block) + (Minimiser.ARRAYS + 5) * own),
        (Minimiser.ARRAYS + 2) * count(blur.binnedGrid(shared, side)));
  }

  /**
   * Restores a block, which is taken over.
   *
   * @param place where it lies in the whole plane or volume
   * @param whole whose haze reaches the block
   * @param each is given the last iterate with its number, or each iterate
   */
  public void restore(
      Volume block,
      Interval place,
      RandomAccessibleInterval<FloatType> whole,
      TileContext context,
      boolean eachStep,
      Task task,
      ObjIntConsumer<Volume> each) {
    Hierarchy hierarchy = begin(block, place, whole, context, eachStep, task);
    int last = lambdas.count() - 1;
    for (int step = hierarchy.taken(); step <= last; step++) {
      task.report(
          Math.max(0, step - lambdas.binned() + 0.5) / (last + 1.5 - lambdas.binned()),
          step < lambdas.binned() ? "Removing the haze" : "Sharpening");
      hierarchy.step(blur);
      if (eachStep || step == last) {
        Volume image =
            hierarchy.image(lambdas.share(step), step == last ? block : new Volume(block.shape()));
        new Scaling(context.level, share * unit).toImage(image, task);
        each.accept(image, step);
      }
    }
    context.keep(place, lambdas, hierarchy.outcome());
  }

  /** Where only the strength has changed, it goes on from the binned steps that were kept. */
  private Hierarchy begin(
      Volume block,
      Interval place,
      RandomAccessibleInterval<FloatType> whole,
      TileContext context,
      boolean eachStep,
      Task task) {
    Scaling units = new Scaling(context.level, unit);
    BinnedSteps.Outcome kept = eachStep ? null : context.kept(place, lambdas);
    if (kept != null) {
      units.toWorking(block, task);
      return new Hierarchy(problem(units), block, kept, task);
    }
    Interval source = lambdas.binned() > 0 ? surroundings(place, whole) : place;
    Volume bins =
        Binning.means(
            Intervals.equals(source, place) ? block : Views.interval(whole, source),
            Sampling.BIN,
            task);
    units.toWorking(bins, task);
    units.toWorking(block, task);
    int[] corner = Intervals.minAsIntArray(Grids.relative(place, source));
    Interval slices = Grids.relative(source, whole);
    BinnedSteps binned =
        new BinnedSteps(
            problem(units), bins, Sampling.BIN, corner, step -> context.at(step, slices), task);
    return new Hierarchy(problem(units), block, new BitSet(), binned, task);
  }

  /**
   * The tiles' own bins agree best with an untiled run. Where they are many, coarser ones serve.
   */
  private static int sharedBin(Interval whole) {
    long bins = Intervals.numElements(whole) / (Sampling.BIN * Sampling.BIN);
    return bins <= CrossValidation.REGION ? Sampling.BIN : 2 * Sampling.BIN;
  }

  /** The part of a whole whose coarser bins are as many as two sample regions have voxels. */
  private static Interval middle(Interval whole) {
    long side =
        2 * Sampling.BIN * (long) Math.sqrt(2.0 * CrossValidation.REGION / whole.dimension(2));
    return Grids.middle(whole, side, side, whole.dimension(2));
  }

  private Problem problem(Scaling units) {
    return new Problem(blur, lambdas, new Variance(noise, units), open);
  }

  /** All that sends light to a place. It begins on a bin of the whole, so that tiles agree. */
  private Interval surroundings(Interval place, Interval whole) {
    int[] min = new int[3];
    int[] size = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int reach = blur.psf.length(axis) / 2;
      int side = axis < 2 ? Sampling.BIN : 1;
      min[axis] = Math.floorDiv((int) place.min(axis) - reach, side) * side;
      size[axis] = Bins.count(((int) place.max(axis) + 1) + reach - min[axis], side) * side;
    }
    return Intervals.intersect(Grids.interval(min, size), whole);
  }

  private static double count(int[] size) {
    return (double) size[0] * size[1] * size[2];
  }
}
