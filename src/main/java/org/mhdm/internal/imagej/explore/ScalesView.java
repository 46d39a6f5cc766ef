package org.mhdm.internal.imagej.explore;

import java.awt.BorderLayout;
import java.awt.GridLayout;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JPanel;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Kernels;
import org.mhdm.internal.report.Report;

/**
 * u_n, U_n, k_n and K_n at one step, with the mix beside the input, the residual and the profile.
 */
@SuppressWarnings("serial")
final class ScalesView extends JPanel {
  private final Report report;

  /** Without the steps, the only iterates are those of the stop. */
  private final boolean hasSteps;

  private final Picture imageScale;
  private final Picture imageIterate;
  private final Picture kernelScale =
      Picture.whole("k_n", "What this step adds to the PSF. Middle grey is 0.");
  private final Picture kernelIterate = Picture.whole("K_n", "The PSF so far.");
  private final Picture kernelSide = Picture.whole("K_n xz", "The PSF so far, seen from the side.");
  private final Picture split;
  private final Picture side =
      Picture.whole(
          "xz",
          "From the side, through the middle of the view: the input on the left, and the weighted scales on the right.");
  private final Viewport viewport;
  private final PlotPanel residual =
      new PlotPanel(
          "What is still unexplained after each step. The upright line is the step on show.");
  private final PlotPanel profile = new PlotPanel("The PSF so far, through its centre.");
  private final JCheckBox logarithmic = new JCheckBox("Logarithmic PSF");
  private final Mixer mixer;
  private ExplorerModel shown;
  private int slice;

  /** The slice of the result, whose display range the iterates share. */
  private GreyPicture result;

  ScalesView(Explored run, boolean volume, Viewport viewport, Consumer<Mix> export) {
    super(new BorderLayout(0, 6));
    report = run.report();
    hasSteps = run.hasSteps();
    this.viewport = viewport;
    viewport.onPan(this::redrawSide);
    side.setAspect(report.spacing(2) / report.spacing(0));
    imageScale =
        Picture.field("u_n", viewport, "What this step adds to the image. Middle grey is 0.");
    imageIterate = Picture.field("U_n", viewport, "The image so far.");
    split =
        Picture.split(
            "split",
            viewport,
            "The input, and the weighted scales up to this step. Each has its own display range.");
    mixer = new Mixer(run.steps(), this::redraw, () -> export.accept(mix()));
    kernelSide.setAspect(report.spacing(2) / report.spacing(0));
    JPanel pictures =
        hasSteps
            ? row(imageScale, imageIterate, kernelScale, kernelIterate)
            : row(imageIterate, kernelIterate);
    if (volume) {
      pictures.add(kernelSide);
    }
    JPanel rows = new JPanel(new GridLayout(2, 1, 0, 6));
    rows.add(pictures);
    rows.add(volume ? row(split, side, residual, profile) : row(split, residual, profile));
    add(rows, BorderLayout.CENTER);
    if (hasSteps) {
      add(mixer, BorderLayout.SOUTH);
    }
    logarithmic.setToolTipText(
        "Show the PSF over four powers of ten, which brings out its rings and its cone.");
    logarithmic.addItemListener(event -> redraw());
    setBorder(BorderFactory.createEmptyBorder(6, 6, 0, 6));
  }

  void show(ExplorerModel shown, int slice) {
    this.shown = shown;
    this.slice = slice;
    result = GreyPicture.stretched(shown.restored(slice));
    split.showBefore(shown.hasInput() ? GreyPicture.stretched(shown.input(slice)) : null);
    redraw();
  }

  /** Returns the switch of the PSF's display, for the caller to place. */
  JCheckBox logarithmic() {
    return logarithmic;
  }

  static JPanel row(JPanel... parts) {
    JPanel row = new JPanel(new GridLayout(1, 0, 6, 0));
    for (JPanel part : parts) {
      row.add(part);
    }
    return row;
  }

  private Mix mix() {
    return mixer.mix();
  }

  private void redraw() {
    if (shown == null) {
      return;
    }
    Mix mix = mix();
    int n = mix.step();
    Volume scale = shown.imageScale(n, slice);
    int stop = report.channels().get(shown.channel()).stopStep();
    int number = hasSteps ? n : stop;
    imageScale.setRemark(n > stop ? "This channel stopped at step " + stop + "." : "");
    imageScale.show(
        "u_" + n + ": image scale",
        n == 0 ? GreyPicture.stretched(scale) : GreyPicture.signed(scale));
    imageIterate.show("U_" + number + ": image so far", asResult(shown.imageIterate(n, slice)));
    split.show(
        (shown.hasInput() ? "input | " : "")
            + (mix.isPlain() ? "U_" + number : "mix up to step " + n),
        asResult(shown.mixed(mix.weights(), slice)));
    residual.show(() -> Plots.residual(report.channels().get(shown.channel()), number));
    redrawKernel(n, number);
    redrawSide();
  }

  private void redrawSide() {
    if (shown != null && side.getParent() != null) {
      side.showBefore(
          shown.hasInput() ? GreyPicture.stretched(shown.inputSection(viewport.row())) : null);
      side.show(
          "xz at y = " + viewport.row() + (shown.hasInput() ? ": input | result" : ""),
          asResult(shown.mixedSection(mix().weights(), viewport.row())));
    }
  }

  /** Shows the kernel of index n, under the number of its step. */
  private void redrawKernel(int n, int number) {
    Volume whole = shown.kernelIterate(n);
    int reach =
        Sections.litReach(Sections.fromAbove(whole))
            * (logarithmic.isSelected() ? Sections.WIDER : 1);
    double depth =
        Math.max(2, 2 * reach * report.image().shownSpacing(0) / report.image().shownSpacing(2));
    Volume kernel = Sections.core(whole, reach, reach, depth);
    Volume scale = Sections.core(shown.kernelScale(n), reach, reach, depth);
    double change = Sections.peak(scale);
    double peak = Sections.peak(kernel);
    kernelScale.setRemark(change == 0 ? Kernels.UNCHANGED : "");
    kernelScale.show(
        "k_" + n + ": PSF scale", ofKernel(Sections.fromAbove(scale), n > 0 ? -change : 0, change));
    kernelIterate.show(
        "K_" + number + ": PSF so far", ofKernel(Sections.fromAbove(kernel), 0, peak));
    kernelSide.show("K_" + number + ": xz", ofKernel(Sections.fromTheSide(kernel), 0, peak));
    Volume psf = shown.psf();
    profile.show(() -> Plots.profile(kernel, psf, report));
  }

  /** Returns a plane in the display range of the result. */
  private GreyPicture asResult(Volume plane) {
    return GreyPicture.of(plane, result.black(), result.white());
  }

  private GreyPicture ofKernel(Volume plane, double black, double white) {
    GreyPicture picture = GreyPicture.of(plane, black, white);
    return logarithmic.isSelected() ? picture.logarithmic() : picture;
  }
}
