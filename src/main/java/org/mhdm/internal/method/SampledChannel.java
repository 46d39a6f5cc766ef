package org.mhdm.internal.method;

import java.util.List;
import org.mhdm.internal.image.Volume;

/** A channel with the blocks of its pixels that a method is fitted on. */
public final class SampledChannel {
  public final Channel channel;

  /** One or more blocks of equal size, which must not be changed. */
  public final List<Volume> blocks;

  public SampledChannel(Channel channel, List<Volume> blocks) {
    this.channel = channel;
    this.blocks = blocks;
  }
}
