package org.mhdm.internal.method;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The optics that a channel was restored with, and where each fact came from. Immutable. */
public final class OpticsUsed implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The names, in lower case, are part of {@code run.json}. */
  public enum Source {
    OPTION,
    FILE,
    FITTED,
    ASSUMED
  }

  private final ArrayList<Fact> facts = new ArrayList<>();

  /** Adds a word or a number, by its name in {@code run.json}. A NaN is left out. */
  public OpticsUsed with(String name, Serializable value, Source source) {
    OpticsUsed more = new OpticsUsed();
    more.facts.addAll(facts);
    if (!value.equals(Double.NaN)) {
      more.facts.add(new Fact(name, value, source));
    }
    return more;
  }

  public List<Fact> facts() {
    return Collections.unmodifiableList(facts);
  }

  /** One thing that is known of the optics. */
  public static final class Fact implements Serializable {
    private static final long serialVersionUID = 1L;

    public final String name;
    public final Serializable value;
    public final Source source;

    private Fact(String name, Serializable value, Source source) {
      this.name = name;
      this.value = value;
      this.source = source;
    }
  }
}
