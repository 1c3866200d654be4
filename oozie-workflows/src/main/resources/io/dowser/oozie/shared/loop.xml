<?xml version="1.0" encoding="UTF-8"?>
<!--
  Runs the workflow dowserRound until the run is done. Oozie has no loops, and a stock server nests
  sub-workflows 50 deep. So this calls itself at most 14 times in a row, on three levels, each of
  which is the body of the one above: 14 * 14 * 14 = 2744 rounds at a depth of 3 * 14.
-->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-loop">
  <parameters>
    <property>
      <name>dowserRound</name>
    </property>
    <property>
      <name>dowserLevel</name>
      <value>3</value>
    </property>
    <property>
      <name>dowserTurns</name>
      <value>14</value>
    </property>
  </parameters>
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="more"/>
  <decision name="more">
    <switch>
      <case to="end">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/done'))}</case>
      <default to="body"/>
    </switch>
  </decision>
  <action name="body">
    <sub-workflow>
      <app-path>${dowserHome}/${dowserLevel + 0 gt 1 ? 'shared/loop.xml' : dowserRound}</app-path>
      <propagate-configuration/>
      <configuration>
        <property>
          <name>dowserLevel</name>
          <value>${dowserLevel - 1}</value>
        </property>
        <property>
          <name>dowserTurns</name>
          <value>14</value>
        </property>
      </configuration>
    </sub-workflow>
    <ok to="turns-left"/>
    <error to="fail"/>
  </action>
  <decision name="turns-left">
    <switch>
      <case to="again">${dowserTurns + 0 gt 1}</case>
      <default to="end"/>
    </switch>
  </decision>
  <action name="again">
    <sub-workflow>
      <app-path>${dowserHome}/shared/loop.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property>
          <name>dowserTurns</name>
          <value>${dowserTurns - 1}</value>
        </property>
      </configuration>
    </sub-workflow>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
