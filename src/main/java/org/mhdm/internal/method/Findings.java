package org.mhdm.internal.method;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;

/** What a method found in a channel. Immutable: each {@code with} method returns a copy. */
@SuppressWarnings("serial") // the collections are always serializable ones
public final class Findings implements Cloneable, Serializable {
  private static final long serialVersionUID = 1L;

  private double[] residuals;
  private double noise;
  private final Stop stop;
  private double[] heldOutErrors = {};
  private boolean planes;
  private Closeup closeup;
  private String contradiction;
  private List<String> corrections = Collections.emptyList();
  private String family = "";
  private double[] fwhm = {};
  private double[] fwhmUncertainty = {};
  private Map<String, Double> estimates = Collections.emptyMap();
  private Map<String, double[]> spectrum = Collections.emptyMap();
  private OpticsUsed optics = new OpticsUsed();
  private List<Remark> remarks = Collections.emptyList();

  /** The residuals and the noise are root mean squares in the image's units. */
  public Findings(double[] residuals, double noise, Stop stop) {
    this.residuals = residuals.clone();
    this.noise = noise;
    this.stop = stop;
  }

  /** One for each scale. */
  public double[] residuals() {
    return residuals.clone();
  }

  /** The number of scales, which is that of the steps. */
  public int scales() {
    return residuals.length;
  }

  /** The step at which the iteration stopped, counted from 0. */
  public int stopStep() {
    return scales() - 1;
  }

  /** For each scale, the error on pixels that the solver did not see; empty where none were. */
  public double[] heldOutErrors() {
    return heldOutErrors.clone();
  }

  /** Whether the method chose to restore a z-stack's slices as planes. */
  public boolean planes() {
    return planes;
  }

  /** What else changed the pixels, or kept some as they were, in clauses for a methods section. */
  public List<String> corrections() {
    return corrections;
  }

  public double noise() {
    return noise;
  }

  public Stop stop() {
    return stop;
  }

  /** The blur's family; empty where the method has none. */
  public String family() {
    return family;
  }

  /** The PSF's full width at half maximum along each axis, in pixels; empty where not measured. */
  public double[] fwhm() {
    return fwhm.clone();
  }

  /** One standard error of each width, in pixels; empty where there is no estimate of it. */
  public double[] fwhmUncertainty() {
    return fwhmUncertainty.clone();
  }

  /** Further numbers, by their names in {@code run.json}. */
  public Map<String, Double> estimates() {
    return estimates;
  }

  /**
   * Radial curves of equal length, or none: "frequency" in cycles a pixel, and the "seen" power,
   * the fitted "model" and the "noise" floor there. The arrays must not be changed.
   */
  public Map<String, double[]> spectrum() {
    return spectrum;
  }

  /** Without facts where no lens was fitted or stated. */
  public OpticsUsed optics() {
    return optics;
  }

  public List<Remark> remarks() {
    return remarks;
  }

  /** What should change the user's mind, the worst first, each with its remedy. */
  public List<String> warnings() {
    return Remark.warnings(remarks);
  }

  /** What was done as a matter of routine. */
  public List<String> notes() {
    return Remark.notes(remarks);
  }

  public Verdict verdict() {
    return Remark.verdict(remarks);
  }

  /** How the image contradicts the PSF that it shares with others, as a clause; or null. */
  public String contradiction() {
    return contradiction;
  }

  public Findings withContradiction(String clause) {
    Findings copy = copy();
    copy.contradiction = clause;
    return copy;
  }

  /** Sets the errors of each step on one image, and that image's noise. */
  public Findings withErrors(double[] fitted, double[] errors, double ownNoise) {
    Findings copy = copy();
    copy.residuals = fitted.clone();
    copy.noise = ownNoise;
    copy.heldOutErrors = errors.clone();
    return copy;
  }

  /** Returns the steps on a part of the image, where the fit has taken them; else null. */
  public Closeup closeup() {
    return closeup;
  }

  public Findings withCloseup(Closeup own) {
    Findings copy = copy();
    copy.closeup = own;
    return copy;
  }

  public Findings asPlanes() {
    Findings copy = copy();
    copy.planes = true;
    return copy;
  }

  public Findings withCorrections(List<String> more) {
    Findings copy = copy();
    List<String> all = new ArrayList<>(corrections);
    all.addAll(more);
    copy.corrections = Collections.unmodifiableList(all);
    return copy;
  }

  public Findings withBlur(String family, double[] fwhm, double[] fwhmUncertainty) {
    Findings copy = copy();
    copy.family = family;
    copy.fwhm = fwhm.clone();
    copy.fwhmUncertainty = fwhmUncertainty.clone();
    return copy;
  }

  public Findings withOptics(OpticsUsed optics) {
    Findings copy = copy();
    copy.optics = optics;
    return copy;
  }

  public Findings withEstimate(String name, double value) {
    Findings copy = copy();
    Map<String, Double> more = new LinkedHashMap<>(estimates);
    more.put(name, value);
    copy.estimates = Collections.unmodifiableMap(more);
    return copy;
  }

  public Findings withSpectrum(double[] frequency, double[] seen, double[] model, double[] floor) {
    Findings copy = copy();
    Map<String, double[]> curves = new LinkedHashMap<>();
    curves.put("frequency", frequency.clone());
    curves.put("seen", seen.clone());
    curves.put("model", model.clone());
    curves.put("noise", floor.clone());
    copy.spectrum = Collections.unmodifiableMap(curves);
    return copy;
  }

  public Findings with(Remark remark) {
    return with(Collections.singletonList(remark));
  }

  public Findings with(List<Remark> more) {
    Findings copy = copy();
    List<Remark> all = new ArrayList<>(remarks);
    all.addAll(more);
    copy.remarks = Collections.unmodifiableList(all);
    return copy;
  }

  private Findings copy() {
    try {
      return (Findings) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
