<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>product</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>../scripts/beltrami</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../scripts/environment.sh</source>
      <outputDirectory>bin</outputDirectory>
    </file>
    <file>
      <source>bin/beltrami.cmd</source>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>dos</lineEnding>
    </file>
    <file>
      <source>${project.build.directory}/THIRD-PARTY.txt</source>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>NOTICE</include>
        <include>docs/*</include>
        <include>notebooks/*.ipynb</include>
        <include>notebooks/results.json</include>
        <include>notebooks/targets.csv</include>
        <include>notebooks/data/*</include>
        <!-- What new-plugin copies. -->
        <include>plugins/example/src/**</include>
        <include>plugins/example/standalone/*</include>
      </includes>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
    </dependencySet>
  </dependencySets>

  <moduleSets>
    <moduleSet>
      <useAllReactorProjects>true</useAllReactorProjects>
      <includes>
        <include>dev.beltrami:*:jar:*</include>
      </includes>
      <excludes>
        <exclude>dev.beltrami:beltrami-inference-tests</exclude>
      </excludes>
      <binaries>
        <attachmentClassifier>sources</attachmentClassifier>
        <outputDirectory>sources</outputDirectory>
        <includeDependencies>false</includeDependencies>
        <unpack>false</unpack>
      </binaries>
    </moduleSet>
    <moduleSet>
      <useAllReactorProjects>true</useAllReactorProjects>
      <includes>
        <include>dev.beltrami:*:jar:*</include>
      </includes>
      <excludes>
        <exclude>dev.beltrami:beltrami-inference-tests</exclude>
      </excludes>
      <binaries>
        <attachmentClassifier>javadoc</attachmentClassifier>
        <outputDirectory>javadoc</outputDirectory>
        <includeDependencies>false</includeDependencies>
        <unpack>false</unpack>
      </binaries>
    </moduleSet>
  </moduleSets>
</assembly>
