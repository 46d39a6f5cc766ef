package org.mhdm.internal.method;

import java.util.Collections;
import java.util.List;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Volume;

/** A channel with the blocks of its pixels that a method is fitted on. */
public final class SampledChannel {
  public final Channel channel;

  /** One or more blocks of equal size, which must not be changed. */
  public final List<Volume> blocks;

  /** For each block, where it lies among its frames. It is empty unless option temporal is set. */
  public final List<Frames> frames;

  public SampledChannel(Channel channel, List<Volume> blocks) {
    this(channel, blocks, Collections.emptyList());
  }

  public SampledChannel(Channel channel, List<Volume> blocks, List<Frames> frames) {
    this.channel = channel;
    this.frames = frames;
    this.blocks = blocks;
  }
}
