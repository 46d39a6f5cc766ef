package org.mhdm.internal.verdict;

/** The first words of the warnings that a user can settle with one choice. */
public final class OpenQuestion {
  /** The warning that option modality settles. */
  public static final String MICROSCOPE =
      "The stack does not show for certain whether it holds out-of-focus haze.";

  private OpenQuestion() {}
}
