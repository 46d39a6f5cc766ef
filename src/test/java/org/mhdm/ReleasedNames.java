package org.mhdm;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.commands.Deconvolve;
import org.mhdm.internal.batch.Summary;
import org.mhdm.internal.cli.Main;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.ResultPage;
import org.mhdm.internal.report.Thumbnail;
import org.mhdm.internal.study.Parameter;
import org.mhdm.model.Option;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleException;

/**
 * Lists all that a program or macro can be written against, one name a line. Run it as a program at
 * a release, and keep what it prints in {@code released-names.txt}.
 */
final class ReleasedNames {
  private final Set<String> names = new TreeSet<>();

  private ReleasedNames() {}

  public static void main(String[] args) throws Exception {
    all().forEach(System.out::println);
  }

  static Set<String> all() throws IOException, ReflectiveOperationException, ModuleException {
    ReleasedNames list = new ReleasedNames();
    for (String folder : new String[] {"", "model/", "commands/"}) {
      for (String file : new File("src/main/java/org/mhdm/" + folder).list()) {
        if (file.matches("[A-Z].*\\.java")) {
          list.addClass(
              Class.forName("org.mhdm." + folder.replace('/', '.') + file.replace(".java", "")));
        }
      }
    }
    Option.all().forEach(option -> list.addKey("option", option.key(), option.choices()));
    Files.readAllLines(Paths.get("plugins.config")).stream()
        .filter(line -> line.contains("org.mhdm"))
        .forEach(line -> list.names.add("menu " + line.split("\"", -1)[1]));
    list.addToolKeys();
    list.addFlags();
    list.addResults();
    return list.names;
  }

  private void addClass(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return;
    }
    names.add("class " + type.getName());
    List<Member> members = new ArrayList<>(Arrays.asList(type.getConstructors()));
    members.addAll(Arrays.asList(type.getMethods()));
    members.addAll(Arrays.asList(type.getFields()));
    for (Member member : members) {
      if (member.getDeclaringClass().getName().startsWith("org.mhdm")) {
        names.add("member " + type.getName() + " " + signature(member));
      }
    }
    if (Command.class.isAssignableFrom(type)) {
      CommandInfo info = new CommandInfo(type.asSubclass(Command.class));
      info.inputs()
          .forEach(
              item ->
                  names.add(
                      "input "
                          + type.getSimpleName()
                          + " "
                          + item.getName()
                          + " "
                          + item.getType().getName()));
      info.outputs()
          .forEach(
              item ->
                  names.add(
                      "output "
                          + type.getSimpleName()
                          + " "
                          + item.getName()
                          + " "
                          + item.getType().getName()));
    }
  }

  private static String signature(Member member) {
    String start = (Modifier.isStatic(member.getModifiers()) ? "static " : "") + member.getName();
    if (member instanceof Field) {
      return start + " " + ((Field) member).getGenericType().getTypeName();
    }
    return start
        + Arrays.toString(((Executable) member).getGenericParameterTypes())
        + (member instanceof Method
            ? " " + ((Method) member).getGenericReturnType().getTypeName()
            : "");
  }

  private void addKey(String owner, String key, List<String> choices) {
    names.add(owner + " " + key);
    choices.forEach(choice -> names.add(owner + " " + key + "=" + choice));
  }

  /** The macro keys of the other commands, which declare them as constants. */
  private void addToolKeys() throws ReflectiveOperationException {
    String[] tools = {
      "imagej.Deconvolution",
      "imagej.FolderRequest",
      "imagej.menu.OpenSampleEntry",
      "imagej.menu.CompareEntry",
      "imagej.menu.SaveReportEntry",
      "imagej.explore.Mix",
      "beads.BeadMeasurement",
      "study.Simulation",
      "study.Comparison",
      "study.reproduction.Reproduction"
    };
    for (String tool : tools) {
      for (Field field : Class.forName("org.mhdm.internal." + tool).getDeclaredFields()) {
        field.setAccessible(true);
        Object value = Modifier.isStatic(field.getModifiers()) ? field.get(null) : null;
        for (Object one :
            value instanceof List ? (List<?>) value : Collections.singletonList(value)) {
          String owner = "key " + tool.replaceFirst(".*\\.", "");
          if (one instanceof Parameter) {
            addKey(owner, ((Parameter<?>) one).key(), ((Parameter<?>) one).choices());
          } else if (one instanceof String && ((String) one).matches("[a-z_]+")) {
            names.add(owner + " " + one);
          }
        }
      }
    }
  }

  private void addFlags() throws ReflectiveOperationException {
    Method run =
        Main.class.getDeclaredMethod("run", PrintWriter.class, PrintWriter.class, String[].class);
    run.setAccessible(true);
    for (String command :
        new String[] {
          "deconvolve",
          "beads",
          "simulate",
          "compare",
          "reproduce",
          "validate",
          "devices",
          "imagej",
          "install"
        }) {
      StringWriter help = new StringWriter();
      run.invoke(
          null,
          new PrintWriter(help),
          new PrintWriter(new StringWriter()),
          new String[] {command, "--help"});
      Matcher flags =
          Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--[\\w-]+)").matcher(help.toString());
      while (flags.find()) {
        names.add("flag " + command + " " + flags.group(2));
        names.add("flag " + command + " " + Objects.toString(flags.group(1), flags.group(2)));
      }
    }
  }

  /** The properties of a restored stack, the fields of its report, and the names of its files. */
  private void addResults() throws ModuleException {
    CommandModule run = new CommandModule(new CommandInfo(Deconvolve.class));
    run.setInput("image", IJ.openImage("sample-images/cell-stack.tif"));
    // A property is set only where it has a value, so the run needs a warning.
    run.setInput("options", "max_steps=4");
    run.run();
    String[] properties = ((ImagePlus) run.getOutput("restored")).getPropertiesAsArray();
    for (int i = 0; i < properties.length; i += 2) {
      names.add("property " + properties[i]);
    }
    JsonObject report = JsonParser.parseString((String) run.getOutput("report")).getAsJsonObject();
    report.keySet().forEach(key -> names.add("run.json " + key));
    report
        .getAsJsonArray("channels")
        .get(0)
        .getAsJsonObject()
        .keySet()
        .forEach(key -> names.add("run.json channels[]." + key));
    Arrays.stream(Product.values())
        .forEach(product -> names.add("file " + product.stem() + ".tif " + product.title()));
    Stream.of(ResultPage.NAME, Thumbnail.NAME).forEach(name -> names.add("file " + name));
    IntStream.range(0, Summary.COLUMNS.size())
        .forEach(i -> names.add("summary.csv " + i + " " + Summary.COLUMNS.get(i)));
  }
}
