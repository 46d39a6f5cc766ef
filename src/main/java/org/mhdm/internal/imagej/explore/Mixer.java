package org.mhdm.internal.imagej.explore;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.util.Arrays;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import javax.swing.SpinnerNumberModel;
import javax.swing.SwingConstants;

/** The slider for the step, and a weight for each scale. */
@SuppressWarnings("serial")
final class Mixer extends JPanel {
  private static final int PERCENT = 100;

  private final JSlider step;
  private final JSpinner[] weights;

  Mixer(int scales, Runnable changed, Runnable export) {
    super(new BorderLayout(8, 4));
    step = new JSlider(0, scales - 1, scales - 1);
    weights = new JSpinner[scales];
    step.setName("step");
    step.setToolTipText("Move from the coarsest scale to the finest.");
    step.setMajorTickSpacing(1 + scales / 30);
    step.setPaintLabels(true);
    step.setPaintTicks(true);
    step.addChangeListener(
        event -> {
          for (int n = 0; n < scales; n++) {
            weights[n].setEnabled(n <= step.getValue());
          }
          changed.run();
        });
    JPanel labels = new JPanel(new GridLayout(2, 1));
    labels.add(new JLabel("Step n"));
    labels.add(new JLabel("Weight (%)"));
    JPanel controls = new JPanel(new GridLayout(2, 1));
    controls.add(step);
    controls.add(weightRow(changed));
    add(labels, BorderLayout.WEST);
    add(controls, BorderLayout.CENTER);
    add(buttons(export), BorderLayout.SOUTH);
  }

  Mix mix() {
    return new Mix(
        step.getValue(),
        Arrays.stream(weights)
            .mapToDouble(weight -> (Integer) weight.getValue() / (double) PERCENT)
            .toArray());
  }

  private JScrollPane weightRow(Runnable changed) {
    JPanel row = new JPanel(new GridLayout(2, weights.length, 2, 0));
    for (int n = 0; n < weights.length; n++) {
      row.add(new JLabel("u_" + n, SwingConstants.CENTER));
    }
    for (int n = 0; n < weights.length; n++) {
      weights[n] =
          new JSpinner(
              new SpinnerNumberModel(PERCENT, 0, (int) (PERCENT * Mix.LARGEST_WEIGHT), 10));
      weights[n].setName("weight " + n);
      weights[n].setToolTipText(
          n == 0
              ? "This scale holds the mean, so its weight changes the total intensity."
              : "Below 100 softens this scale, and above 100 stresses it.");
      weights[n].addChangeListener(event -> changed.run());
      row.add(weights[n]);
    }
    JScrollPane pane =
        new JScrollPane(
            row, JScrollPane.VERTICAL_SCROLLBAR_NEVER, JScrollPane.HORIZONTAL_SCROLLBAR_AS_NEEDED);
    pane.setBorder(null);
    pane.setPreferredSize(
        new Dimension(
            0,
            row.getPreferredSize().height
                + pane.getHorizontalScrollBar().getPreferredSize().height));
    return pane;
  }

  private JPanel buttons(Runnable export) {
    JButton reset = new JButton("Reset");
    reset.setToolTipText("Back to the restored image: all steps, each at 100%.");
    reset.addActionListener(
        event -> {
          Arrays.stream(weights).forEach(weight -> weight.setValue(PERCENT));
          step.setValue(step.getMaximum());
        });
    JButton button = new JButton("Export");
    button.setToolTipText(
        "Open this mix of the scales as a new image, for all channels and frames.");
    button.addActionListener(event -> export.run());
    JPanel buttons = new JPanel(new FlowLayout(FlowLayout.RIGHT));
    buttons.add(reset);
    buttons.add(button);
    return buttons;
  }
}
