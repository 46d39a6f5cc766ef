package org.mhdm.model;

/** What the pages of a stack are taken for where nothing labels them. */
public enum Pages {
  SLICES,
  FRAMES
}
