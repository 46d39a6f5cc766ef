package org.mhdm.internal.blur;

/** The kinds of blur that can be fitted. */
public enum Family {
  /** Whichever the data favour. */
  AUTO("auto"),
  /** Bell-shaped, round or oval. In a stack it is the same as {@link #CONFOCAL}. */
  GAUSSIAN("Gaussian-like"),
  /** An objective in focus. In a stack it is the same as {@link #WIDEFIELD}. */
  DIFFRACTION("diffraction-limited"),
  /** A sharp core within a wide glow. */
  HALO("core with halo"),
  /** A disc with a soft rim. In a stack it is the same as {@link #WIDEFIELD}. */
  DEFOCUS("defocus"),
  /** A spindle along z. In a single plane it is the same as {@link #GAUSSIAN}. */
  CONFOCAL("confocal"),
  /** A double cone of haze. In a single plane it is the same as {@link #DIFFRACTION}. */
  WIDEFIELD("widefield");

  private final String label;

  Family(String label) {
    this.label = label;
  }

  /** The name to show to a user. */
  public String label() {
    return label;
  }

  /** The family with this label, or {@link #AUTO}. */
  static Family labelled(String label) {
    for (Family family : values()) {
      if (family.label.equals(label)) {
        return family;
      }
    }
    return AUTO;
  }

  /** The family that stands for this one in a stack, or in a single plane. */
  Family in(boolean stack) {
    switch (this) {
      case GAUSSIAN:
      case CONFOCAL:
        return stack ? CONFOCAL : GAUSSIAN;
      case DIFFRACTION:
      case WIDEFIELD:
        return stack ? WIDEFIELD : DIFFRACTION;
      case DEFOCUS:
        return stack ? WIDEFIELD : DEFOCUS;
      default:
        return this;
    }
  }
}
