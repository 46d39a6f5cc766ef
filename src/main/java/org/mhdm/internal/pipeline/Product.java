package org.mhdm.internal.pipeline;

import java.util.EnumSet;
import java.util.Set;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The images that a run can give. */
public enum Product {
  RESTORED("restored", "restored", ""),
  UNCERTAINTY("uncertainty", "uncertainty", ""),
  PSF("psf", "PSF", ""),
  IMAGE_SCALES("image-scales", "image scales u_n", "u_"),
  IMAGE_ITERATES("image-iterates", "image iterates U_n", "U_"),
  KERNEL_SCALES("kernel-scales", "kernel scales k_n", "k_"),
  KERNEL_ITERATES("kernel-iterates", "kernel iterates K_n", "K_");

  private final String stem;
  private final String title;
  private final String symbol;

  Product(String stem, String title, String symbol) {
    this.stem = stem;
    this.title = title;
    this.symbol = symbol;
  }

  /** Those that the settings ask for. */
  public static Set<Product> of(Settings settings) {
    Set<Product> products = EnumSet.of(RESTORED, PSF);
    if (settings.get(Option.UNCERTAINTY)) {
      products.add(UNCERTAINTY);
    }
    if (settings.get(Option.SCALES)) {
      products.addAll(EnumSet.of(IMAGE_SCALES, IMAGE_ITERATES, KERNEL_SCALES, KERNEL_ITERATES));
    }
    return products;
  }

  /** Its file's name, less the extension. */
  public String stem() {
    return stem;
  }

  /** The window's title, after the input's name. */
  public String title() {
    return title;
  }

  /** Whether it is one of the four stacks, with a picture for each step. */
  public boolean hasSteps() {
    return !symbol.isEmpty();
  }

  /** Whether it has the PSF's size, and not the image's. */
  public boolean isKernel() {
    return this == PSF || this == KERNEL_SCALES || this == KERNEL_ITERATES;
  }

  /** Returns the name of one of its pictures, such as u_3. */
  public String label(int step) {
    return symbol + step;
  }
}
