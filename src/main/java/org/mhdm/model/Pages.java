package org.mhdm.model;

/** What the pages of a stack are taken for. */
public enum Pages {
  SLICES,
  FRAMES
}
