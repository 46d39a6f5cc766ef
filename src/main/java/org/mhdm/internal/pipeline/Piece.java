package org.mhdm.internal.pipeline;

import java.io.Serializable;
import org.mhdm.internal.image.Box;

/** One plane, volume or tile, which can be restored apart from all others. */
public final class Piece implements Serializable {
  private static final long serialVersionUID = 1L;

  final int channel;
  final int frame;

  /** The region that is written. */
  final Box core;

  /** The region that is read: the core with its margins. */
  final Box padded;

  Piece(int channel, int frame, Box core, Box padded) {
    this.channel = channel;
    this.frame = frame;
    this.core = core;
    this.padded = padded;
  }
}
