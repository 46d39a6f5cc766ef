package org.mhdm.internal.imagej.dialog;

import ij.ImagePlus;
import java.awt.EventQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.report.Report;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;

/** Keeps a before and after picture in step with the dialog, the selection and the view. */
final class Preview {
  private final ImagePlus image;
  private final ImageSource whole;
  private final Form form;
  private final PreviewPane pane;
  private final VerdictPane verdict;
  private final JCheckBox enabled = new JCheckBox("Preview", true);
  private final PreviewMaker maker;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(work -> new Thread(work, "MHDM preview"));
  private final int firstSlice;

  /** The slice that is shown until the user moves to another in the image; then -1. */
  private int sharpest;

  private Report found;

  /** What the picture is to show. Work on any other request ends at its next check. */
  private volatile PreviewMaker.Request wanted;

  Preview(ImagePlus image, ImageSource whole, int sharpest, Form form) {
    this.image = image;
    this.whole = whole;
    this.sharpest = sharpest;
    this.form = form;
    verdict =
        new VerdictPane(kind -> form.set(Option.MODALITY.key(), Option.MODALITY.format(kind)));
    firstSlice = image.getSlice();
    maker = new PreviewMaker(image);
    pane = new PreviewPane(image.getStackSize() > 1);
    enabled.setToolTipText(
        "Restore a copy of the selection or the visible region. The image is not changed.");
    // ImageJ has no event for a zoom or a scroll.
    form.onRefresh(this::poll);
  }

  JComponent component() {
    return verdict.around(pane, enabled);
  }

  /** What the finished preview found; null while there is none. */
  Report found() {
    return found;
  }

  void stop() {
    wanted = null;
    worker.shutdown();
  }

  private void poll() {
    if (image.getProcessor() == null) {
      form.cancel();
      return;
    }
    try {
      if (!enabled.isSelected()) {
        withdraw("The preview is off.");
        return;
      }
      sharpest = image.getSlice() == firstSlice ? sharpest : -1;
      PreviewMaker.Request request =
          new PreviewMaker.Request(
              image, form.values(), whole.planeAt(image.getCurrentSlice()), sharpest);
      if (!request.equals(wanted)) {
        withdraw("Working...");
        wanted = request;
        worker.execute(() -> make(request));
      }
    } catch (MhdmException e) {
      withdraw(e.getMessage());
    }
  }

  private void withdraw(String why) {
    wanted = null;
    found = null;
    pane.setStale(true);
    verdict.say(why);
  }

  private void make(PreviewMaker.Request request) {
    Progress watcher =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {
            publish(request, () -> verdict.say("Working: " + activity + "..."));
          }

          @Override
          public boolean isCancelled() {
            return !request.equals(wanted);
          }
        };
    try {
      Report report =
          maker.make(
              request,
              watcher,
              (before, after) -> publish(request, () -> pane.setPictures(before, after)));
      publish(
          request,
          () -> {
            found = report;
            verdict.show(report);
          });
    } catch (MhdmException | CancellationException e) {
      publish(request, () -> verdict.say(String.valueOf(e.getMessage())));
    } catch (OutOfMemoryError e) {
      publish(request, () -> verdict.say("There is too little memory for a preview."));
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
