package org.mhdm.internal.verdict;

import java.util.Locale;

/** What a channel's result is worth. The names, in lower case, are part of {@code run.json}. */
public enum Verdict {
  /** Restored, with nothing to warn of. */
  GOOD,
  /** Restored, with a warning that must be read first. */
  CHECK,
  /** Left as it was. */
  UNCHANGED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
