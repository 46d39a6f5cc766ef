package org.mhdm.internal.auto;

import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.LazyVolume;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.Mask;
import org.mhdm.internal.measure.SliceGains;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.method.Tiles;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.solve.Lambdas;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.solve.TileContext;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.temporal.FrameAverage;

/**
 * The second half of method {@code auto}: it masks a block, restores it with the PSF and the steps
 * that {@link AutoEstimator} found, and copies the masked pixels back.
 */
final class AutoRestorer implements Restorer {
  private static final long serialVersionUID = 1L;

  private final Findings findings;
  private final Defects defects;
  private final SharedFit shared;
  private final Solver solver;

  /** Null unless frames are averaged. */
  private final FrameAverage average;

  /** Those around the plane or volume that is restored; null unless they are averaged. */
  private final transient Frames frames;

  AutoRestorer(Findings findings, Defects defects, FrameAverage average, SharedFit shared) {
    this(findings, defects, average, shared, shared.solver, null);
  }

  private AutoRestorer(
      Findings findings,
      Defects defects,
      FrameAverage average,
      SharedFit shared,
      Solver solver,
      Frames frames) {
    this.average = average;
    this.frames = frames;
    this.shared = shared;
    this.findings = findings;
    this.defects = defects;
    this.solver = solver;
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public int margin(int axis) {
    return solver.margin(axis);
  }

  @Override
  public double floats(int[] size, Interval whole) {
    double own = solver.floats(size, whole);
    double block = (double) size[0] * size[1] * size[2];
    // The shares of the noise stay, and a copy of the block is held while it is averaged.
    return average == null
        ? own
        : block + Math.max(own, 2 * block + FrameAverage.floats(size, whole));
  }

  @Override
  public boolean fits(Device device, int[] size, Interval whole) {
    return solver.fits(device, size, whole);
  }

  @Override
  public Tiles forTiles(RandomAccessibleInterval<FloatType> whole, Task task) {
    SliceGains slices = defects.slices(whole, task);
    Task quiet = task.part(0, 0).serial();
    LazyVolume measured =
        new LazyVolume(
            whole,
            part -> {
              Volume piece = Volume.copyOf(whole, part);
              return defects.mask(piece, slices, (int) part.min(2), quiet).setMaskedToNaN(piece);
            });
    return new Whole(solver, measured, slices, solver.sharedBackground(measured, task));
  }

  @Override
  public Restorer stronger(double factor) {
    return new AutoRestorer(
        findings, defects, average, shared, solver.times(Lambdas.factorFor(factor)), frames);
  }

  @Override
  public Restorer among(Frames around) {
    return average == null
        ? this
        : new AutoRestorer(findings, defects, average, shared, solver, around);
  }

  @Override
  public Restorer adoptedBy(Supplier<SampledChannel> image, BlurSignature typical, Task task) {
    return new ChannelFit(image.get(), task).adopt(shared, typical);
  }

  @Override
  public void imageIterates(
      Volume block, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
    untiled(block, task).restore(eachStep, task, each);
  }

  @Override
  public Volume uncertainty(Volume block, Interval place, Task task) {
    return new Repetitions(untiled(block, task), place).uncertainty(defects, task);
  }

  @Override
  public Volume psf(Task task) {
    return solver.psf(findings.stopStep());
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    for (int step = 0; step < findings.scales(); step++) {
      each.accept(solver.psf(step), step);
    }
  }

  /** Prepares a whole plane or volume. Its background is measured on its own frame, as in tiles. */
  private MaskedBlock untiled(Volume block, Task task) {
    SliceGains slices = defects.slices(block, task);
    Volume single = frames == null ? block : block.copy();
    Mask mask = defects.mask(single, slices, 0, task);
    TileContext context = solver.background(mask.setMaskedToNaN(single), task);
    return frames == null
        ? new MaskedBlock(solver, block, block, mask, context, null)
        : new Whole(solver, null, slices, context).averaged(block, block, frames, task);
  }

  /** Restores the tiles of one plane or volume, with the background and slice gains they share. */
  private final class Whole implements Tiles {
    private final Solver used;

    /** The masked plane or volume of a single frame; null where its one tile is all of it. */
    private final LazyVolume measured;

    private final SliceGains slices;
    private final TileContext context;

    Whole(Solver used, LazyVolume measured, SliceGains slices, TileContext context) {
      this.used = used;
      this.measured = measured;
      this.slices = slices;
      this.context = context;
    }

    @Override
    public void restore(
        Volume tile, Interval place, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
      prepared(tile, place, task).restore(eachStep, task, each);
    }

    @Override
    public Volume uncertainty(Volume tile, Interval place, Task task) {
      return new Repetitions(prepared(tile, place, task), place).uncertainty(defects, task);
    }

    @Override
    public Tiles stronger(double factor) {
      return new Whole(used.times(Lambdas.factorFor(factor)), measured, slices, context);
    }

    private MaskedBlock prepared(Volume tile, Interval place, Task task) {
      if (frames != null) {
        return averaged(tile, place, frames.at(place), task);
      }
      Mask mask = defects.mask(tile, slices, (int) place.min(2), task);
      return new MaskedBlock(used, mask.setMaskedToNaN(tile), place, mask, context, measured);
    }

    private MaskedBlock averaged(Volume tile, Interval place, Frames around, Task task) {
      task.report(0, "Averaging with the neighbouring frames");
      Volume single = tile.copy();
      Volume shares = average.replace(tile, around, task);
      Mask mask = defects.mask(tile, shares, slices, (int) place.min(2), task);
      mask.keepValuesOf(single);
      return new MaskedBlock(
          used.inBlock(shares), mask.setMaskedToNaN(tile), place, mask, context, measured);
    }
  }
}
