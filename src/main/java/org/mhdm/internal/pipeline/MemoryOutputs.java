package org.mhdm.internal.pipeline;

import java.util.EnumMap;
import java.util.Map;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSink;

/** Keeps a run's images on the heap. */
public final class MemoryOutputs implements Outputs {
  private final Map<Product, MemoryImage> images = new EnumMap<>(Product.class);

  @Override
  public PixelSink open(Product product, ImageInfo info) {
    images.put(product, new MemoryImage(info));
    return images.get(product);
  }

  /** Null for a product that was not asked for. */
  public MemoryImage get(Product product) {
    return images.get(product);
  }
}
