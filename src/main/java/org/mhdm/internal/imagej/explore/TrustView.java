package org.mhdm.internal.imagej.explore;

import java.awt.BorderLayout;
import java.awt.GridLayout;
import java.awt.datatransfer.StringSelection;
import java.util.Map;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.report.Labels;
import org.mhdm.internal.report.MethodsParagraph;
import org.mhdm.internal.report.Report;

/** "Can I trust it?": the fit, what it leaves unexplained, the warnings and a methods paragraph. */
@SuppressWarnings("serial")
final class TrustView extends JPanel {
  private static final String GOOD_FIT =
      "In a good fit the line follows the circles, and both level off at the noise floor. Detail finer than where they meet the floor is not in the data.";
  private static final String NO_FIT =
      "There is no model of the spectrum. Only method auto fits one, not for a constant or very small image, and it is not saved.";
  private static final String GOOD_RESIDUAL =
      "A good result leaves only grain, stronger where the specimen is bright. Outlines of the specimen mean that the result does not explain the data there.";

  private final Report report;
  private final PlotPanel spectrum =
      new PlotPanel("The image's power by frequency, with the model that gave the PSF.");
  private final JTextArea spectrumNote = text("", 3);
  private final Picture residual;

  TrustView(Report report, Viewport viewport) {
    super(new BorderLayout(0, 6));
    this.report = report;
    residual =
        Picture.field(
            "residual",
            viewport,
            "The input less the result blurred by the PSF. Middle grey is 0. Method auto leaves out the rim, which light from beyond the borders reaches.");
    add(
        ScalesView.row(over(spectrum, spectrumNote), over(residual, text(GOOD_RESIDUAL, 3))),
        BorderLayout.CENTER);

    String paragraph = MethodsParagraph.of(report);
    JButton copy = new JButton("Copy");
    copy.setToolTipText("Copy the paragraph to the clipboard.");
    copy.addActionListener(
        event ->
            getToolkit().getSystemClipboard().setContents(new StringSelection(paragraph), null));
    JPanel methods = titled("For a methods section", paragraph);
    methods.add(copy, BorderLayout.SOUTH);
    JPanel texts = new JPanel(new GridLayout(1, 2, 6, 0));
    texts.add(
        titled(
            "What was found",
            Labels.in(String.join("\n", report.summary()))
                + (report.warnings().isEmpty() ? "\nNo warnings." : "")));
    texts.add(methods);
    add(texts, BorderLayout.SOUTH);
    setBorder(BorderFactory.createEmptyBorder(6, 6, 6, 6));
  }

  void show(ExplorerModel shown, int slice) {
    Map<String, double[]> curves = report.channels().get(shown.channel()).spectrum();
    spectrum.show(curves.isEmpty() ? null : () -> Plots.spectrum(curves, report));
    spectrumNote.setText(curves.isEmpty() ? NO_FIT : GOOD_FIT);
    if (shown.hasInput()) {
      residual.show(
          "input - PSF * result" + (shown.isDetailOnly() ? ", without haze" : ""),
          GreyPicture.signed(shown.residual(slice)));
    }
  }

  private static JPanel over(JPanel view, JTextArea note) {
    JPanel panel = new JPanel(new BorderLayout(0, 4));
    note.setOpaque(false);
    panel.add(view, BorderLayout.CENTER);
    panel.add(note, BorderLayout.SOUTH);
    return panel;
  }

  private static JPanel titled(String title, String body) {
    JPanel panel = new JPanel(new BorderLayout(0, 4));
    panel.setBorder(BorderFactory.createTitledBorder(title));
    panel.add(new JScrollPane(text(body, 9)), BorderLayout.CENTER);
    return panel;
  }

  /** Returns an area that wraps its text, and cannot be edited. */
  static JTextArea text(String text, int rows) {
    JTextArea area = new JTextArea(text, rows, 20);
    area.setEditable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    return area;
  }
}
