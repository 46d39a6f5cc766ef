package org.mhdm.internal.imagej;

import ij.ImagePlus;
import ij.WindowManager;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.ResultPage;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.OutputType;

/** A finished deconvolution in ImageJ. Each of its result images leads back to it. */
public final class Run {
  private static final String PROPERTY = Run.class.getName();
  private static final String PRODUCT = PROPERTY + ".product";

  private final ImageSource input;
  private final int fingerprint;
  private final int originalId;
  private final int position;
  private final Model model;
  private final Report report;

  Run(ImagePlus image, ImageSource input, Model model, Report report) {
    originalId = image.getID();
    position = input.planeAt(image.getCurrentSlice()) + 1;
    this.input = input;
    this.fingerprint = input.fingerprint();
    this.model = model;
    this.report = report;
  }

  /** The run that made this image; null for any other image, a saved and reopened result too. */
  public static Run of(ImagePlus result) {
    Object run = result.getProperty(PROPERTY);
    return run instanceof Run ? (Run) run : null;
  }

  /** Makes an image lead back to this run. */
  public void mark(ImagePlus result) {
    result.setProperty(PROPERTY, this);
    Reports.attach(result, () -> ResultPage.html(report, Task.silent()));
  }

  /** Returns which of a run's images this is, or null. A mean bead counts as a PSF. */
  public static Product productOf(ImagePlus image) {
    return (Product) image.getProperty(PRODUCT);
  }

  public static void markAs(Product product, ImagePlus image) {
    image.setProperty(PRODUCT, product);
  }

  /** What was restored. If its pixels have been edited since, that is an MhdmException. */
  public ImageSource input() {
    if (input.fingerprint() != fingerprint) {
      throw new MhdmException(
          "\"" + report.name() + "\" has been edited since it was restored. Deconvolve it again.");
    }
    return input;
  }

  /** The image that was restored, or null if it has been closed. */
  public ImagePlus original() {
    return WindowManager.getImage(originalId);
  }

  /** The place in the result's stack, from 1, of the plane that the input showed. */
  public int position() {
    return report.image().rgb() && report.settings().get(Option.OUTPUT_TYPE) == OutputType.INPUT
        ? (position + 2) / 3
        : position;
  }

  public Model model() {
    return model;
  }

  public Report report() {
    return report;
  }

  /** The lines for the Log. */
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    Rectangle region = input.region();
    lines.add(
        "MHDM: "
            + report.name()
            + (input.isPart()
                ? ", the selected "
                    + region.width
                    + " x "
                    + region.height
                    + " pixels at "
                    + region.x
                    + ", "
                    + region.y
                : ""));
    // The Log shows its last lines, so that is where the warnings and the verdict go.
    report.summary().stream()
        .sorted(Comparator.comparing(line -> line.startsWith("Warning")))
        .forEach(line -> lines.add("  " + line));
    int warnings = report.warnings().size();
    lines.add(
        "  Verdict on "
            + report.name()
            + ": "
            + report.verdict()
            + (warnings == 0
                ? "."
                : warnings == 1
                    ? ". Read the warning above."
                    : ". Read the " + warnings + " warnings above."));
    return lines;
  }
}
