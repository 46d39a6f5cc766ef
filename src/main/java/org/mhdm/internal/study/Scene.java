package org.mhdm.internal.study;

import org.mhdm.internal.image.MemoryImage;

/** A blurred, noisy image with the truth and the PSF behind it. */
public final class Scene {
  private final MemoryImage observed;
  private final MemoryImage truth;
  private final MemoryImage psf;

  Scene(MemoryImage observed, MemoryImage truth, MemoryImage psf) {
    this.observed = observed;
    this.truth = truth;
    this.psf = psf;
  }

  public MemoryImage observed() {
    return observed;
  }

  /** What a perfect restoration would give, in the observed image's units and on its offset. */
  public MemoryImage truth() {
    return truth;
  }

  /** Of unit sum, with its centre at index size / 2, one a channel. */
  public MemoryImage psf() {
    return psf;
  }
}
