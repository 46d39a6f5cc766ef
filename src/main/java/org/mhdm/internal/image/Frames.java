package org.mhdm.internal.image;

import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** A block's place in one frame of a time-lapse, from which the frames around it can be read. */
public final class Frames {
  private final PixelSource source;
  private final int channel;
  private final int frame;
  private final Interval place;

  public Frames(PixelSource source, int channel, int frame, Interval place) {
    this.source = source;
    this.channel = channel;
    this.frame = frame;
    this.place = place;
  }

  /** Returns where the block lies in the image. */
  public Interval place() {
    return place;
  }

  /** Returns another block of the same frame. */
  public Frames at(Interval other) {
    return new Frames(source, channel, frame, other);
  }

  /** Returns one of the block's slices, counted from its first. */
  public Frames slice(int z) {
    return at(Grids.slice(place, z));
  }

  /**
   * Returns the block with its surroundings along x and y, as far as the image goes. It begins on a
   * corner of the image's cells of this side, which must divide the margin.
   */
  public Frames widened(int margin, int cell) {
    long left = place.min(0) / cell * cell - margin;
    long top = place.min(1) / cell * cell - margin;
    Interval wide =
        Intervals.createMinMax(
            left, top, place.min(2), place.max(0) + margin, place.max(1) + margin, place.max(2));
    return at(Intervals.intersect(wide, source.info().interval()));
  }

  /** Returns whether there is a frame so many later. */
  public boolean has(int later) {
    return frame + later >= 0 && frame + later < source.info().frames();
  }

  /** Reads the block so many frames later. */
  public Volume read(int later) {
    return source.read(channel, frame + later, place);
  }
}
