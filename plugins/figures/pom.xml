<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.beltrami</groupId>
    <artifactId>beltrami-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>beltrami-figures</artifactId>
  <description>Pictures of fields on surfaces and maps, and charts</description>

  <properties>
    <tests.jit>4</tests.jit>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.knowm.xchart</groupId>
      <artifactId>xchart</artifactId>
      <version>4.0.3</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.15.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.xmlgraphics</groupId>
      <artifactId>batik-svggen</artifactId>
      <version>1.19</version>
    </dependency>
    <dependency>
      <groupId>org.apache.xmlgraphics</groupId>
      <artifactId>batik-util</artifactId>
      <version>1.19</version>
    </dependency>
    <dependency>
      <groupId>de.rototor.pdfbox</groupId>
      <artifactId>graphics2d</artifactId>
      <version>3.0.5</version>
    </dependency>
    <!-- Also for the font that it carries, so that figures look alike everywhere and need none installed. -->
    <dependency>
      <groupId>org.apache.pdfbox</groupId>
      <artifactId>pdfbox</artifactId>
      <version>3.0.8</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-manifolds</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-matern</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-vector-fields</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-graphs</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-mesh</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-eigensolvers</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
