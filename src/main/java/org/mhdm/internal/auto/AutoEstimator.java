package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.mhdm.internal.auto.psf.Objective;
import org.mhdm.internal.auto.psf.PlaneWidth;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.auto.psf.StackEvidence;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * The first half of method {@code auto}: it measures a channel's samples, estimates the PSF, solves
 * with it on a sample region, and judges that solution.
 */
public final class AutoEstimator implements Estimator {
  /**
   * The floats for each pixel that the samples, their spectra and the fit's scratch space take. The
   * solver reports its own need.
   */
  private static final double FLOATS_PER_PIXEL = 6.9;

  /**
   * The bytes for each voxel of the sample region that its two runs and their PSFs take, in a
   * stack. Stacks of 6 to 100 slices were measured to take 190 to 335.
   */
  private static final double STACK_REGION_BYTES = 335;

  /** The same in a plane, whose grid needs less padding. */
  private static final double PLANE_REGION_BYTES = 110;

  /** The bytes that a fit takes whatever its size. */
  private static final double FIXED_BYTES = 12 << 20;

  /** The share of the progress that the first look at several channels gets. */
  private static final double FIRST_LOOK = 0.3;

  @Override
  public Restorer fit(Channel channel, List<Volume> samples, Task task) {
    return new ChannelFit(new SampledChannel(channel, samples), task).finish(Objective.UNKNOWN);
  }

  /**
   * Looks at all channels first, so that they can share their objective. Only one channel's samples
   * are held at a time, so those that share it are read and measured twice.
   */
  @Override
  public List<Restorer> fitTogether(List<Supplier<SampledChannel>> channels, Task task) {
    int count = channels.size();
    Restorer[] restorers = new Restorer[count];
    List<StackEvidence> stacks = new ArrayList<>();
    List<PlaneWidth> planes = new ArrayList<>();
    // The place in the list of each channel that shares the objective, by the channel's index.
    Map<Integer, Integer> places = new HashMap<>();
    for (int i = 0; i < count; i++) {
      Task part =
          count > 1 ? task.part(FIRST_LOOK * i / count, FIRST_LOOK * (i + 1) / count) : task;
      SampledChannel sampled = channels.get(i).get();
      ChannelFit fit = new ChannelFit(sampled, part);
      if (count > 1 && fit.addEvidence(stacks, planes)) {
        places.put(sampled.channel.index(), i);
      } else {
        restorers[i] = fit.finish(Objective.UNKNOWN);
      }
    }
    Objective objective = planes.isEmpty() ? Objective.of(stacks) : Objective.ofPlanes(planes);
    Task rest = task.part(FIRST_LOOK, 1);
    int done = 0;
    for (int index : objective.inOrder()) {
      int i = places.get(index);
      ChannelFit fit =
          new ChannelFit(
              channels.get(i).get(),
              rest.part(done / (double) places.size(), ++done / (double) places.size()));
      restorers[i] = fit.finish(objective);
      objective = fit.passOn(objective);
    }
    return Arrays.asList(restorers);
  }

  @Override
  public BlurSignature signature(SampledChannel image, Task task) {
    return new ChannelFit(image, task).signature();
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  /** A stack's PSF may be twice its size, since light from its first slice reaches its last. */
  @Override
  public int[] largestPsf(Settings settings, int[] sample) {
    boolean open = sample.length > 2 && settings.get(Option.BOUNDARY) != Boundary.PERIODIC;
    return Arrays.stream(sample)
        .map(n -> open ? 2 * Math.max(n, LensPsf.LEAST_DEPTH) - 1 : n)
        .toArray();
  }

  @Override
  public double floatsPerPixel(Channel channel) {
    return FLOATS_PER_PIXEL;
  }

  @Override
  public double bytesBesideSamples(int[] sample) {
    double voxels = Math.min(Volume.count(sample), SampleRegion.MOST_VOXELS);
    return FIXED_BYTES + voxels * (sample.length > 2 ? STACK_REGION_BYTES : PLANE_REGION_BYTES);
  }
}
