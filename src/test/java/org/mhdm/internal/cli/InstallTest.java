package org.mhdm.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.model.MhdmException;

class InstallTest {
  @TempDir Path home;

  @Test
  @EnabledOnOs(OS.WINDOWS)
  void anOlderPluginThatIsOpenIsNamedAndNoSecondOneIsAdded() throws IOException {
    Path archive = home.resolve("plugin.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      zip.putNextEntry(new ZipEntry("plugins/MHDM_Deconvolution-2.0.jar"));
    }
    Path plugins = Files.createDirectory(home.resolve("plugins"));
    Path older = Files.createFile(plugins.resolve("MHDM_Deconvolution-1.0.jar"));
    PrintWriter out = new PrintWriter(new StringWriter());
    try (InputStream running = new FileInputStream(older.toFile())) {
      String message =
          assertThrows(MhdmException.class, () -> Install.install(archive, home, out)).getMessage();
      assertTrue(message.startsWith(older + " cannot be replaced") && running.read() < 0, message);
    }
    assertEquals(Collections.singletonList(older), Disk.list(plugins));
    Install.install(archive, home, out);
    assertEquals(
        Collections.singletonList(plugins.resolve("MHDM_Deconvolution-2.0.jar")),
        Disk.list(plugins));
  }
}
