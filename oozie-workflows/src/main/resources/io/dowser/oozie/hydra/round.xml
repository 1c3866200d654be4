<?xml version="1.0" encoding="UTF-8"?>
<!-- One round of hydra: the stage that the last driver step named, and the next step. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-hydra-round">
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="next-stage"/>
  <decision name="next-stage">
    <switch>
      <case to="align">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/align'))}</case>
      <case to="realign">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/realign'))}</case>
      <case to="classes">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/classes'))}</case>
      <case to="sample">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/sample'))}</case>
      <case to="violations">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/violations'))}</case>
      <case to="validate">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/validate'))}</case>
      <default to="ranking"/>
    </switch>
  </decision>
  <action name="align">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="realign">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="classes">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="sample">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="violations">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="validate">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="step">
    <java>
      <main-class>io.dowser.oozie.DriverStep</main-class>
    </java>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <action name="ranking">
    <sub-workflow>
      <app-path>${dowserHome}/shared/ranking.xml</app-path>
      <propagate-configuration/>
    </sub-workflow>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
