package org.mhdm.internal.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.CardLayout;
import java.awt.Color;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.awt.Insets;
import java.util.EnumSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.JToggleButton;
import org.mhdm.internal.report.Labels;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.verdict.OpenQuestion;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** The verdict in colour and in words, with its remedy. All else is folded away. */
final class VerdictPane {
  private static final Color GOOD = new Color(0xCDEBD0);
  private static final Color CHECK = new Color(0xFFE2A8);
  private static final Color UNCHANGED = new Color(0xD5E2F3);
  private static final Color NONE = new Color(0xE4E4E4);
  private static final int ROWS = 4;

  private final JTextArea status = Form.text(ROWS);
  private final JTextArea notes = Form.text(ROWS);
  private final JToggleButton unfold = new JToggleButton("Notes");

  /** A button for each kind of microscope, shown while a warning asks which it was. */
  private final JPanel kinds = new JPanel(new FlowLayout(FlowLayout.LEADING, 4, 2));

  /** The answer is given the kind of microscope that the user clicks. */
  VerdictPane(Consumer<Modality> answer) {
    for (Modality kind : EnumSet.complementOf(EnumSet.of(Modality.UNKNOWN))) {
      kinds.add(
          Form.button(
              Option.MODALITY.format(kind),
              "The stack was taken with this kind of microscope.",
              () -> answer.accept(kind)));
    }
    kinds.setName("kinds");
    kinds.setVisible(false);
    status.setName("status");
    status.setOpaque(true);
    status.setMargin(new Insets(3, 6, 3, 6));
    notes.setName("notes");
    unfold.setToolTipText(
        "Show the PSF's width, the noise, and what was done as a matter of routine.");
  }

  /** The verdict above the picture, whose place the notes take when they are unfolded. */
  JComponent around(JComponent picture, JComponent tool) {
    CardLayout cards = new CardLayout();
    JPanel middle = new JPanel(cards);
    middle.add(picture, "picture");
    middle.add(new JScrollPane(notes), "notes");
    unfold.addItemListener(event -> cards.next(middle));
    JPanel tools = new JPanel(new GridLayout(2, 1));
    tools.add(tool);
    tools.add(unfold);
    JScrollPane lines = new JScrollPane(status);
    lines.setBorder(null);
    JPanel top = new JPanel(new BorderLayout(4, 0));
    top.add(lines, BorderLayout.CENTER);
    top.add(tools, BorderLayout.LINE_END);
    top.add(kinds, BorderLayout.PAGE_END);
    JPanel panel = new JPanel(new BorderLayout(0, 4));
    panel.add(top, BorderLayout.PAGE_START);
    panel.add(middle, BorderLayout.CENTER);
    return panel;
  }

  /** In place of a verdict. */
  void say(String words) {
    show(NONE, words, "");
  }

  void show(Report report) {
    String warnings = String.join("\n", report.warnings());
    String details =
        report.summary().stream()
            .filter(line -> !line.startsWith("Warning"))
            .collect(Collectors.joining("\n"));
    if (report.verdict() == Verdict.UNCHANGED) {
      show(UNCHANGED, "Unchanged. " + warnings, details);
    } else if (warnings.isEmpty()) {
      show(GOOD, "Good. Nothing speaks against this result.", details);
    } else {
      int count = report.warnings().size();
      show(
          CHECK,
          "Check" + (count > 1 ? " these " + count + " warnings. " : ". ") + warnings,
          details);
    }
  }

  private void show(Color colour, String words, String details) {
    kinds.setVisible(words.contains(OpenQuestion.MICROSCOPE));
    status.setBackground(colour);
    status.setForeground(Color.BLACK);
    status.setText(Labels.in(words));
    status.setCaretPosition(0);
    notes.setText(Labels.in(details));
    notes.setCaretPosition(0);
  }
}
