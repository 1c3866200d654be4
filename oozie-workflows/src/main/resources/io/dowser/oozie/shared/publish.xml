<?xml version="1.0" encoding="UTF-8"?>
<!-- Moves the results into the output folder, and writes _SUCCESS last. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-publish">
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="publish-results"/>
  <action name="publish-results">
    <java>
      <main-class>io.dowser.oozie.Publish</main-class>
    </java>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
