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

  /**
   * Whether the pictures of a {@code report.html} are to be made as the pieces pass. Those of the
   * steps can take longer than one of the paper's methods itself.
   */
  default boolean needsPictures() {
    return false;
  }

  /** Returns the same outputs for a run that {@link #needsPictures}. */
  default Outputs withPictures() {
    Outputs plain = this;
    return new Outputs() {
      @Override
      public PixelSink open(Product product, ImageInfo info) {
        return plain.open(product, info);
      }

      @Override
      public boolean inMemory() {
        return plain.inMemory();
      }

      @Override
      public boolean needsPictures() {
        return true;
      }
    };
  }
}
