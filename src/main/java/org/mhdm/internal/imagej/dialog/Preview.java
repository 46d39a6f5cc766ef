package org.mhdm.internal.imagej.dialog;

import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.Timer;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Progress;

/** Keeps a before and after picture in step with the dialog, the selection and the view. */
final class Preview {
  /** Milliseconds between looks: ImageJ has no event for a zoom or a scroll. */
  private static final int POLL = 100;

  private final ImagePlus image;
  private final Supplier<Map<String, String>> options;
  private final Runnable whenImageCloses;
  private final PreviewPane pane = new PreviewPane();
  private final JTextArea status = Form.text(3);
  private final JCheckBox enabled = new JCheckBox("Preview", true);
  private final Timer timer = new Timer(POLL, event -> poll());
  private final PreviewMaker maker;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(work -> new Thread(work, "MHDM preview"));

  /** What the picture is to show. Work on any other request ends at its next check. */
  private volatile PreviewMaker.Request wanted;

  Preview(ImagePlus image, Supplier<Map<String, String>> options, Runnable whenImageCloses) {
    this.image = image;
    this.options = options;
    this.whenImageCloses = whenImageCloses;
    maker = new PreviewMaker(image);
    status.setName("status");
    enabled.setToolTipText(
        "Restore a copy of the selection or the visible region. The image is not changed.");
    timer.setInitialDelay(0);
    timer.start();
  }

  JComponent component() {
    JPanel title = new JPanel(new BorderLayout());
    JLabel name = new JLabel();
    name.putClientProperty("html.disable", true);
    name.setText(image.getTitle());
    title.add(name, BorderLayout.CENTER);
    title.add(enabled, BorderLayout.LINE_END);
    title.setPreferredSize(new Dimension(0, title.getPreferredSize().height));
    JScrollPane lines = new JScrollPane(status);
    lines.setBorder(null);
    JPanel panel = new JPanel(new BorderLayout(0, 4));
    panel.add(title, BorderLayout.PAGE_START);
    panel.add(pane, BorderLayout.CENTER);
    panel.add(lines, BorderLayout.PAGE_END);
    return panel;
  }

  void stop() {
    timer.stop();
    wanted = null;
    worker.shutdown();
  }

  private void poll() {
    if (image.getProcessor() == null) {
      whenImageCloses.run();
      return;
    }
    try {
      if (!enabled.isSelected()) {
        withdraw("The preview is off.");
        return;
      }
      PreviewMaker.Request request =
          new PreviewMaker.Request(image, MacroOptions.settings(options.get()));
      if (!request.equals(wanted)) {
        wanted = request;
        pane.setStale(true);
        status.setText("Working...");
        worker.execute(() -> make(request));
      }
    } catch (MhdmException e) {
      withdraw(e.getMessage());
    }
  }

  private void withdraw(String why) {
    wanted = null;
    pane.setStale(true);
    status.setText(why);
  }

  private void make(PreviewMaker.Request request) {
    Progress watcher =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {
            publish(request, () -> status.setText("Working: " + activity + "..."));
          }

          @Override
          public boolean isCancelled() {
            return !request.equals(wanted);
          }
        };
    try {
      PreviewMaker.Pictures pictures =
          maker.make(
              request, watcher, before -> publish(request, () -> pane.setPictures(before, null)));
      publish(
          request,
          () -> {
            pane.setPictures(pictures.before, pictures.after);
            // Warnings go first, since only a few lines are in sight.
            status.setText(
                pictures.summary.stream()
                    .sorted(Comparator.comparing(line -> !line.startsWith("Warning")))
                    .collect(Collectors.joining("\n")));
            status.setCaretPosition(0);
          });
    } catch (MhdmException | CancellationException e) {
      publish(request, () -> status.setText(e.getMessage()));
    } catch (OutOfMemoryError e) {
      publish(request, () -> status.setText("There is too little memory for a preview."));
    }
  }

  private void publish(PreviewMaker.Request request, Runnable change) {
    EventQueue.invokeLater(
        () -> {
          if (request.equals(wanted)) {
            change.run();
          }
        });
  }
}
