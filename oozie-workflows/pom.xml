<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.dowser</groupId>
    <artifactId>dowser-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>oozie-workflows</artifactId>
  <description>The Oozie applications and the actions that they call.</description>

  <dependencies>
    <dependency>
      <groupId>io.dowser</groupId>
      <artifactId>mr-algorithms</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-common</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-mapreduce-client-core</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.oozie</groupId>
      <artifactId>oozie-sharelib-oozie</artifactId>
      <version>${oozie.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/Begin.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- The entry point has to load on an old Java, to say that it is too old. -->
          <execution>
            <id>entry-point</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <release>8</release>
              <includes>
                <include>**/Begin.java</include>
              </includes>
              <compilerArgs combine.self="override">
                <arg>-Xlint:-options</arg>
                <arg>-implicit:none</arg>
              </compilerArgs>
              <proc>none</proc>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
