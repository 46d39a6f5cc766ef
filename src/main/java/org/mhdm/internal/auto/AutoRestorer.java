package org.mhdm.internal.auto;

import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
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

  AutoRestorer(Findings findings, Defects defects, SharedFit shared) {
    this(findings, defects, shared, shared.solver);
  }

  private AutoRestorer(Findings findings, Defects defects, SharedFit shared, Solver solver) {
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
    return solver.floats(size, whole);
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
    return new AutoRestorer(findings, defects, shared, solver.times(Lambdas.factorFor(factor)));
  }

  @Override
  public Restorer adoptedBy(Supplier<SampledChannel> image, BlurSignature typical, Task task) {
    return new ChannelFit(image.get(), task).adopt(shared, typical);
  }

  @Override
  public void imageIterates(
      Volume block, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
    Mask mask = defects.mask(block, task);
    TileContext context = solver.background(mask.setMaskedToNaN(block), task);
    solver.restore(block, block, block, context, eachStep, task, unmasked(mask, task, each));
  }

  @Override
  public Volume uncertainty(Volume block, Interval place, Task task) {
    Mask mask = defects.mask(block, task);
    TileContext context = solver.background(mask.setMaskedToNaN(block), task);
    return new Repetitions(solver, block, place, mask, context, null).uncertainty(defects, task);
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

  private static ObjIntConsumer<Volume> unmasked(
      Mask mask, Task task, ObjIntConsumer<Volume> each) {
    return (image, step) -> each.accept(mask.finishResult(image, task), step);
  }

  /** Restores the tiles of one plane or volume, with the background and slice gains they share. */
  private final class Whole implements Tiles {
    private final Solver used;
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
      Mask mask = defects.mask(tile, slices, (int) place.min(2), task);
      used.restore(
          mask.setMaskedToNaN(tile),
          place,
          measured,
          context,
          eachStep,
          task,
          unmasked(mask, task, each));
    }

    @Override
    public Volume uncertainty(Volume tile, Interval place, Task task) {
      Mask mask = defects.mask(tile, slices, (int) place.min(2), task);
      return new Repetitions(used, mask.setMaskedToNaN(tile), place, mask, context, measured)
          .uncertainty(defects, task);
    }

    @Override
    public Tiles stronger(double factor) {
      return new Whole(used.times(Lambdas.factorFor(factor)), measured, slices, context);
    }
  }
}
