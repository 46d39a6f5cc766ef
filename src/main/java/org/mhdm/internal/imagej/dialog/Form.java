package org.mhdm.internal.imagej.dialog;

import ij.IJ;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.GUI;
import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.JToggleButton;
import javax.swing.KeyStroke;
import javax.swing.ScrollPaneConstants;
import javax.swing.Timer;
import javax.swing.WindowConstants;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.screen.Windows;
import org.mhdm.internal.report.Labels;
import org.mhdm.internal.saved.SavedSettings;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * A dialog that is not modal: a few fields, more under Advanced, and Help, Reset, Cancel and OK. It
 * remembers what was last accepted, for the next dialog alone: macros never see it.
 */
public final class Form {
  private static final Color ERROR = new Color(0xB00020);

  /** Milliseconds between looks at the fields. */
  private static final int REFRESH = 100;

  /** The pixels that one notch of the mouse wheel scrolls. */
  private static final int SCROLL = 16;

  private final Timer timer = new Timer(REFRESH, event -> refresh());
  private final List<Runnable> watchers = new ArrayList<>();
  private final Map<String, JLabel> headings = new HashMap<>();
  private final JPanel side = new JPanel(new BorderLayout(0, 6));
  private final JDialog dialog;
  private final List<Field> fields = new ArrayList<>();
  private final List<Field> advanced;
  private final Consumer<Map<String, String>> check;
  private final JTextArea message = text(1);
  private final JScrollPane advancedPane;
  private final JToggleButton advancedButton = new JToggleButton("Advanced");
  private final JPanel tools = new JPanel(new FlowLayout(FlowLayout.LEADING, 4, 0));
  private final JPanel main = new JPanel(new BorderLayout(0, 6));
  private final JPanel entries = new JPanel(new BorderLayout(0, 6));
  private final CompletableFuture<Map<String, String>> answer = new CompletableFuture<>();

  /** The check refuses bad values with an MhdmException, and the dialog then stays open. */
  public Form(
      String title, List<Field> basic, List<Field> advanced, Consumer<Map<String, String>> check) {
    this.advanced = advanced;
    this.check = check;
    fields.addAll(basic);
    fields.addAll(advanced);
    // Owned by ImageJ's toolbar, it would be stacked with that, behind the images.
    dialog = new JDialog((Dialog) null, title, false);
    dialog.setIconImages(IJ.getInstance().getIconImages());
    advancedPane =
        new JScrollPane(
            panel(advanced),
            ScrollPaneConstants.VERTICAL_SCROLLBAR_ALWAYS,
            ScrollPaneConstants.HORIZONTAL_SCROLLBAR_NEVER);
    advancedPane.getVerticalScrollBar().setUnitIncrement(SCROLL);
    advancedPane.setVisible(false);
    message.setForeground(ERROR);
    message.setName("message");
    JScrollPane basicPane = new JScrollPane(panel(basic));
    basicPane.setBorder(null);
    basicPane.getVerticalScrollBar().setUnitIncrement(SCROLL);
    entries.add(basicPane, BorderLayout.CENTER);
    entries.add(message, BorderLayout.PAGE_END);
    main.add(entries, BorderLayout.CENTER);
    if (!advanced.isEmpty()) {
      advancedButton.setToolTipText("Show or hide the settings that are rarely needed.");
      advancedButton.addItemListener(event -> showAdvanced());
      tools.add(advancedButton);
    }
    tools.add(button("Reset", "Go back to the defaults.", () -> setValues(Collections.emptyMap())));
  }

  /** Builds a form on the event thread, shows it, and waits for its values. Null if cancelled. */
  public static Map<String, String> ask(Supplier<Form> builder) {
    try {
      return CompletableFuture.supplyAsync(() -> builder.get().show(), EventQueue::invokeLater)
          .thenCompose(form -> form.answer)
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof MhdmException ? (MhdmException) e.getCause() : e;
    }
  }

  /** A sentence or two above the fields. */
  public Form withIntroduction(String words) {
    JTextArea introduction = text(2);
    introduction.setText(words);
    main.add(introduction, BorderLayout.PAGE_START);
    return this;
  }

  /**
   * Puts the microscope's fields beside the others.
   *
   * @param image whose file fills them in, or null
   */
  public Form withMicroscope(PixelSource image) {
    setSide(new MicroscopePane(this, image).component());
    return this;
  }

  /** Adds a button that takes the values of an earlier run. */
  public Form withSettingsLoader() {
    tools.add(
        button(
            "Load...",
            "Take the settings from a restored TIFF or its run.json.",
            () -> {
              String path = new OpenDialog("Load the settings of a result").getPath();
              if (path != null) {
                attempt(() -> load(SavedSettings.read(Paths.get(path))));
              }
            }));
    return this;
  }

  /** Wrapping text that looks like a label, and can be copied. */
  static JTextArea text(int rows) {
    JTextArea text = new JTextArea(rows, 36);
    text.setEditable(false);
    text.setFocusable(false);
    text.setOpaque(false);
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    return text;
  }

  /** Puts a preview above the fields. It is what shrinks on a small screen. */
  void setPreview(JComponent preview) {
    main.add(entries, BorderLayout.PAGE_END);
    main.add(preview, BorderLayout.CENTER);
  }

  /** Beside the fields, and above Advanced. */
  private void setSide(JComponent pane) {
    side.add(pane, BorderLayout.PAGE_START);
  }

  /** Takes more fields, and returns their panel for the caller to place. */
  JPanel adopt(List<Field> more) {
    fields.addAll(more);
    return panel(more);
  }

  /** Calls it on the event thread, several times a second while the dialog is open. */
  void onRefresh(Runnable watcher) {
    watchers.add(watcher);
  }

  void whenClosed(Runnable action) {
    dialog.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            action.run();
          }
        });
  }

  void cancel() {
    close(null);
  }

  /** The options of a macro line that does what the fields say. */
  Map<String, String> values() {
    return values(Field::isGiven);
  }

  private Map<String, String> values(Predicate<Field> wanted) {
    Map<String, String> values = new LinkedHashMap<>();
    Map<String, String> texts = texts();
    fields.stream()
        .filter(field -> field.applies(texts))
        .filter(wanted)
        .forEach(field -> values.put(field.key(), field.text()));
    return values;
  }

  private Map<String, String> texts() {
    return fields.stream().collect(Collectors.toMap(Field::key, Field::text));
  }

  private void refresh() {
    Map<String, String> texts = texts();
    boolean changed = false;
    for (Field field : fields) {
      changed |= field.setVisible(field.applies(texts));
    }
    if (changed) {
      headings.forEach(
          (heading, label) ->
              label.setVisible(
                  fields.stream()
                      .anyMatch(field -> field.heading().equals(heading) && field.applies(texts))));
      showAdvanced();
    }
    watchers.forEach(Runnable::run);
  }

  private void load(Settings settings) {
    Map<String, String> values = values();
    for (Option<?> option : Option.all()) {
      values.put(
          option.key(),
          settings.isDefault(option) && !option.isFlag() ? null : settings.text(option));
    }
    setValues(values);
  }

  /** Sets one field, as if the user had. */
  void set(String key, String text) {
    fields.stream().filter(field -> field.key().equals(key)).forEach(field -> field.setText(text));
  }

  /** A setting that is not at its default is never left out of sight. */
  private void setValues(Map<String, String> values) {
    for (Field field : fields) {
      field.reset();
      Optional.ofNullable(values.get(field.key())).ifPresent(field::setText);
    }
    message.setText("");
    if (advanced.stream().anyMatch(Field::isChanged)) {
      advancedButton.setSelected(true);
    }
  }

  private Form show() {
    JPanel content = new JPanel(new BorderLayout(8, 6));
    content.setBorder(BorderFactory.createEmptyBorder(10, 10, 10, 10));
    content.add(main, BorderLayout.CENTER);
    side.add(advancedPane, BorderLayout.CENTER);
    content.add(side, BorderLayout.LINE_END);
    content.add(buttons(), BorderLayout.PAGE_END);
    plainFonts(content);
    headings.values().forEach(label -> label.setFont(label.getFont().deriveFont(Font.BOLD)));
    dialog.setContentPane(content);
    dialog.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    whenClosed(this::cancel);
    dialog
        .getRootPane()
        .registerKeyboardAction(
            event -> cancel(),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    attempt(() -> setValues(MacroOptions.parse(Prefs.get(preference(), ""))));
    refresh();
    dialog.pack();
    GUI.centerOnImageJScreen(dialog);
    // Only now that its width is known does wrapped text know its height.
    resize();
    Windows.placeBeside(WindowManager.getCurrentWindow(), dialog);
    dialog.setVisible(true);
    WindowManager.addWindow(dialog);
    timer.start();
    return this;
  }

  private JPanel buttons() {
    JButton ok = button("OK", "Run with these settings.", () -> attempt(this::accept));
    JPanel actions = new JPanel(new FlowLayout(FlowLayout.TRAILING, 4, 0));
    actions.add(button("Help", "How to use and judge MHDM. Works offline.", HelpWindow::show));
    actions.add(button("Cancel", "Close, and do nothing.", this::cancel));
    actions.add(ok);
    dialog.getRootPane().setDefaultButton(ok);
    JPanel buttons = new JPanel(new BorderLayout(20, 0));
    buttons.add(tools, BorderLayout.LINE_START);
    buttons.add(actions, BorderLayout.LINE_END);
    return buttons;
  }

  private void accept() {
    check.accept(values());
    Prefs.set(
        preference(),
        MacroOptions.format(values(field -> field.isChanged() && field.isRemembered())));
    close(values());
  }

  void attempt(Runnable action) {
    try {
      action.run();
    } catch (MhdmException | InvalidPathException e) {
      message.setText(
          Labels.in(
              e.getMessage(), fields.stream().collect(Collectors.toMap(Field::key, Field::label))));
      resize();
    }
  }

  private void close(Map<String, String> values) {
    timer.stop();
    WindowManager.removeWindow(dialog);
    dialog.dispose();
    answer.complete(values);
  }

  private void showAdvanced() {
    advancedPane.setPreferredSize(null);
    Dimension whole = advancedPane.getPreferredSize();
    advancedPane.setPreferredSize(
        new Dimension(
            whole.width,
            Math.min(
                whole.height,
                side.getComponentCount() > 1 ? 0 : Math.max(360, main.getPreferredSize().height))));
    advancedPane.setVisible(advancedButton.isSelected());
    resize();
  }

  /** Gives the dialog the size that its contents need, as far as the screen has room. */
  private void resize() {
    dialog.pack();
    Windows.keepOnScreen(dialog);
    dialog.validate();
  }

  private String preference() {
    return "mhdm." + dialog.getTitle().replaceAll("\\W", "");
  }

  private JPanel panel(List<Field> some) {
    JPanel rows = new JPanel(new GridBagLayout());
    GridBagConstraints line = new GridBagConstraints();
    line.gridx = 0;
    line.gridwidth = 2;
    line.anchor = GridBagConstraints.LINE_START;
    line.insets = new Insets(6, 4, 0, 4);
    for (Field field : some) {
      if (!field.heading().isEmpty() && !headings.containsKey(field.heading())) {
        rows.add(headings.computeIfAbsent(field.heading(), text -> new JLabel(text)), line);
      }
      field.addTo(rows);
    }
    JPanel top = new JPanel(new BorderLayout());
    top.add(rows, BorderLayout.PAGE_START);
    return top;
  }

  static JButton button(String label, String tip, Runnable action) {
    JButton button = new JButton(label);
    button.setToolTipText(tip);
    button.addActionListener(event -> action.run());
    return button;
  }

  /** Swing's default look sets everything in bold, unlike ImageJ's own dialogs. */
  private static void plainFonts(Component component) {
    component.setFont(component.getFont().deriveFont(Font.PLAIN));
    if (component instanceof Container) {
      Arrays.stream(((Container) component).getComponents())
          .filter(child -> child.getFont() != null)
          .forEach(Form::plainFonts);
    }
  }
}
