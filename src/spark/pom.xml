<?xml version="1.0" encoding="UTF-8"?>
<!--
  The profile "spark" of the main build runs this one. It has no parent, because Spring Boot's would
  replace the versions of Spark's libraries with its own.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.switchback</groupId>
  <artifactId>switchback-driver</artifactId>
  <version>0</version>

  <properties>
    <spark.version>4.3.0</spark.version>
    <spark.folder>${project.basedir}/../../target/spark</spark.folder>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
    <dependency>
      <!-- Only the benchmark uses MLlib. -->
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.switchback</groupId>
      <artifactId>switchback-kernels</artifactId>
      <version>0</version>
      <scope>system</scope>
      <systemPath>${spark.folder}/application/switchback-kernels.jar</systemPath>
    </dependency>
  </dependencies>

  <build>
    <directory>${spark.folder}/../spark-build</directory>
    <finalName>switchback-driver</finalName>
    <sourceDirectory>java</sourceDirectory>
    <testSourceDirectory>bench</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <configuration>
          <proc>none</proc>
          <failOnWarning>true</failOnWarning>
          <compilerArgs>
            <arg>-Xlint:all,-classfile,-path,-try</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <executions>
          <execution>
            <id>default-jar</id>
            <configuration>
              <outputDirectory>${spark.folder}/application</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>benchmark</id>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.0</version>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <includeScope>runtime</includeScope>
          <outputDirectory>${spark.folder}/jars</outputDirectory>
          <silent>true</silent>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- The service's build passes its active profile on, and Maven warns if it is unknown. -->
      <id>spark</id>
    </profile>
  </profiles>
</project>
