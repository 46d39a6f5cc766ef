package org.mhdm.internal.imagej.dialog;

import ij.WindowManager;
import ij.io.DirectoryChooser;
import ij.io.OpenDialog;
import ij.util.Tools;
import java.awt.BorderLayout;
import java.awt.GridBagConstraints;
import java.awt.Insets;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JTextField;
import javax.swing.ListCellRenderer;
import org.mhdm.internal.study.Parameter;
import org.mhdm.internal.text.Rounding;
import org.mhdm.model.Option;

/** One control of a dialog, whose value is the text of a macro option; empty text is no value. */
public final class Field {
  /** The slider's notches in one doubling. */
  private static final int NOTCHES = 8;

  private final String key;
  private final String label;
  private final String help;
  private String initial = "";

  /** Whether a macro line needs the option even where it has its initial value. */
  private boolean always;

  /** Whether the next dialog starts with it. */
  private boolean remembered = true;

  private String heading = "";
  private Predicate<Map<String, String>> applies = texts -> true;
  private final JLabel name = new JLabel();
  private JComboBox<String> list;
  private JComponent control;
  private Supplier<String> reader;
  private Consumer<String> writer;

  private Field(String key, String label, String help) {
    this.key = key;
    this.label = label;
    this.help = help;
  }

  /** The control that suits an option. */
  public static Field of(Parameter<?> option) {
    Field field = new Field(option.key(), option.label(), option.help());
    field.initial = Objects.toString(option.initial(), "");
    if (field.initial.matches("\\d*\\.\\d{7,}")) {
      field.initial = number(Double.parseDouble(field.initial));
    }
    if (option.key().equals(Option.PAGES.key())) {
      field.initial = "";
      field.makeList(Arrays.asList("", "slices", "frames"), false);
    } else if (option.key().equals(Option.DEVICE.key())) {
      // It can be typed in, since listing the devices would load OpenCL unasked.
      field.makeList(option.choices(), true);
    } else if (option.isFlag()) {
      field.makeCheckBox();
    } else if (!option.choices().isEmpty()) {
      field.makeList(option.choices(), false);
    } else if (option.key().matches("(.*_)?psf|phase")) {
      field.makeImageList();
    } else if (option.key().equals(Option.STRENGTH.key())) {
      field.makeSlider();
    } else {
      field.makeText(7);
    }
    field.reset();
    return field;
  }

  /** Fields for those of a tool's parameters that are wanted. */
  public static List<Field> of(List<Parameter<?>> parameters, Predicate<Parameter<?>> wanted) {
    return parameters.stream().filter(wanted).map(Field::of).collect(Collectors.toList());
  }

  public static Field of(Option<?> option) {
    return of(Parameter.of(option));
  }

  /** An open window or a file. */
  public static Field image(String key, String label, String help) {
    Field field = new Field(key, label, help);
    field.makeImageList();
    return field;
  }

  public static Field folder(Parameter<String> folder) {
    String label = folder.label();
    Field field = new Field(folder.key(), label, folder.help());
    field.makeText(24);
    field.addBrowser(() -> new DirectoryChooser(label).getDirectory());
    return field;
  }

  /** Starts from another value than a macro would, and is therefore always recorded. */
  public Field startingAt(String value) {
    initial = value;
    always = true;
    reset();
    return this;
  }

  /** Five digits at most, and nothing for NaN. */
  static String number(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    return BigDecimal.valueOf(value).round(new MathContext(5)).stripTrailingZeros().toPlainString();
  }

  /** Starts from what the image says, which a macro need not repeat nor the next dialog know. */
  Field ofThisImage(String value) {
    initial = value;
    remembered = false;
    reset();
    return this;
  }

  Field under(String group) {
    heading = group;
    return this;
  }

  /** Is shown, and counts, only while the texts of all fields pass this test. */
  Field onlyIf(Predicate<Map<String, String>> test) {
    applies = test;
    return this;
  }

  /** Does not offer the window of this title. */
  void without(String title) {
    if (list != null && list.isEditable()) {
      list.removeItem(title);
    }
  }

  boolean applies(Map<String, String> texts) {
    return applies.test(texts);
  }

  /** Returns whether that is a change. */
  boolean setVisible(boolean visible) {
    boolean changes = visible != control.isVisible();
    name.setVisible(visible);
    control.setVisible(visible);
    return changes;
  }

  boolean isRemembered() {
    return remembered;
  }

  String heading() {
    return heading;
  }

  String label() {
    return label;
  }

  String key() {
    return key;
  }

  String text() {
    return reader.get().trim();
  }

  void setText(String text) {
    writer.accept(text);
  }

  void reset() {
    setText(initial);
  }

  boolean isChanged() {
    return !text().equals(initial);
  }

  /** Whether a macro line must name it. */
  boolean isGiven() {
    return !text().isEmpty() && (always || isChanged());
  }

  /** Adds its label and control as the next row of a panel that has a grid bag layout. */
  void addTo(JPanel panel) {
    name.setText(control instanceof JCheckBox ? "" : label);
    GridBagConstraints cell = new GridBagConstraints();
    cell.insets = new Insets(2, 4, 2, 4);
    cell.anchor = GridBagConstraints.LINE_END;
    cell.gridx = 0;
    panel.add(name, cell);
    cell.gridx = 1;
    cell.weightx = 1;
    cell.fill = GridBagConstraints.HORIZONTAL;
    panel.add(control, cell);
    name.setLabelFor(control);
    name.setToolTipText(tip());
  }

  private String tip() {
    return "<html><p width=320>"
        + HelpWindow.escaped(help)
        + "<br>In a macro: <tt>"
        + key
        + "</tt>";
  }

  private void use(JComponent input, Supplier<String> read, Consumer<String> write) {
    input.setName(key);
    input.setToolTipText(tip());
    control = input;
    reader = read;
    writer = write;
  }

  private void makeCheckBox() {
    JCheckBox box = new JCheckBox(label);
    use(
        box,
        () -> String.valueOf(box.isSelected()),
        text -> box.setSelected(Boolean.parseBoolean(text)));
  }

  private void makeText(int columns) {
    JTextField box = new JTextField(columns);
    use(box, box::getText, box::setText);
  }

  private void makeList(List<String> items, boolean editable) {
    list = new JComboBox<>(items.toArray(new String[0]));
    list.setEditable(editable);
    // A window's title is text, even if it starts like HTML.
    ((JComponent) list.getRenderer()).putClientProperty("html.disable", true);
    if (editable) {
      list.setPrototypeDisplayValue("a window's title");
    } else {
      ListCellRenderer<? super String> plain = list.getRenderer();
      list.setRenderer(
          (all, item, index, selected, focused) ->
              plain.getListCellRendererComponent(all, words(item), index, selected, focused));
    }
    use(
        list,
        () -> Objects.toString(editable ? list.getEditor().getItem() : list.getSelectedItem(), ""),
        list::setSelectedItem);
  }

  private static String words(String choice) {
    switch (Objects.toString(choice, "")) {
      case "":
        return "as the file says";
      case "slices":
        return "slices of a volume";
      case "frames":
        return "frames of a time-lapse";
      case "selection":
        return "the selection only";
      case "whole":
        return "the whole image";
      default:
        return choice;
    }
  }

  private void makeImageList() {
    List<String> titles = new ArrayList<>(Arrays.asList(WindowManager.getImageTitles()));
    titles.add(0, "");
    makeList(titles, true);
    addBrowser(() -> new OpenDialog(label).getPath());
  }

  /** A logarithmic slider from a quarter to four, beside a box for an exact number. */
  private void makeSlider() {
    JTextField box = new JTextField(4);
    JSlider slider = new JSlider(-2 * NOTCHES, 2 * NOTCHES, 0);
    slider.setToolTipText(tip());
    slider.addChangeListener(
        event -> box.setText(Rounding.text(Math.pow(2, slider.getValue() / (double) NOTCHES))));
    use(
        box,
        box::getText,
        text -> {
          slider.setValue(
              (int)
                  Math.round(
                      NOTCHES
                          * Math.log(Tools.parseDouble(text.replace(',', '.'), 1))
                          / Math.log(2)));
          box.setText(text);
        });
    box.addFocusListener(
        new FocusAdapter() {
          @Override
          public void focusLost(FocusEvent event) {
            setText(text());
          }
        });
    JPanel scale = row(slider, new JLabel("sharper"));
    scale.add(new JLabel("  gentler"), BorderLayout.LINE_START);
    control = row(scale, box);
  }

  private void addBrowser(Supplier<String> chooser) {
    JButton browse = new JButton("...");
    browse.setMargin(new Insets(0, 4, 0, 4));
    browse.setToolTipText("Browse");
    browse.addActionListener(event -> Optional.ofNullable(chooser.get()).ifPresent(this::setText));
    control = row(control, browse);
  }

  private static JPanel row(JComponent wide, JComponent last) {
    JPanel row = new JPanel(new BorderLayout(6, 0));
    row.add(wide, BorderLayout.CENTER);
    row.add(last, BorderLayout.LINE_END);
    return row;
  }
}
