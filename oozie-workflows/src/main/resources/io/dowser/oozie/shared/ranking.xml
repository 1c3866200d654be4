<?xml version="1.0" encoding="UTF-8"?>
<!-- One round of a ranking, which follows the searches of a profile, or a search with dowser.top. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-ranking">
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="next-stage"/>
  <decision name="next-stage">
    <switch>
      <case to="values">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/values'))}</case>
      <case to="deletions">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/deletions'))}</case>
      <case to="deletions-by-group">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/deletions-by-group'))}</case>
      <case to="rows">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/rows'))}</case>
      <default to="end"/>
    </switch>
  </decision>
  <action name="values">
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
  <action name="rows">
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
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
