<?xml version="1.0" encoding="UTF-8"?>
<!-- A sample for a cluster: hadoop jar dowser.jar fd INPUT -conf dowser.xml -->
<configuration>
  <property>
    <name>mapreduce.map.memory.mb</name>
    <value>4096</value>
    <description>Large-memory plans load the encoded table into each map task.</description>
  </property>
  <property>
    <name>mapreduce.reduce.memory.mb</name>
    <value>4096</value>
    <description>Plans are sized for the smaller of the two heaps.</description>
  </property>
  <property>
    <name>mapreduce.job.ubertask.enable</name>
    <value>true</value>
    <description>A small job then runs in its application master, which saves starting containers.</description>
  </property>
  <property>
    <name>yarn.app.mapreduce.am.resource.mb</name>
    <value>4096</value>
    <description>Hadoop runs a job in its master only if that has as much memory as a task.</description>
  </property>
  <property>
    <name>yarn.app.mapreduce.am.command-opts</name>
    <value>-Xmx3277m</value>
    <description>The heap that a task gets by default: 80% of its container.</description>
  </property>
  <!--
    Dowser's own settings. Their defaults are computed, so they are shown here only as examples.

    dowser.memory.budget=256m          the row data that one task may hold in a small-memory plan;
                                       by default an eighth of a task's heap, and at most 1g
    dowser.pivot.all-pairs-rows=1000   the most rows at which pivot compares all pairs;
                                       by default twice the square of the columns, from 1000 to 20000
    dowser.cover.job-from-bytes=0      the bytes of evidence, times the targets, from which a cover is a job;
                                       by default 268435456 on a cluster, and never when embedded
    dowser.job-start-millis=20000      what starting a job costs, for the planner and the hybrids' LDP2;
                                       by default 20000 on a cluster, and 200 when embedded
  -->
</configuration>
