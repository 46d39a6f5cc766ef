package org.mhdm.internal.pipeline;

import java.io.Serializable;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** One plane, volume or tile, which can be restored apart from all others. */
public final class Piece implements Serializable {
  private static final long serialVersionUID = 1L;

  final int channel;
  final int frame;

  /** Whether the piece gives the uncertainty map, in place of the result and its scales. */
  final boolean uncertainty;

  /** The region that is written. */
  final transient Interval core;

  /** The region that is read: the core with its margins. */
  final transient Interval padded;

  Piece(int channel, int frame, Interval core, Interval padded) {
    this(channel, frame, core, padded, false);
  }

  private Piece(int channel, int frame, Interval core, Interval padded, boolean uncertainty) {
    this.uncertainty = uncertainty;
    this.channel = channel;
    this.frame = frame;
    this.core = core;
    this.padded = padded;
  }

  /** Returns the piece that gives this region's uncertainty map. */
  Piece forUncertainty() {
    return new Piece(channel, frame, core, padded, true);
  }

  /** ImgLib2's intervals are not serialisable, so their corners are written. */
  private Object writeReplace() {
    return new Corners(this);
  }

  private static final class Corners implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int channel;
    private final int frame;
    private final boolean uncertainty;
    private final long[][] corners;

    Corners(Piece piece) {
      channel = piece.channel;
      frame = piece.frame;
      uncertainty = piece.uncertainty;
      corners =
          new long[][] {
            Intervals.minAsLongArray(piece.core), Intervals.maxAsLongArray(piece.core),
            Intervals.minAsLongArray(piece.padded), Intervals.maxAsLongArray(piece.padded)
          };
    }

    private Object readResolve() {
      return new Piece(
          channel,
          frame,
          new FinalInterval(corners[0], corners[1]),
          new FinalInterval(corners[2], corners[3]),
          uncertainty);
    }
  }
}
