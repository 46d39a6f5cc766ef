<?xml version="1.0" encoding="UTF-8"?>
<!-- For plain ImageJ: the plugin, and the libraries that only Fiji has. It unpacks into ImageJ's folder. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>imagej</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>${project.build.directory}/${project.build.finalName}.jar</source>
      <outputDirectory>plugins</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>examples</directory>
      <outputDirectory>macros/MHDM</outputDirectory>
      <includes>
        <include>*.ijm</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>plugins/jars</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>org.scijava:*</include>
        <include>net.imglib2:*</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
