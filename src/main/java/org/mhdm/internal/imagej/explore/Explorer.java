package org.mhdm.internal.imagej.explore;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSpinner;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import javax.swing.SpinnerNumberModel;
import javax.swing.SwingWorker;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.imagej.screen.Windows;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.report.Report;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;

/**
 * The explorer's window. It computes one channel and frame at a time, off the interface's thread.
 */
@SuppressWarnings("serial")
public final class Explorer extends JFrame {
  private final Explored run;
  private final Report report;
  private final ScalesView scales;
  private final TrustView trust;
  private final JTextArea status = TrustView.text("", 2);
  private final JSpinner channel;
  private final JSpinner slice;
  private final JSpinner frame;

  /** One thread, so that a cancelled computation has freed its memory before the next begins. */
  private final ExecutorService loader = Executors.newSingleThreadExecutor();

  private Loading loading;
  private ExplorerModel shown;

  private Explorer(Explored run, Consumer<Mix> export) {
    super("MHDM Explore Scales: " + run.report().name());
    this.run = run;
    report = run.report();
    ImageInfo image = report.image();
    Viewport viewport = new Viewport(image.width(), image.height());
    boolean volume = image.slices() > 1 && !report.settings().get(Option.SLICE_BY_SLICE);
    scales = new ScalesView(run, volume, viewport, export);
    trust = new TrustView(report, viewport);
    JTabbedPane tabs = new JTabbedPane();
    tabs.addTab("Scales", scales);
    tabs.addTab("Can I trust it?", trust);

    JPanel bar = new JPanel(new FlowLayout(FlowLayout.LEFT));
    channel = position(bar, "Channel", 1, image.channels(), this::load);
    slice = position(bar, "Slice", image.slices() / 2 + 1, image.slices(), this::redraw);
    frame = position(bar, "Frame", 1, image.frames(), this::load);
    bar.add(scales.logarithmic());
    status.setName("status");
    status.setOpaque(false);
    status.setFocusable(false);
    JPanel bottom = new JPanel(new BorderLayout(12, 0));
    bottom.add(bar, BorderLayout.WEST);
    bottom.add(status, BorderLayout.CENTER);
    add(tabs, BorderLayout.CENTER);
    add(bottom, BorderLayout.SOUTH);
    setDefaultCloseOperation(DISPOSE_ON_CLOSE);
  }

  /**
   * Opens it on the run that made an image. The exporter gets macro options, on a thread of its
   * own.
   */
  public static void open(ImagePlus result, Consumer<Map<String, String>> exporter) {
    Explored run = Explored.of(result);
    Consumer<Mix> export =
        mix -> {
          // Closing an image's window takes its mark away.
          run.mark(result);
          new Thread(() -> exporter.accept(mix.options()), "MHDM export").start();
        };
    EventQueue.invokeLater(() -> new Explorer(run, export).display());
  }

  /** Returns whether an image was opened from a result's folder, or has just been restored. */
  public static boolean canOpen(ImagePlus image) {
    return Run.of(image) != null || Explored.folderOf(image) != null;
  }

  private void display() {
    load();
    pack();
    GUI.centerOnImageJScreen(this);
    Windows.keepOnScreen(this);
    WindowManager.addWindow(this);
    setVisible(true);
  }

  @Override
  public void dispose() {
    loading.cancel(false);
    loader.shutdown();
    WindowManager.removeWindow(this);
    super.dispose();
  }

  private void load() {
    if (loading != null) {
      loading.cancel(false);
    }
    status.setText("Computing the scales...");
    loading = new Loading(index(channel), index(frame));
    loader.execute(loading);
  }

  private void redraw() {
    if (shown != null) {
      scales.show(shown, index(slice));
      trust.show(shown, index(slice));
    }
  }

  /** A chooser counted from 1, which is only shown where there is a choice. */
  private static JSpinner position(
      JPanel bar, String label, int first, int count, Runnable changed) {
    JSpinner spinner = new JSpinner(new SpinnerNumberModel(first, 1, count, 1));
    spinner.setName(label);
    spinner.addChangeListener(event -> changed.run());
    if (count > 1) {
      bar.add(new JLabel(label));
      bar.add(spinner);
    }
    return spinner;
  }

  private static int index(JSpinner spinner) {
    return (Integer) spinner.getValue() - 1;
  }

  /** Being the worker's own watcher, the computation stops when the worker is cancelled. */
  private final class Loading extends SwingWorker<ExplorerModel, Void> implements Progress {
    private final int channelIndex;
    private final int frameIndex;

    Loading(int channelIndex, int frameIndex) {
      this.channelIndex = channelIndex;
      this.frameIndex = frameIndex;
    }

    @Override
    public void update(double fraction, String activity) {}

    @Override
    protected ExplorerModel doInBackground() {
      return new ExplorerModel(
          run, channelIndex, frameIndex, Pipeline.task(report.settings(), this));
    }

    @Override
    protected void done() {
      if (loading != this || isCancelled()) {
        return;
      }
      try {
        shown = get();
        int warnings = report.warnings().size();
        status.setText(
            (warnings == 0
                    ? "No warnings. "
                    : warnings
                        + (warnings == 1 ? " warning" : " warnings")
                        + ": see \"Can I trust it?\" ")
                + run.sources()
                + report.ending(channelIndex));
        redraw();
      } catch (ExecutionException e) {
        status.setText("Not shown: " + e.getCause().getMessage());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
