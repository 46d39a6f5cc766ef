package org.mhdm.internal.solve.stack;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.task.Task;

/**
 * Restores a channel's volumes, whole or in tiles. Pixels are in the image's units, and NaN marks
 * what was not measured. Immutable once it is made.
 */
public final class StackSolver implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A tile's margin beyond the padding, after which its open faces are no longer felt. */
  private static final int[] SETTLING = {12, 12, 6};

  private final Hierarchy hierarchy;
  private final Exposure exposure;
  private final double[] residuals;
  private transient Volume restoredProbe;

  /**
   * Restores a probe, to learn the specimen's brightness and the residuals.
   *
   * @param open whether light crosses the faces; otherwise each face goes on at the opposite one
   */
  public static StackSolver of(
      SplitPsf psf, Exposure exposure, Steps steps, boolean open, Volume probe, Task task) {
    StackSolver usual =
        new StackSolver(new Hierarchy(psf, steps, open, exposure, 0), exposure, probe.copy(), task);
    // Haze that was taken out in excess would pass for rings.
    double sparsity = psf.isHazy() ? 0 : usual.hierarchy.balance.sparsity();
    return sparsity == 0
        ? usual
        : new StackSolver(
            new Hierarchy(psf, steps, open, exposure, sparsity),
            exposure,
            probe.copy(),
            task.part(1, 1));
  }

  private StackSolver(Hierarchy hierarchy, Exposure exposure, Volume probe, Task task) {
    this.exposure = exposure;
    this.hierarchy = hierarchy;
    SplitPsf psf = hierarchy.psf;
    Steps steps = hierarchy.steps;
    residuals = new double[steps.count()];
    Haze haze = psf.isHazy() ? new Haze(hierarchy, exposure, probe.box(), probe::crop) : null;
    int[] grid = haze == null ? null : haze.gridAtFullSize();
    Enlarging enlarging = haze == null ? null : new Enlarging(probe.box(), grid);
    Volume[] fields = haze == null ? null : haze.fields(enlarging.bins, true, task.part(0, 0.3));
    Block block =
        new Block(
            hierarchy, exposure, haze, probe, probe.box(), probe.box(), true, task.part(0.3, 1));
    if (haze != null) {
      block.calibrateBinned();
      GridBlur whole = GridBlur.of(psf.whole, psf.round, grid, new float[Volume.count(grid)], task);
      for (int step = 0; step < steps.binned(); step++) {
        Volume model = enlarging.add(fields[Haze.SPECIMEN + step], 1, new Volume(grid), task);
        whole.blur(model.values(), false);
        residuals[step] = exposure.unit() * block.observation().misfit(model, task);
      }
    }
    block.sharpen(
        (admm, step) -> {
          residuals[step] = exposure.unit() * admm.residual();
          restoredProbe = admm.estimate(new Volume(probe.size()));
          block.calibrate(restoredProbe, step);
        });
  }

  /** The probe less each step's estimate blurred again, as a root mean square in its units. */
  public double[] residuals() {
    return residuals.clone();
  }

  /** Gives up the restored probe in the image's units; null under haze, which is out of it. */
  public Volume takeProbe() {
    if (hierarchy.psf.isHazy()) {
      return null;
    }
    Volume probe = new Volume(restoredProbe.size());
    Arrays.fill(probe.values(), (float) exposure.floor());
    probe.add(exposure.unit(), restoredProbe);
    restoredProbe = null;
    return probe;
  }

  /** The voxels of surroundings that a tile needs along an axis. */
  public int margin(int axis) {
    return hierarchy.psf.padding(axis) + SETTLING[axis];
  }

  /** The floats that restoring a block of this size holds at once, the block included. */
  public double floats(int... size) {
    return Admm.floats(size, hierarchy.grid(size), hierarchy.psf.round);
  }

  /** The floats that a volume's haze takes to solve, before any of its blocks. */
  public double floatsForHaze(Box whole) {
    return hierarchy.psf.isHazy() ? new Haze(hierarchy, exposure, whole, null).floats() : 0;
  }

  /** Reads what all tiles of a volume must agree on. The reader gives fresh volumes. */
  public Scene on(Box whole, Function<Box, Volume> reader, Task task) {
    Exposure own = exposure.under(whole, reader, task);
    return new Scene(
        hierarchy, own, hierarchy.psf.isHazy() ? new Haze(hierarchy, own, whole, reader) : null);
  }

  /** One volume's floor and haze. Threads may share it. */
  public static final class Scene {
    private final Hierarchy hierarchy;
    private final Exposure own;
    private final Haze haze;

    private Scene(Hierarchy hierarchy, Exposure own, Haze haze) {
      this.hierarchy = hierarchy;
      this.own = own;
      this.haze = haze;
    }

    /** With the same haze, and so many times the weight at full size. */
    public Scene weighted(double factor) {
      return new Scene(new Hierarchy(hierarchy, factor), own, haze);
    }

    /**
     * Restores a block, which is taken over, at its place in the volume.
     *
     * @param core the part of that place that is wanted
     * @param each is given the last iterate with its number, or each iterate
     */
    public void restore(
        Volume block,
        Box place,
        Box core,
        boolean eachStep,
        Task task,
        ObjIntConsumer<Volume> each) {
      new Block(hierarchy, own, haze, block, place, core, eachStep, task).restore(eachStep, each);
    }
  }
}
