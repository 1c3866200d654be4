<?xml version="1.0" encoding="UTF-8"?>
<!--
  Checks one day's load and splits it. The bad rows go to dowserReturned, and the good ones, if they
  are fit to, to dowserAccepted. It succeeds just if those went on.
-->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-gate">
  <parameters>
    <property>
      <name>dowser.day</name>
    </property>
    <property>
      <name>dowserAccepted</name>
    </property>
    <property>
      <name>dowserReturned</name>
    </property>
    <property>
      <name>dowser.command</name>
      <value>check</value>
    </property>
    <property>
      <name>dowser.split</name>
      <value>true</value>
    </property>
  </parameters>
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <!-- A check that cannot run leaves earlier results in place, and their rows must not go on. -->
  <start to="forget"/>
  <action name="forget">
    <fs>
      <delete path="${wf:conf('dowser.output')}/_FIT"/>
    </fs>
    <ok to="check"/>
    <error to="fail"/>
  </action>
  <action name="check">
    <sub-workflow>
      <app-path>${dowserHome}/auto</app-path>
      <propagate-configuration/>
    </sub-workflow>
    <ok to="was-split"/>
    <error to="was-split"/>
  </action>
  <decision name="was-split">
    <switch>
      <case to="send-back">${fs:exists(concat(wf:conf('dowser.output'), '/_SUCCESS')) and fs:exists(concat(wf:conf('dowser.output'), '/bad'))}</case>
      <default to="explain"/>
    </switch>
  </decision>

  <action name="send-back">
    <fs>
      <delete path="${dowserReturned}/day=${wf:conf('dowser.day')}"/>
      <mkdir path="${dowserReturned}/day=${wf:conf('dowser.day')}"/>
      <move source="${wf:conf('dowser.output')}/bad" target="${dowserReturned}/day=${wf:conf('dowser.day')}/bad"/>
      <move source="${wf:conf('dowser.output')}/unreadable" target="${dowserReturned}/day=${wf:conf('dowser.day')}/unreadable"/>
      <touchz path="${dowserReturned}/day=${wf:conf('dowser.day')}/_SUCCESS"/>
    </fs>
    <ok to="is-fit"/>
    <error to="fail"/>
  </action>
  <decision name="is-fit">
    <switch>
      <case to="pass-on">${fs:exists(concat(wf:conf('dowser.output'), '/_FIT'))}</case>
      <default to="explain"/>
    </switch>
  </decision>
  <action name="pass-on">
    <fs>
      <delete path="${dowserAccepted}/day=${wf:conf('dowser.day')}"/>
      <mkdir path="${dowserAccepted}"/>
      <move source="${wf:conf('dowser.output')}/good" target="${dowserAccepted}/day=${wf:conf('dowser.day')}"/>
      <touchz path="${dowserAccepted}/day=${wf:conf('dowser.day')}/_SUCCESS"/>
    </fs>
    <ok to="end"/>
    <error to="fail"/>
  </action>

  <action name="explain">
    <java>
      <main-class>io.dowser.oozie.Explain</main-class>
      <arg>check</arg>
    </java>
    <ok to="fail"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
