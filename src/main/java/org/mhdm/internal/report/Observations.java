package org.mhdm.internal.report;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.method.Closeup;

/**
 * What was seen of some pieces as they were restored: the clipped values, and pictures for the
 * report. Those of any pieces can be joined in any order. Immutable.
 */
@SuppressWarnings("serial") // the collections are serializable
public final class Observations implements Serializable {
  public static final Observations NONE = new Observations();

  /** The most channels that are pictured. */
  static final int MOST_CHANNELS = 8;

  private static final long serialVersionUID = 1L;

  private final Map<Integer, Clipping> clipped = new HashMap<>();
  private final Map<Integer, Projection> inputs = new HashMap<>();
  private final Map<Integer, Projection> results = new HashMap<>();
  private final Map<Integer, Closeup> closeups = new HashMap<>();

  private Observations() {}

  /** Those of one piece. Each of the pictures may be null. */
  public Observations(
      int channel, Clipping clipping, Projection input, Projection result, Closeup closeup) {
    clipped.put(channel, clipping);
    inputs.compute(channel, (key, none) -> input);
    results.compute(channel, (key, none) -> result);
    closeups.compute(channel, (key, none) -> closeup);
  }

  /** Returns whether a channel's frame is pictured. */
  public static boolean isPictured(ImageInfo image, int channel, int frame) {
    return channel < MOST_CHANNELS && frame == picturedFrame(image);
  }

  static int picturedFrame(ImageInfo image) {
    return (image.frames() - 1) / 2;
  }

  public Observations and(Observations other) {
    Observations both = new Observations();
    for (Observations own : Arrays.asList(this, other)) {
      own.clipped.forEach((c, clipping) -> both.clipped.merge(c, clipping, Clipping::and));
      own.inputs.forEach((c, input) -> both.inputs.merge(c, input, Projection::and));
      own.results.forEach((c, result) -> both.results.merge(c, result, Projection::and));
      both.closeups.putAll(own.closeups);
    }
    return both;
  }

  public Clipping clipping(int channel) {
    return clipped.getOrDefault(channel, Clipping.NONE);
  }

  /** Returns null for a channel that is not pictured, as the next two do. */
  Projection input(int channel) {
    return inputs.get(channel);
  }

  Projection result(int channel) {
    return results.get(channel);
  }

  Closeup closeup(int channel) {
    return closeups.get(channel);
  }
}
