package org.mhdm.model;

/** What is assumed to lie beyond the image's borders. */
public enum Boundary {
  /** The image's mirror image, which suits a microscope's field. */
  MIRROR,
  /** The opposite side of the image, as in the paper. */
  PERIODIC
}
