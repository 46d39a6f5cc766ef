package org.mhdm.internal.verdict;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The {@link Judge}'s decision on a result. Immutable. */
public final class Judgement {
  private final List<Remark> remarks;
  private final boolean gentle;

  Judgement(List<Remark> remarks, boolean gentle) {
    this.remarks = Collections.unmodifiableList(new ArrayList<>(remarks));
    this.gentle = gentle;
  }

  public Verdict verdict() {
    return Remark.verdict(remarks);
  }

  /** Returns the warnings and notes. For an unchanged image, the only one is the reason. */
  public List<Remark> remarks() {
    return remarks;
  }

  /** Returns whether the image is to be restored at a lower strength, since the PSF is wrong. */
  public boolean isGentle() {
    return gentle;
  }
}
