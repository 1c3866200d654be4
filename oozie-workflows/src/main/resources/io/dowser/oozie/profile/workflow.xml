<?xml version="1.0" encoding="UTF-8"?>
<!-- Searches for each kind of rule and for near-rules, ranks them, and publishes report.html. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="dowser-profile">
  <parameters>
    <property>
      <name>dowserHome</name>
    </property>
    <property>
      <name>dowser.command</name>
      <value>profile</value>
    </property>
    <property>
      <name>dowser.input</name>
    </property>
    <property>
      <name>dowser.output</name>
    </property>
  </parameters>
  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <job-xml>${dowserHome}/shared/settings.xml</job-xml>
  </global>

  <start to="begin"/>
  <action name="begin">
    <java>
      <main-class>io.dowser.oozie.Begin</main-class>
      <arg>profile</arg>
      <arg>${empty wf:conf('dowserRun') ? wf:id() : wf:conf('dowserRun')}</arg>
      <arg>${empty wf:conf('dowserRun') ? wf:run() : -1}</arg>
    </java>
    <ok to="encode"/>
    <error to="fail"/>
  </action>
  <action name="encode">
    <sub-workflow>
      <app-path>${dowserHome}/shared/encode.xml</app-path>
      <propagate-configuration/>
    </sub-workflow>
    <ok to="rounds"/>
    <error to="explain"/>
  </action>

  <action name="rounds">
    <sub-workflow>
      <app-path>${dowserHome}/shared/loop.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property>
          <name>dowserRound</name>
          <value>profile/round.xml</value>
        </property>
      </configuration>
    </sub-workflow>
    <ok to="publish"/>
    <error to="explain"/>
  </action>

  <action name="publish">
    <sub-workflow>
      <app-path>${dowserHome}/shared/publish.xml</app-path>
      <propagate-configuration/>
    </sub-workflow>
    <ok to="end"/>
    <error to="explain"/>
  </action>
  <action name="explain">
    <java>
      <main-class>io.dowser.oozie.Explain</main-class>
      <arg>${wf:lastErrorNode()}</arg>
    </java>
    <ok to="fail"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
