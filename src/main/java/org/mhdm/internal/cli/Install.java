package org.mhdm.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.disk.FijiFolder;
import org.mhdm.internal.report.Version;
import org.mhdm.model.MhdmException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/**
 * {@code mhdm install}: copies the plugin, and the libraries that are lacking, into ImageJ or Fiji.
 */
final class Install implements Subcommand {
  private static final String ZIP = "MHDM_Deconvolution-" + Version.NUMBER + "-imagej.zip";
  private static final String LIBRARIES = "plugins/jars/";

  @Override
  public CommandSpec spec() {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage().description("Install the plugin in Fiji or ImageJ.");
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("DIR")
            .arity("1")
            .required(true)
            .type(String.class)
            .description("Fiji's or ImageJ's folder, which holds the folder plugins.")
            .build());
    return spec;
  }

  @Override
  public int run(ParseResult arguments, PrintWriter out, PrintWriter err) {
    Path home = FijiFolder.home(Paths.get(arguments.matchedPositionalValue(0, "")));
    install(zip(), home, out);
    out.println("Restart ImageJ or Fiji, and look under Plugins > MHDM.");
    return 0;
  }

  /** Installs the jars of an archive that is laid out as ImageJ's folder is. */
  static void install(Path archive, Path home, PrintWriter out) {
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      // The libraries come first, so that a failure never leaves a plugin that cannot start.
      List<ZipEntry> jars =
          zip.stream()
              .filter(entry -> entry.getName().endsWith(".jar"))
              .sorted(Comparator.comparing(entry -> !entry.getName().startsWith(LIBRARIES)))
              .collect(Collectors.toList());
      for (ZipEntry jar : jars) {
        install(zip, jar, home, out);
      }
    } catch (IOException e) {
      throw Failures.writing(home.resolve("plugins"), e);
    }
  }

  /**
   * A library is added only if no version of it is there; the plugin replaces its other versions.
   */
  private static void install(ZipFile zip, ZipEntry jar, Path home, PrintWriter out)
      throws IOException {
    Path target = home.resolve(jar.getName());
    List<Path> present = versions(home, target.getFileName().toString());
    if (jar.getName().startsWith(LIBRARIES) && !present.isEmpty()) {
      return;
    }
    for (Path other : present) {
      Disk.requireClosed(other);
    }
    Files.createDirectories(target.getParent());
    try (InputStream bytes = zip.getInputStream(jar)) {
      Disk.replace(target, made -> Files.copy(bytes, made), earlier -> {});
    }
    out.println("Installed " + target);
    present.remove(target);
    for (Path other : present) {
      Files.delete(other);
      out.println("Removed " + other);
    }
  }

  /** The jars of the same name, whatever their version, where ImageJ and Fiji look for them. */
  private static List<Path> versions(Path home, String fileName) throws IOException {
    String name = fileName.replaceFirst("-\\d.*", "");
    List<Path> found = new ArrayList<>();
    for (String folder : Arrays.asList("jars", "plugins", LIBRARIES)) {
      if (Files.isDirectory(home.resolve(folder))) {
        try (DirectoryStream<Path> jars =
            Files.newDirectoryStream(home.resolve(folder), name + "{,-[0-9]*}.jar")) {
          jars.forEach(found::add);
        }
      }
    }
    return found;
  }

  private static Path zip() {
    try {
      Path zip =
          Paths.get(Install.class.getProtectionDomain().getCodeSource().getLocation().toURI())
              .resolveSibling(ZIP);
      if (!Files.isRegularFile(zip)) {
        throw new MhdmException(
            zip + " is missing. It is built beside mhdm.jar, and must stay there.");
      }
      return zip;
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
