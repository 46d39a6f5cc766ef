package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.mhdm.internal.auto.psf.Objective;
import org.mhdm.internal.auto.psf.SearchOutcome;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.method.Tiles;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;

/** Restores each slice of a stack as a plane. */
final class SliceBySlice implements Restorer {
  private static final long serialVersionUID = 1L;

  private final Restorer planes;
  private final Findings findings;

  /** The warning that says why the slices are restored as planes. */
  private final Remark reason;

  /** Whether the slices are really a time-lapse's frames. */
  private final boolean timeLapse;

  /** Those around the stack that is restored, or null. */
  private final transient Frames frames;

  private SliceBySlice(Restorer planes, Remark reason, boolean timeLapse, Frames frames) {
    this.frames = frames;
    this.planes = planes;
    this.reason = reason;
    this.timeLapse = timeLapse;
    findings = planes.findings().with(reason).asPlanes();
  }

  /** Fits on the slices of a stack's samples. */
  static SliceBySlice fit(SampledChannel stack, SearchOutcome found, Task task) {
    Restorer planes =
        new ChannelFit(slicesOf(stack, found.timeLapse), task).finish(Objective.UNKNOWN);
    return new SliceBySlice(planes, found.reasonForPlanes, found.timeLapse, null);
  }

  /**
   * The signatures of stacks do not compare with those of planes, so only the residual is checked.
   */
  @Override
  public Restorer adoptedBy(Supplier<SampledChannel> image, BlurSignature typical, Task task) {
    return new SliceBySlice(
        planes.adoptedBy(() -> slicesOf(image.get(), timeLapse), BlurSignature.NONE, task),
        reason,
        timeLapse,
        null);
  }

  @Override
  public Restorer among(Frames around) {
    return new SliceBySlice(planes, reason, timeLapse, around);
  }

  /** Returns the restorer of a slice of the whole stack. */
  private Restorer plane(int z) {
    return frames == null ? planes : planes.among(frames.slice(z));
  }

  private static SampledChannel slicesOf(SampledChannel stack, boolean timeLapse) {
    List<Volume> planes = new ArrayList<>();
    for (Volume sample : stack.blocks) {
      for (int z = 0; z < sample.length(2); z++) {
        planes.add(sample.crop(Grids.slice(sample, z)));
      }
    }
    List<Frames> frames = new ArrayList<>();
    for (Frames sample : stack.frames) {
      IntStream.range(0, (int) sample.place().dimension(2))
          .forEach(z -> frames.add(sample.slice(z)));
    }
    Channel channel = stack.channel;
    Volume kernel = channel.kernel();
    if (kernel != null) {
      int focus = Grids.position(kernel, Grids.brightest(kernel), 2);
      kernel = Grids.normalise(kernel.crop(Grids.slice(kernel, focus)));
    }
    ImageInfo info = channel.info();
    if (timeLapse) {
      info =
          info.withSizes(
              info.width(), info.height(), 1, info.channels(), info.slices() * info.frames());
    }
    return new SampledChannel(
        new Channel(channel.settings(), info, channel.index(), kernel), planes, frames);
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public int margin(int axis) {
    return planes.margin(axis);
  }

  /** Counts every iterate too, since all are held until the last slice has been restored. */
  @Override
  public double floats(int[] size, Interval whole) {
    return (2.0 + findings.scales()) * size[0] * size[1] * size[2]
        + planes.floats(new int[] {size[0], size[1], 1}, whole);
  }

  /** Gives each slice its own background. */
  @Override
  public Tiles forTiles(RandomAccessibleInterval<FloatType> whole, Task task) {
    Tiles[] slices = new Tiles[(int) whole.dimension(2)];
    Arrays.setAll(
        slices, z -> plane(z).forTiles(Views.interval(whole, Grids.slice(whole, z)), task));
    return new Tiles() {
      @Override
      public void restore(
          Volume tile, Interval place, boolean eachStep, Task own, ObjIntConsumer<Volume> each) {
        run(
            tile,
            eachStep,
            each,
            (plane, z, results) ->
                slices[(int) place.min(2) + z].restore(
                    plane, Grids.slice(place, z), eachStep, part(own, tile, z), results));
      }

      @Override
      public Volume uncertainty(Volume tile, Interval place, Task own) {
        return uncertainties(z -> slices[(int) place.min(2) + z], tile, place, own);
      }
    };
  }

  @Override
  public void imageIterates(
      Volume block, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
    run(
        block,
        eachStep,
        each,
        (plane, z, results) ->
            plane(z).imageIterates(plane, eachStep, part(task, block, z), results));
  }

  @Override
  public Volume uncertainty(Volume block, Interval place, Task task) {
    return uncertainties(z -> Tiles.apart(plane(z)), block, place, task);
  }

  @Override
  public Volume psf(Task task) {
    return planes.psf(task);
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    planes.kernelIterates(task, each);
  }

  private void run(Volume block, boolean eachStep, ObjIntConsumer<Volume> each, SliceWork work) {
    Volume[] iterates = new Volume[findings.scales()];
    int first = eachStep ? 0 : iterates.length - 1;
    Arrays.setAll(
        iterates,
        step ->
            step < first ? null : step == iterates.length - 1 ? block : new Volume(block.shape()));
    for (int z = 0; z < block.length(2); z++) {
      Interval slice = Grids.slice(block, z);
      work.run(block.crop(slice), z, (image, step) -> iterates[step].paste(slice, image));
    }
    for (int step = first; step < iterates.length; step++) {
      each.accept(iterates[step], step);
      iterates[step] = null;
    }
  }

  /** Replaces each slice of a block by the uncertainty of its result. */
  private static Volume uncertainties(
      IntFunction<Tiles> bySlice, Volume block, Interval place, Task task) {
    for (int z = 0; z < block.length(2); z++) {
      Interval slice = Grids.slice(block, z);
      block.paste(
          slice,
          bySlice
              .apply(z)
              .uncertainty(block.crop(slice), Grids.slice(place, z), part(task, block, z)));
    }
    return block;
  }

  private interface SliceWork {
    void run(Volume plane, int z, ObjIntConsumer<Volume> results);
  }

  private static Task part(Task task, Volume block, int z) {
    return task.part(z / (double) block.length(2), (z + 1.0) / block.length(2));
  }
}
