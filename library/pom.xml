<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.beltrami</groupId>
    <artifactId>beltrami-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>beltrami-library</artifactId>
  <packaging>pom</packaging>
  <description>Spaces, kernels and inference, without Jupyter, tables or figures</description>

  <dependencies>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-openblas</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-eigensolvers</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-mesh</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-manifolds</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-graphs</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-matern</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-vector-fields</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-fractional</artifactId>
    </dependency>
  </dependencies>
</project>
