package org.mhdm.model;

/** The pixel type of the restored image. */
public enum OutputType {
  /** 32-bit floating point, which loses nothing. */
  FLOAT,
  /** The input's type. Values are rounded, and any that are clipped are reported. */
  INPUT
}
