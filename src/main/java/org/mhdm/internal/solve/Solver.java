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
import org.mhdm.internal.image.LazyVolume;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * Restores a channel's planes or volumes, whole or in tiles. Pixels are in the image's units, and
 * NaN marks what was not measured. Immutable.
 */
public final class Solver implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The most bins on which the background that tiles share is fitted at the usual bin size. Beyond
   * that, bins of twice the side keep the fit quick.
   */
  static final int MOST_FINE_SHARED_BINS = 3 << 17;

  /**
   * The most bins of twice the side on which that background is fitted, which bounds its memory.
   */
  private static final int MOST_COARSE_SHARED_BINS = 3 << 18;

  /** The copies of a block that exist beside the grid: its data, an iterate, and a cropped core. */
  private static final double BLOCK_COPIES = 2.2;

  /** The binned fields that the steps at full size take over from the binned steps. */
  private static final int KEPT_BINNED_FIELDS = 3;

  /** The binned arrays that a tile's binned steps hold beside those of their {@link Minimiser}. */
  private static final int EXTRA_BINNED_ARRAYS = 5;

  /** The same number for the binned steps that fit the background that tiles share. */
  private static final int EXTRA_SHARED_ARRAYS = 2;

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

  /** Returns a solver whose last lambda is this factor times the present one. */
  public Solver times(double factor) {
    return new Solver(blur, noise, unit, share, lambdas.endingAt(factor * lambdas.last()), open);
  }

  /** Returns the solver for a block that has these {@link CameraNoise#shares}, or null ones. */
  public Solver inBlock(Volume shares) {
    return new Solver(blur, noise.inBlock(shares), unit, share, lambdas, open);
  }

  /** Returns the noise that was measured in the channel. */
  public CameraNoise noise() {
    return noise;
  }

  /** Returns the share of the specimen's light that the result holds. */
  public double share() {
    return share;
  }

  /** Returns the PSFs of the steps. */
  public Blur blur() {
    return blur;
  }

  /**
   * Takes a region through the steps with some pixels held out, and returns their errors.
   *
   * @param region with NaN where nothing was measured. It is not changed.
   * @param openRegion whether light crosses the region's faces
   */
  public Trace trace(Volume region, double background, boolean openRegion, Task task) {
    Scaling units = new Scaling(background, unit);
    Volume data = region.copy();
    units.toWorking(data, task);
    Problem problem = new Problem(blur, lambdas, new Variance(noise, units), openRegion);
    return new Trace(new SampleRun(problem, data, null, task), lambdas, units, task);
  }

  /** Returns the PSF K_n of a step. */
  public Volume psf(int step) {
    return blur.at(step);
  }

  /** Measures the background of a single frame's plane or volume that is restored without tiles. */
  public TileContext background(RandomAccessibleInterval<FloatType> whole, Task task) {
    return new TileContext(
        new Background(whole, noise.ofSingleFrame().coarse(), blur.isHazy(), task).level(), null);
  }

  /**
   * Measures the background that the tiles of a plane or volume share. Under haze each binned step
   * lowers the background by an amount that depends on the darkest parts of the image. So those
   * steps are taken once, on bins of the whole image or of its middle, and all tiles use their
   * amounts.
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
    float[][] bySlice = new float[lambdas.binned() + 1][];
    try (BinnedSteps steps =
        new BinnedSteps(problem(units, plain), bins, side, new int[3], step -> null, task)) {
      for (int step = 0; step < bySlice.length; step++) {
        steps.step(step);
        bySlice[step] = steps.offsets();
      }
    }
    return new TileContext(plain.level, bySlice);
  }

  /** Returns the voxels by which a tile must extend beyond the part that is kept, along an axis. */
  public int margin(int axis) {
    return blur.margin(axis);
  }

  /** Returns the most floats that restoring a block holds at once, the block included. */
  public double floats(int[] block, Interval whole) {
    int[] grid = grid(block);
    // Beside the minimiser's arrays, the transform needs a quarter of the slices as scratch space,
    // and two binned
    // fields are held interpolated along x.
    double floats =
        (Minimiser.ARRAYS + Math.max(0.25, 1.0 / grid[2]) + 2.0 / Binning.SIDE) * count(grid)
            + BLOCK_COPIES * count(block);
    if (lambdas.binned() == 0) {
      return floats;
    }
    double own = count(binnedGrid(block, whole));
    // The peak is that of the steps at full size (with two copies of the PSF), of the block's
    // binned steps, or of the shared ones.
    return Math.max(
        Math.max(
            floats + KEPT_BINNED_FIELDS * own + 2 * blur.psf.size(),
            count(block) + (Minimiser.ARRAYS + EXTRA_BINNED_ARRAYS) * own),
        (Minimiser.ARRAYS + EXTRA_SHARED_ARRAYS) * count(sharedGrid(whole)));
  }

  /** Returns whether a device holds each of the grids on which a block is restored. */
  public boolean fits(Device device, int[] block, Interval whole) {
    return Minimiser.fits(device, grid(block), blur.psf)
        && (lambdas.binned() == 0
            || (Minimiser.fits(device, binnedGrid(block, whole), blur.binned)
                && Minimiser.fits(device, sharedGrid(whole), blur.binned)));
  }

  private int[] grid(int[] block) {
    return open ? blur.grid(block) : block;
  }

  /** Returns the largest grid of the binned steps of a block of this size. */
  private int[] binnedGrid(int[] block, Interval whole) {
    int[] bins = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int length = Math.min((int) whole.dimension(axis), block[axis] + blur.psf.length(axis));
      bins[axis] = axis < 2 ? Bins.count(length, Binning.SIDE) + 1 : length;
    }
    return blur.binnedGrid(bins, Binning.SIDE);
  }

  /** Returns the grid on which the background that tiles share is fitted. */
  private int[] sharedGrid(Interval whole) {
    int[] bins = Intervals.dimensionsAsIntArray(middle(whole));
    int side = sharedBin(whole);
    Arrays.setAll(bins, axis -> Bins.count(bins[axis], axis < 2 ? side : 1));
    return blur.binnedGrid(bins, side);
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
    try (Hierarchy hierarchy = begin(block, place, whole, context, eachStep, task)) {
      int last = lambdas.count() - 1;
      for (int step = hierarchy.taken(); step <= last; step++) {
        task.report(
            Math.max(0, step - lambdas.binned() + 0.5) / (last + 1.5 - lambdas.binned()),
            step < lambdas.binned() ? "Removing the haze" : "Sharpening");
        hierarchy.step(blur);
        if (eachStep || step == last) {
          Volume image =
              hierarchy.image(
                  lambdas.share(step), step == last ? block : new Volume(block.shape()));
          new Scaling(context.level, share * unit).toImage(image, task);
          each.accept(image, step);
        }
      }
      context.keep(place, lambdas, hierarchy.outcome());
    }
  }

  /**
   * Prepares a block's steps. Where the context holds this block's binned steps, as when a preview
   * only changes the strength, it goes on from those.
   */
  private Hierarchy begin(
      Volume block,
      Interval place,
      RandomAccessibleInterval<FloatType> whole,
      TileContext context,
      boolean eachStep,
      Task task) {
    Scaling units = new Scaling(context.level, unit);
    Problem problem = problem(units, context);
    BinnedSteps.Outcome kept = eachStep ? null : context.kept(place, lambdas);
    if (kept != null) {
      units.toWorking(block, task);
      return new Hierarchy(problem, block, kept, task);
    }
    Interval source = lambdas.binned() > 0 ? surroundings(place, whole) : place;
    Volume bins =
        Binning.means(
            Intervals.equals(source, place)
                ? block
                : Views.interval(withBlock(whole, block, place), source),
            Binning.SIDE,
            task);
    units.toWorking(bins, task);
    units.toWorking(block, task);
    int[] corner = Intervals.minAsIntArray(Grids.relative(place, source));
    Interval slices = Grids.relative(source, whole);
    BinnedSteps binned =
        new BinnedSteps(
            problem, bins, Binning.SIDE, corner, step -> context.at(step, slices), task);
    return new Hierarchy(problem, block, new BitSet(), binned, task);
  }

  /** Returns the whole with a block in its place, where that is an average of frames. */
  private RandomAccessibleInterval<FloatType> withBlock(
      RandomAccessibleInterval<FloatType> whole, Volume block, Interval place) {
    return noise.shares() == null
        ? whole
        : new LazyVolume(
            whole,
            part -> {
              Volume piece = Volume.copyOf(whole, part);
              Interval both = Intervals.intersect(part, place);
              if (!Intervals.isEmpty(both)) {
                piece.paste(Grids.relative(both, part), block.crop(Grids.relative(both, place)));
              }
              return piece;
            });
  }

  /** Returns the side of the bins on which the background that tiles share is fitted. */
  private static int sharedBin(Interval whole) {
    long bins = Intervals.numElements(whole) / (Binning.SIDE * Binning.SIDE);
    return bins <= MOST_FINE_SHARED_BINS ? Binning.SIDE : 2 * Binning.SIDE;
  }

  /** Returns the central part of an image on which the background that tiles share is fitted. */
  private static Interval middle(Interval whole) {
    long side =
        2 * Binning.SIDE * (long) Math.sqrt((double) MOST_COARSE_SHARED_BINS / whole.dimension(2));
    return Grids.middle(whole, side, side, whole.dimension(2));
  }

  private Problem problem(Scaling units, TileContext context) {
    return new Problem(blur, lambdas, new Variance(noise, units), open, context.searches());
  }

  /**
   * Returns a block with all the surroundings from which the PSF sends light into it. Its corner
   * lies on a bin's corner of the whole image, so that all tiles have the same bins.
   */
  private Interval surroundings(Interval place, Interval whole) {
    int[] min = new int[3];
    int[] size = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int reach = blur.psf.length(axis) / 2;
      int side = axis < 2 ? Binning.SIDE : 1;
      min[axis] = Math.floorDiv((int) place.min(axis) - reach, side) * side;
      size[axis] = Bins.count(((int) place.max(axis) + 1) + reach - min[axis], side) * side;
    }
    return Intervals.intersect(Grids.interval(min, size), whole);
  }

  private static double count(int[] size) {
    return (double) size[0] * size[1] * size[2];
  }
}
