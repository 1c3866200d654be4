<?xml version="1.0" encoding="UTF-8"?>
<!-- The class path of the Spark on which the exported SQL is tested. It is no module of the build. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.dowser</groupId>
  <artifactId>spark-for-tests</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.12</artifactId>
      <version>3.5.6</version>
    </dependency>
  </dependencies>
</project>
