<?xml version="1.0" encoding="UTF-8"?>
<!-- One round of tane: the stage that the last driver step named, and the next step. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-tane-round">
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="next-stage"/>
  <decision name="next-stage">
    <switch>
      <case to="classes">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/classes'))}</case>
      <case to="labels">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/labels'))}</case>
      <case to="deletions">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/deletions'))}</case>
      <case to="deletions-by-group">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/deletions-by-group'))}</case>
      <default to="ranking"/>
    </switch>
  </decision>
  <action name="classes">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="labels">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="deletions">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="deletions-by-group">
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
