package org.mhdm.internal.verdict;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** All that the {@link Judge} knows of a restored sample region. Immutable. */
public final class Diagnostics {
  /** The properties of the image, its PSF and its settings that are either true or false. */
  public enum Fact {
    /** The image was restored as a volume of several slices. */
    STACK,
    /** The PSF spreads most of the light far from its peak, as in a widefield stack. */
    HAZY,
    /** The PSF's width was estimated from the image. */
    FITTED,
    /** The image also decided the kind of blur, and did not rule out the other kinds. */
    KIND_GUESSED,
    /** The fit of the PSF has already given a warning. */
    FIT_WARNED,
    /** The power spectrum shows no blur beyond doubt. */
    NO_EVIDENT_BLUR,
    /** The specimen is a periodic pattern without edges. */
    WAVE,
    /** The likeliest PSF did not fit the data, and this one is a narrower copy of it. */
    NARROWED,
    /** Neighbouring pixels share so much noise that it is hard to tell from the specimen. */
    CORRELATED,
    /** Neighbouring pixels or slices share more of their noise than in any detector. */
    SMOOTHED,
    /** The user gave the noise or the number of steps, and gets a result in any case. */
    STOP_GIVEN
  }

  public final Residuals residuals;
  public final ResultStatistics result;

  /** Null where the PSF was not fitted to this image. */
  final Detail detail;

  /** What the measurement of the image has to tell the user. */
  final List<Remark> remarks;

  /** What the user could give to settle the blur, as the object of the verb "give". */
  final String missingOptics;

  private final Set<Fact> facts;

  public Diagnostics(
      Set<Fact> facts,
      Residuals residuals,
      ResultStatistics result,
      Detail detail,
      List<Remark> remarks,
      String missingOptics) {
    this.facts = new HashSet<>(facts);
    this.residuals = residuals;
    this.result = result;
    this.detail = detail;
    this.remarks = new ArrayList<>(remarks);
    this.missingOptics = missingOptics;
  }

  public boolean has(Fact fact) {
    return facts.contains(fact);
  }
}
