<?xml version="1.0" encoding="UTF-8"?>
<!-- One round of check: the stage that the last driver step named, and the next step. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-check-round">
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="next-stage"/>
  <decision name="next-stage">
    <switch>
      <case to="survey">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/survey'))}</case>
      <case to="sort-numbers">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/sort-numbers'))}</case>
      <case to="renumber">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/renumber'))}</case>
      <case to="align">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/align'))}</case>
      <case to="realign">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/realign'))}</case>
      <case to="constants">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/constants'))}</case>
      <case to="deletions">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/deletions'))}</case>
      <case to="deletions-by-group">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/deletions-by-group'))}</case>
      <case to="pairs">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/pairs'))}</case>
      <case to="validate">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/validate'))}</case>
      <case to="pairs-by-triangle">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/pairs-by-triangle'))}</case>
      <case to="rows">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/rows'))}</case>
      <case to="values">${fs:exists(concat(wf:conf('dowser.output'), '/_dowser/next/values'))}</case>
      <default to="end"/>
    </switch>
  </decision>
  <action name="survey">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="sort-numbers">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
  <action name="renumber">
    <map-reduce>
      <config-class>io.dowser.oozie.StageConfigurator</config-class>
    </map-reduce>
    <ok to="step"/>
    <error to="fail"/>
  </action>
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
  <action name="constants">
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
  <action name="pairs">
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
  <action name="pairs-by-triangle">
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
  <action name="values">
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
