package io.dowser.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/** Packs one test class, for a JVM that has no test class path. */
public final class ClassJar {
  private ClassJar() {}

  /** Writes a new jar into a folder, and returns it. */
  public static Path write(Path folder, Class<?> type) throws IOException {
    String name = type.getName().replace('.', '/') + ".class";
    Path jar = Files.createTempDirectory(folder, "jar").resolve("extra.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        InputStream in = type.getResourceAsStream("/" + name)) {
      out.putNextEntry(new JarEntry(name));
      in.transferTo(out);
    }
    return jar;
  }
}
