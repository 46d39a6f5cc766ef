package org.mhdm.internal.temporal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.NoiseCorrelation;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;

/**
 * Averages the blocks of one channel with their neighbouring frames, slice by slice. A voxel that
 * is NaN, saturated or filled in keeps its value, and is left out of the other frames' averages.
 * Immutable.
 */
public final class FrameAverage implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The pixels around a block that are read as well. What lies further off hardly affects the
   * block, so tiles agree.
   */
  private static final int MARGIN = 3 * Brightness.CELL;

  /**
   * The neighbours on each side of a frame. More average a still specimen better, and are slower.
   */
  private static final int REACH = 4;

  private final Defects defects;
  private final CameraNoise camera;
  private final FrameNoise noise;

  /** Whether the samples have any neighbouring frame. */
  private final boolean timeLapse;

  /**
   * @param single what was measured on single frames, which must not be constant
   * @param samples where those were taken
   */
  public FrameAverage(ChannelStatistics single, List<Frames> samples, Task task) {
    defects = single.defects();
    camera = single.camera();
    List<Volume> pairs = new ArrayList<>();
    for (Frames sample : samples) {
      Frames part = sample.at(Grids.middle(sample.place(), Sampling.SIDE, Sampling.SIDE, 1));
      int next = part.has(1) ? 1 : -1;
      if (part.has(next)) {
        Volume pair =
            new Volume((int) part.place().dimension(0), (int) part.place().dimension(1), 2);
        pair.paste(Grids.slice(pair, 0), measured(part, 0, task));
        pair.paste(Grids.slice(pair, 1), measured(part, next, task));
        pairs.add(pair);
      }
    }
    timeLapse = !pairs.isEmpty();
    noise =
        new FrameNoise(
            camera.coarse(), defects.toImageValue(1), NoiseCorrelation.sharedBy(pairs, task));
  }

  /** Returns the most floats that averaging a block of this size holds beside it and its shares. */
  public static double floats(int[] block, Interval whole) {
    double area = 1;
    for (int axis = 0; axis < 2; axis++) {
      area *= Math.min((double) whole.dimension(axis), block[axis] + 2 * MARGIN + Brightness.CELL);
    }
    return PlaneAverage.FLOATS * area;
  }

  /** Returns the statistics of the samples once they are averaged. */
  public ChannelStatistics measure(SampledChannel sampled, Task task) {
    List<Volume> averages = new ArrayList<>();
    List<Volume> shares = new ArrayList<>();
    double left = 0;
    double single = 0;
    for (int i = 0; i < sampled.blocks.size(); i++) {
      Volume block = sampled.blocks.get(i).copy();
      averages.add(block);
      shares.add(replace(block, sampled.frames.get(i), task));
      Volume levels = defects.setUnmeasuredToNaN(block.copy(), task);
      Grids.rescale(levels, defects.toImageValue(1), 0);
      left += camera.inBlock(shares.get(i)).meanVariance(levels);
      single += camera.meanVariance(levels);
    }
    return new ChannelStatistics(
        sampled.channel, defects, averages, shares, camera.averaged(left / single), task);
  }

  /**
   * Replaces a block by its average.
   *
   * @return each voxel's noise variance, as a share of that of a single frame
   */
  public Volume replace(Volume block, Frames frames, Task task) {
    Volume shares = new Volume(block.shape());
    int area = block.length(0) * block.length(1);
    for (int z = 0; z < block.length(2); z++) {
      Frames wide = frames.slice(z).widened(MARGIN, Brightness.CELL);
      Volume plane = measured(wide, 0, task);
      PlaneAverage average = new PlaneAverage(plane, noise, task);
      IntStream.rangeClosed(1, REACH)
          .flatMap(distance -> IntStream.of(-distance, distance))
          .filter(wide::has)
          .forEach(later -> average.add(later, measured(wide, later, task)));

      Interval own = Grids.relative(frames.slice(z).place(), wide.place());
      shares.paste(Grids.slice(shares, z), average.finish().crop(own));
      float[] means = plane.crop(own).values();
      for (int i = 0; i < area; i++) {
        if (!Float.isNaN(means[i])) {
          block.values()[z * area + i] = means[i];
        }
      }
    }
    return shares;
  }

  /**
   * Adds what is to be said of the averaging to a channel's findings.
   *
   * @param frames the factor by which it has lowered the noise's variance in the sample region
   */
  public Findings addTo(Findings findings, double frames) {
    if (!timeLapse) {
      return findings.with(
          Remark.note(
              "Option temporal had no effect, since the image has one frame. If its pages are frames, set option pages to frames."));
    }
    return findings
        .withEstimate("effective_frames", frames)
        .with(
            Remark.note(
                String.format(
                    Locale.ROOT,
                    "With its neighbours, a frame has the noise of %.1f exposures. The frames are no longer independent.",
                    frames)))
        .withCorrections(
            Collections.singletonList(
                "each frame was first averaged with up to "
                    + REACH
                    + " frames before and after it, matched in position and brightness, where they agreed within the noise, so the frames are not independent"));
  }

  private Volume measured(Frames plane, int later, Task task) {
    return defects.setUnmeasuredToNaN(plane.read(later), task);
  }
}
