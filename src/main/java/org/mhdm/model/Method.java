package org.mhdm.model;

/** How the image is restored. */
public enum Method {
  /** Blind MHDM with the paper's Sobolev weights and discrepancy stop. */
  PAPER
}
