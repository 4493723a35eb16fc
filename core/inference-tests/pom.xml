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

  <artifactId>beltrami-inference-tests</artifactId>
  <description>The tests of core's inference. They need real kernels, which core cannot depend on</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <jar.skipIfEmpty>true</jar.skipIfEmpty>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-matern</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-manifolds</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-mesh</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-graphs</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-vector-fields</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-fractional</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-eigensolvers</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-openblas</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
