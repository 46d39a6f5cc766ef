package org.mhdm.internal.imagej.screen;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.macro.Interpreter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.swing.Timer;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.ResidualPlot;

/**
 * Keeps a result's four stacks at one step and channel, and marks that step on its residual plot.
 * Nothing is moved while a macro runs, since it may be measuring in any of them.
 */
final class StepWindows {
  /** Milliseconds between looks at the windows. */
  private static final int REFRESH = 60;

  private final List<StepWindow> windows = new ArrayList<>();
  private final Map<StepWindow, Integer> positions = new HashMap<>();
  private final Timer timer = new Timer(REFRESH, event -> follow());
  private ImagePlus plot;
  private boolean logarithmic;

  /** Adds the line below each of those images that is a PSF or one of the four stacks. */
  StepWindows(List<ImagePlus> results) {
    for (ImagePlus image : results) {
      Product product = Run.productOf(image);
      if (image.getProperty(Plot.PROPERTY_KEY) != null) {
        plot = image;
        ((Plot) plot.getProperty(Plot.PROPERTY_KEY)).savePlotObjects();
      } else if (product != null && (product.hasSteps() || product.isKernel())) {
        Run run = Run.of(image);
        int steps = product.hasSteps() ? run.model().steps() : 1;
        int slices =
            product.isKernel()
                ? image.getNSlices() * image.getNFrames() / steps
                : run.report().image().slices();
        windows.add(new StepWindow(image, product, steps, slices > 1));
      }
    }
  }

  /**
   * Shows all at one step, once they have their places.
   *
   * @param following whether they then follow each other
   */
  void start(int channel, int step, boolean following) {
    windows.stream()
        .filter(window -> window.product.isKernel() && window.product.hasSteps())
        .forEach(StepWindow::goToMiddle);
    show(channel, step);
    // This waits until the window is painted, so it is not for the event thread.
    windows.stream()
        .filter(window -> window.product.isKernel())
        .forEach(window -> window.image.getCanvas().hideZoomIndicator(true));
    if (following) {
      timer.start();
    }
  }

  private void follow() {
    // A command may have closed a window, or made other pixels of its image.
    windows.removeIf(window -> !window.isOpen() || window.image.getBitDepth() != Float.SIZE);
    if (windows.isEmpty()) {
      timer.stop();
    } else if (Interpreter.getInstance() == null
        && windows.stream().noneMatch(window -> window.image.isLocked())) {
      for (StepWindow moved : windows) {
        boolean switched = moved.product.isKernel() && moved.logarithmic.getState() != logarithmic;
        if (switched || moved.image.getCurrentSlice() != positions.get(moved)) {
          logarithmic ^= switched;
          followOne(moved);
          break;
        }
      }
    }
  }

  private void followOne(StepWindow moved) {
    // The image's two stacks share their slice and time point, and the kernel's two their slice.
    windows.stream()
        .filter(
            other ->
                other.product.hasSteps()
                    && moved.product.hasSteps()
                    && other.product.isKernel() == moved.product.isKernel())
        .forEach(
            other ->
                other.image.setPosition(
                    moved.image.getChannel(), moved.image.getSlice(), moved.image.getFrame()));
    StepWindow stack =
        moved.product.hasSteps()
            ? moved
            : windows.stream().filter(other -> other.product.hasSteps()).findAny().orElse(moved);
    show(moved.image.getChannel(), stack.step());
  }

  private void show(int channel, int step) {
    for (StepWindow window : windows) {
      window.logarithmic.setState(logarithmic && window.product.isKernel());
      window.goTo(channel, step);
      window.stretch();
      positions.put(window, window.image.getCurrentSlice());
    }
    windows.stream().filter(window -> window.product.isKernel()).forEach(this::zoom);
    if (plot != null
        && plot.getWindow() != null
        && windows.stream().anyMatch(window -> window.product.hasSteps())) {
      Plot drawn = (Plot) plot.getProperty(Plot.PROPERTY_KEY);
      drawn.restorePlotObjects();
      ResidualPlot.markStep(drawn, step);
      drawn.updateImage();
    }
  }

  /**
   * A kernel's scale is shown as far as its iterate, since it may be blank. Only the middle slice
   * sets the zoom.
   */
  private void zoom(StepWindow window) {
    StepWindow guide =
        windows.stream()
            .filter(other -> window.product.hasSteps() && other.product == Product.KERNEL_ITERATES)
            .findAny()
            .orElse(window);
    window.zoom(Sections.litReach(guide.middle()));
  }
}
