package org.mhdm.internal.pipeline;

import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;

/** Where a run's images go. If the run fails, the owner discards what was written. */
@FunctionalInterface
public interface Outputs {
  /** Called once for each product, before any pixel is restored. */
  PixelSink open(Product product, ImageInfo info);

  /** Whether the sinks hold their pixels on the heap, which leaves less of it to work in. */
  default boolean inMemory() {
    return true;
  }
}
