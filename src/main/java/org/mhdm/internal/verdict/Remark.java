package org.mhdm.internal.verdict;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A sentence or two for the user: either a warning, which names a remedy and affects the verdict,
 * or a note. Immutable.
 */
public final class Remark implements Serializable {
  private static final long serialVersionUID = 1L;

  /** From the worst to the mildest. */
  private enum Kind {
    UNCHANGED,
    /** The user asked for the channel to be left unchanged. This is a note, and no warning. */
    COPIED,
    HARM,
    DOUBT,
    NOTE
  }

  private static final String LEFT_UNCHANGED = ", so it was left unchanged. ";

  private final Kind kind;
  private final String text;

  private Remark(Kind kind, String text) {
    this.kind = kind;
    this.text = text;
  }

  /**
   * Returns the warning that the image was left unchanged.
   *
   * @param reason the start of a sentence
   * @param remedy whole sentences on what to try
   */
  public static Remark unchanged(String reason, String remedy) {
    return new Remark(Kind.UNCHANGED, reason + LEFT_UNCHANGED + remedy);
  }

  /** Returns whether saved warnings hold one that {@link #unchanged} made. */
  public static boolean saysUnchanged(String warnings) {
    return warnings.contains(LEFT_UNCHANGED);
  }

  /** Returns the note for a channel that the user did not ask to restore. */
  public static Remark copied() {
    return new Remark(Kind.COPIED, "It was copied, since option channels does not name it.");
  }

  /**
   * Returns a warning that the result is wrong, or likely to be. Both arguments are whole
   * sentences.
   */
  public static Remark harm(String cause, String remedy) {
    return new Remark(Kind.HARM, cause + " " + remedy);
  }

  /**
   * Returns a warning that the result rests on a guess, or could be better. Both arguments are
   * whole sentences.
   */
  public static Remark doubt(String cause, String remedy) {
    return new Remark(Kind.DOUBT, cause + " " + remedy);
  }

  /** Returns a note on something routine, which does not affect the verdict. */
  public static Remark note(String text) {
    return new Remark(Kind.NOTE, text);
  }

  /**
   * Returns the remarks of a saved result.
   *
   * @param verdict that which any warnings give. A channel that is unchanged without one was
   *     copied.
   */
  public static List<Remark> saved(List<String> warnings, List<String> notes, Verdict verdict) {
    boolean unchanged = verdict == Verdict.UNCHANGED;
    List<Remark> remarks = new ArrayList<>();
    warnings.forEach(
        text -> remarks.add(new Remark(unchanged ? Kind.UNCHANGED : Kind.DOUBT, text)));
    notes.forEach(
        text ->
            remarks.add(
                new Remark(unchanged && warnings.isEmpty() ? Kind.COPIED : Kind.NOTE, text)));
    return remarks;
  }

  /** Returns the texts of the warnings among some remarks, the worst first. */
  public static List<String> warnings(List<Remark> remarks) {
    return texts(remarks, true);
  }

  public static List<String> notes(List<Remark> remarks) {
    return texts(remarks, false);
  }

  public static Verdict verdict(List<Remark> remarks) {
    Kind worst =
        remarks.stream()
            .map(remark -> remark.kind)
            .min(Comparator.naturalOrder())
            .orElse(Kind.NOTE);
    return worst.compareTo(Kind.COPIED) <= 0
        ? Verdict.UNCHANGED
        : worst == Kind.NOTE ? Verdict.GOOD : Verdict.CHECK;
  }

  /** Returns a copy whose text begins with this prefix. */
  public Remark after(String prefix) {
    return new Remark(kind, prefix + text);
  }

  @Override
  public String toString() {
    return text;
  }

  private static List<String> texts(List<Remark> remarks, boolean warnings) {
    return remarks.stream()
        .filter(remark -> (remark.kind != Kind.NOTE && remark.kind != Kind.COPIED) == warnings)
        .sorted(Comparator.comparing(remark -> remark.kind))
        .map(Remark::toString)
        .collect(Collectors.toList());
  }
}
