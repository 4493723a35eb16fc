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

  <artifactId>beltrami-data</artifactId>
  <description>Tables and grids, in and out</description>

  <dependencies>
    <dependency>
      <groupId>dev.beltrami</groupId>
      <artifactId>beltrami-core</artifactId>
    </dependency>
    <dependency>
      <groupId>tech.tablesaw</groupId>
      <artifactId>tablesaw-core</artifactId>
      <version>0.44.4</version>
    </dependency>
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
      <version>0.13.0</version>
    </dependency>
    <dependency>
      <groupId>com.ibm.icu</groupId>
      <artifactId>icu4j</artifactId>
      <version>74.2</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.15.0</version>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil</artifactId>
      <version>8.5.13</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-core</artifactId>
    </dependency>
    <dependency>
      <!-- Without a provider, SLF4J complains on standard error. An application with its own excludes this. -->
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.12</version>
      <scope>runtime</scope>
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
      <artifactId>beltrami-eigensolvers</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
